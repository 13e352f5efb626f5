"""Checks for lesson 06: which model has that memory?"""

import numpy as np
from scipy import signal

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("06.1")
def yule_walker_by_hand():
    model = hl.models.yule_walker([0.6, 0.5])
    return Parts(
        phi=Number(
            model.phi,
            slips={"Those are the correlations. Solve the two equations for the coefficients.": [0.6, 0.5]},
        ),
        noise_sd=Number(
            model.noise_sd,
            slips={
                "That is the variance, not the standard deviation.": model.noise_sd**2,
                "That is for AR(1). Both coefficients explain some variance.": np.sqrt(1 - 0.6**2),
            },
        ),
    )


def _residuals(z, phi, theta):
    return signal.lfilter([1, -phi], [1, theta], z)


@exercise("06.2")
def recover_the_noise():
    z = np.random.default_rng(6).normal(size=12)
    return Function(
        _residuals,
        [(z, 0.5, 0.0), (z, 0.7, -0.3), (z[:7], -0.2, 0.6)],
        slips={
            "Check the sign of θ: it is added in the model, so it comes off here.": lambda z, phi, theta: (
                _residuals(z, phi, -theta)
            ),
            "Take off θ times the last residual too.": lambda z, phi, theta: _residuals(z, phi, 0),
        },
    )


@exercise("06.3")
def order_of_an_aquifer():
    logs = np.log(hl.aggregate(hl.load("silver_river"), "month"))
    z = hl.models.Seasons.fit(logs).remove(logs)
    best = min((hl.models.fit_arma(z, p) for p in (1, 2, 3)), key=lambda fit: fit.bic)
    root = np.abs(best.ar_roots).max()
    return Parts(
        order=Number(best.order[0], hint="Fit each order to the standardised logarithms, and compare .bic."),
        root=Number(
            root,
            rtol=0.01,
            slips={
                "That is the first coefficient. Look at .ar_roots.": best.phi[0],
                "That is the reciprocal. In this course stationary roots lie inside the circle.": 1 / root,
            },
            hint="Take the largest absolute value in .ar_roots, for the order that BIC chose.",
        ),
    )


@exercise("06.4")
def deep_aquifer():
    return Parts(
        rho1=Number(
            hl.models.ARMA([0.9], [-0.86]).acf(1)[1],
            rtol=0.02,
            slips={
                "Only in AR(1) is φ the lag-one correlation.": 0.9,
                "θ is negative here.": hl.models.ARMA([0.9], [0.86]).acf(1)[1],
            },
            hint="Build the model with hl.models.ARMA(phi, theta), and read its .acf at lag 1.",
        ),
        flaw=Choice(
            "c",
            slips={
                "The AR root lies inside the unit circle.": "a",
                "The MA root lies inside the unit circle.": "b",
            },
        ),
    )
