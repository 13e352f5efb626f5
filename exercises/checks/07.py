"""Checks for lesson 07: what is left, and how is it distributed?"""

import numpy as np
from scipy import stats

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Judged, Number, Parts, exercise


@exercise("07.1")
def bound_from_moments():
    sd, skew = 0.9, 1.2
    bound = hl.stats.Distribution("pearson3", {"mean": 0, "sd": sd, "skew": skew}).support[0]
    return Parts(
        shape=Number(4 / skew**2, slips={"The skew is 2 over the square root of the shape.": 2 / skew}),
        bound=Number(
            bound,
            slips={
                "With a positive skew the bound lies below the mean.": -bound,
                "Use the standard deviation, not the variance.": bound * sd,
            },
        ),
    )


def _chi_square(x, k, limits=(0, 1), ddof=1):
    counts = np.histogram(stats.norm.cdf(stats.zscore(x, ddof=ddof)), k, range=limits)[0]
    return stats.chisquare(counts).statistic


@exercise("07.2")
def chi_square_statistic():
    rng = np.random.default_rng(7)
    return Function(
        _chi_square,
        [(rng.normal(3, 2, 60), 6), (rng.exponential(size=200), 10), (rng.gumbel(size=95), 8)],
        slips={
            "The classes must run from 0 to 1: give np.histogram a range.": lambda x, k: _chi_square(
                x, k, None
            ),
            "Divide by the expected count, n / k.": lambda x, k: _chi_square(x, k) * len(x) / k,
            "np.std divides by n unless you give it ddof=1.": lambda x, k: _chi_square(x, k, ddof=0),
        },
    )


@exercise("07.3")
def noise_of_a_snowmelt_river():
    flow = hl.aggregate(hl.load("baskatong"), "month")
    logs = np.log(flow)
    z = hl.models.Seasons.fit(logs).remove(logs)
    e = hl.models.fit_arma(z, 1).residuals()
    rejected = bool(hl.stats.goodness_of_fit(e, "normal").reject)
    return Parts(
        skew=Number(
            e.skew(),
            atol=0.01,
            slips={
                "That is the skew of the flows. Take out the seasons and the memory.": flow.skew(),
                "That is the skew of z. Take out its memory too.": z.skew(),
            },
        ),
        rejected=Choice(rejected, slips={"Test the residuals, and compare p with 0.05.": not rejected}),
    )


@exercise("07.4")
def normal_floods():
    n = 30
    samples = np.sort(np.random.default_rng(0).gumbel(size=(20_000, n)))
    u = stats.norm.cdf(stats.zscore(samples, axis=1, ddof=1))
    gaps = np.abs(u - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n
    rate = np.mean(gaps > stats.kstwo.isf(0.05, n))

    def judge(share):
        if not 0 <= share <= 1:
            return "Give a share from 0 to 1, not a percentage."
        if share > 0.9:
            return "Count the samples that are rejected, each against its own fitted normal."
        return None if abs(share - rate) < 0.025 else "Use kolmogorov_smirnov, with a fit to each sample."

    return Parts(
        share=Judged(judge, example=rate, slips={judge(wrong): wrong for wrong in (1 - rate, 0.4)}),
        flaw=Choice(
            "b",
            slips={
                "Your samples were not normal. How many of them passed?": "a",
                "Look at your share again: is it large?": "c",
            },
        ),
    )
