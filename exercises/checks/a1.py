"""Checks for appendix a1: how do we describe chance?"""

from scipy import stats

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("a1.1")
def cofferdam():
    p = 1 / 15
    bad_years = stats.binom(4, p)
    return Parts(
        at_least_one=Number(
            bad_years.sf(0),
            slips={
                "Adding the yearly chances counts some cases twice. Start from the chance of no flood.": 4
                * p,
                "That is the chance of no flood at all.": bad_years.pmf(0),
            },
        ),
        exactly_one=Number(
            bad_years.pmf(1),
            slips={
                "That is for one named year. The flood may come in any of the four.": bad_years.pmf(1) / 4,
                "The other three years must be free of floods.": 4 * p,
            },
        ),
    )


@exercise("a1.2")
def flood_warning():
    return Function(
        lambda base, hit, false: hit * base / (hit * base + false * (1 - base)),
        [(0.01, 0.9, 0.05), (0.3, 0.6, 0.2), (0.001, 0.99, 0.1)],
        slips={
            "That is the chance of a warning given a flood. Turn it round.": lambda base, hit, false: hit,
            "That is the chance of a flood and a warning. Divide by the chance of a warning.": (
                lambda base, hit, false: hit * base
            ),
            "False warnings come only on days without a flood: weight them by the share of those.": (
                lambda base, hit, false: hit * base / (hit * base + false)
            ),
        },
    )


@exercise("a1.3")
def flooded_road():
    peaks = hl.load("susquehanna_peaks")
    mean, sd = peaks.mean(), peaks.std()
    counted, normal = (peaks > 3000).mean(), stats.norm.sf(3000, mean, sd)
    gumbel = 1 - hl.stats.fit_distribution(peaks, "gumbel", "moments").cdf(3000)
    below = "That is F, the chance of staying below the flow."
    return Parts(
        counted=Number(counted, slips={"Divide the count by the number of years.": (peaks > 3000).sum()}),
        normal=Number(
            normal,
            slips={below: 1 - normal, "Use the divisor n − 1.": stats.norm.sf(3000, mean, peaks.std(ddof=0))},
        ),
        gumbel=Number(
            gumbel,
            slips={
                below: 1 - gumbel,
                "The location and the scale are not the mean and the sd. See the lesson's table.": (
                    stats.gumbel_r.sf(3000, mean, sd)
                ),
            },
            hint="Find the scale from the sd, and then the location from the mean.",
        ),
    )


@exercise("a1.4")
def dry_intake():
    low = hl.load("flat_brook") < 0.3
    p, counted = low.mean(), (low.rolling(4).sum().dropna() == 4).mean()
    return Parts(
        report=Number(p**4, slips={"That is p itself.": p}, hint="Count the days strictly below 0.3 m³/s."),
        counted=Number(
            counted,
            rtol=0.01,
            slips={"That is the share of single days. All four must be low.": p},
            hint="If low is a Series of True and False, low.rolling(4).sum() counts the low days in each run.",
        ),
        flaw=Choice(
            "b",
            slips={
                "Adding is for 'this or that', and here all four must happen.": "a",
                "Eighty years hold hundreds of low days. No error in p could explain so large a gap.": "c",
            },
        ),
    )
