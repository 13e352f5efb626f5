"""Checks for lesson 11: what can 30 years tell?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("11.1")
def worth_of_a_record():
    rho = hl.stats.kendall_correction(0.4, 25)
    n_e = hl.stats.effective_sample_size(25, rho)
    return Parts(
        rho=Number(rho, rtol=0.01, slips={"The bias depends on the true ρ: solve for it.": 0.4 + 2.2 / 24}),
        n_e=Number(
            n_e,
            rtol=0.03,
            slips={
                "Use the corrected correlation.": hl.stats.effective_sample_size(25, 0.4),
                "That is the size for the variance.": hl.stats.effective_sample_size(25, rho, of="variance"),
            },
        ),
        error=Number(
            12 / np.sqrt(n_e), rtol=0.02, slips={"Divide by the root of the effective size.": 12 / 5}
        ),
    )


def _corrected(x, statistic, first, second):
    return 2 * statistic(x) - (statistic(first) + statistic(second)) / 2


def _lag_one(x):
    return np.corrcoef(x[1:], x[:-1])[0, 1]


@exercise("11.2")
def jackknife():
    x = hl.models.ARMA([0.6]).simulate(40, seed=2)
    return Function(
        lambda x, statistic: _corrected(x, statistic, *np.split(x, 2)),
        [(x, _lag_one), (x[:18], np.var), (np.exp(x), np.std)],
        slips={
            "Split into the first and the second half, not odd and even.": lambda x, statistic: _corrected(
                x, statistic, x[::2], x[1::2]
            ),
            "That is the statistic without its correction.": lambda x, statistic: statistic(x),
        },
    )


@exercise("11.3")
def nile_without_its_jump():
    nile = hl.load("nile")
    departures = nile - nile.groupby(nile.index.year > 1898).transform("mean")

    def hurst(x):
        slip = np.log(hl.stats.rescaled_range(x)) / np.log(len(x))
        return Number(hl.stats.hurst_coefficient(x), atol=0.007, slips={"Divide by ln(n/2), not ln n.": slip})

    return Parts(whole=hurst(nile), without_jump=hurst(departures))


@exercise("11.4")
def ten_thousand_traces():
    years = np.arange(20)
    spread = 15 * np.sqrt(np.mean(0.4 ** np.abs(years[:, None] - years)))
    return Parts(
        spread=Number(
            spread,
            rtol=0.055,
            slips={
                "That is for independent years. Give the records their persistence.": 15 / np.sqrt(20),
                "15 is the flows' sd. The noise's is smaller, by √(1 − ρ²).": spread / np.sqrt(1 - 0.4**2),
                "Give the scatter of single records' means.": spread / 100,
            },
        ),
        flaw=Choice(
            "c",
            slips={
                "More traces would make their figure smaller still. Would the river be better known?": "a",
                "Divide your result by the root of 10,000: they did allow for that.": "b",
            },
        ),
    )
