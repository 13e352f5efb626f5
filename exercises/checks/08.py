"""Checks for lesson 08: are the synthetic years believable?"""

import numpy as np
from scipy import signal

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("08.1")
def one_month_by_hand():
    phi, mu, sigma, july, draw = 0.6, 0.2, 0.8, -1.0, -0.5

    def flow(noise_sd):
        return np.exp(mu + sigma * (phi * july + noise_sd * draw))

    august = flow(np.sqrt(1 - phi**2))
    return Parts(
        august=Number(
            august,
            slips={
                "Scale the draw by the noise's sd, so that z keeps a variance of 1.": flow(1),
                "The noise's sd is the square root of 1 − φ².": flow(1 - phi**2),
                "That is the logarithm of the flow.": np.log(august),
            },
        ),
        mean=Number(np.exp(mu + sigma**2 / 2), slips={"That is the median, not the mean.": np.exp(mu)}),
    )


def _generate(draws, phi, mean, sd, power=0.5):
    z = signal.lfilter([1], [1, -phi], np.r_[draws[0], (1 - phi**2) ** power * draws[1:]])
    return np.exp(np.resize(mean, len(z)) + np.resize(sd, len(z)) * z)


@exercise("08.2")
def generator():
    rng = np.random.default_rng(8)
    return Function(
        _generate,
        [
            (rng.normal(size=n), phi, rng.normal(size=12), rng.uniform(0.3, 0.9, 12))
            for n, phi in [(12, 0.5), (36, 0.8), (24, 0.0)]
        ],
        slips={
            "Scale every draw after the first by the noise's sd.": lambda *case: _generate(*case, power=0),
            "The noise's sd is the square root of 1 − φ².": lambda *case: _generate(*case, power=1),
            "Those are logarithms. Return flows.": lambda *case: np.log(_generate(*case)),
        },
    )


@exercise("08.3")
def another_river():
    runoff = hl.aggregate(hl.load("baskatong"), "month")
    traces = hl.fit(runoff, model="structural").generate(38, 2000, seed=0)
    record = hl.stats.sequent_peak(runoff / runoff.mean(), 0.7)
    median = hl.stats.sequent_peak(traces / runoff.mean(), 0.7).median()
    divide = "Divide the storage by the record's mean."
    return Parts(
        record=Number(record, slips={divide: record * runoff.mean()}),
        median=Number(
            median,
            rtol=0.04,
            slips={divide: median * runoff.mean()},
            hint="Use model='structural', and at least 500 traces of 38 years.",
        ),
    )


@exercise("08.4")
def perfect_means():
    flow = hl.aggregate(hl.load("flat_brook"), "month")
    honest = hl.fit(flow, model="structural").generate(20, 1000, seed=1)
    scaled = honest * (flow.mean() / honest.mean())
    before, after = (hl.stats.sequent_peak(x, 0.9 * flow.mean()) for x in (honest, scaled))
    ratio = after.quantile(0.95) / before.quantile(0.95)
    return Parts(
        ratio=Number(
            ratio,
            rtol=0.02,
            slips={
                "Divide the scaled traces' storage by the honest ones'.": 1 / ratio,
                "A size that survives 95 % of the traces is their 0.95 quantile.": (
                    after.quantile(0.05) / before.quantile(0.05)
                ),
            },
            hint="Compare the 0.95 quantiles of sequent_peak, with the same demand for both sets of traces.",
        ),
        flaw=Choice(
            "b",
            slips={
                "The design depends on the worst traces, not on the average one.": "a",
                "Which histories decide the size of a reservoir?": "c",
            },
        ),
    )
