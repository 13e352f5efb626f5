"""Checks for appendix a3: could it be chance alone?"""

import numpy as np
from scipy import stats

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("a3.1")
def flow_meter():
    mean, sd, n = 2.1, 3.0, 9
    error = sd / np.sqrt(n)
    t = mean / error
    normal = "The sd is estimated from few values, so use Student's t and not the normal distribution."
    freedom = "One degree of freedom goes on the mean."
    return Parts(
        t=Number(t, slips={"Divide by the standard error of the mean, not by the sd.": mean / sd}),
        p=Number(
            2 * stats.t.sf(t, n - 1),
            slips={
                "That is one tail. The test is two-sided.": stats.t.sf(t, n - 1),
                normal: 2 * stats.norm.sf(t),
                freedom: 2 * stats.t.sf(t, n),
            },
        ),
        interval=Number(
            stats.t.interval(0.95, n - 1, mean, error),
            rtol=0,
            atol=0.015,
            slips={
                normal: stats.norm.interval(0.95, mean, error),
                freedom: stats.t.interval(0.95, n, mean, error),
                "Leave 2.5 % in each tail, not 5 %.": stats.t.interval(0.9, n - 1, mean, error),
            },
        ),
    )


def _over_observed(counts):
    chi_square = ((counts - counts.mean()) ** 2 / counts).sum()
    return chi_square, stats.chi2.sf(chi_square, len(counts) - 1)


@exercise("a3.2")
def equal_chances():
    cases = [[12, 9, 15, 4], [30, 22], [8, 11, 7, 13, 9, 6, 16]]
    return Function(
        lambda counts: tuple(stats.chisquare(counts)),
        [(np.array(case),) for case in cases],
        slips={
            "There are k − 1 degrees of freedom, since the counts have a fixed total.": lambda counts: tuple(
                stats.chisquare(counts, ddof=-1)
            ),
            "Divide by the expected count, not the observed one.": _over_observed,
        },
    )


@exercise("a3.3")
def delaware_low_flows():
    flow = hl.load("delaware")["port_jervis_m3s"]
    lowest, means = hl.aggregate(flow, "year", "min"), hl.aggregate(flow, "year")
    early, late = lowest[:"1984"], lowest["1985":]
    rise = late.mean() - early.mean()
    test = stats.ttest_ind(late, early, equal_var=False)
    return Parts(
        rise=Number(
            rise,
            slips={
                "Take the earlier mean from the later.": -rise,
                "Those are the annual means. Use hl.aggregate(flow, 'year', 'min').": (
                    means["1985":].mean() - means[:"1984"].mean()
                ),
            },
        ),
        error=Number(
            rise / test.statistic,
            slips={
                "Add the squares of the two standard errors, and take the root.": early.sem() + late.sem(),
                "Use the divisor n − 1 in each variance.": np.hypot(early.std(ddof=0), late.std(ddof=0))
                / 40**0.5,
            },
        ),
        significant=Choice(
            bool(test.pvalue <= 0.05),
            slips={
                "Compare the rise over its standard error with the critical value.": bool(test.pvalue > 0.05)
            },
        ),
    )


@exercise("a3.4")
def many_gauges():
    rain = hl.aggregate(hl.load("colorado_rain"), "year", "sum")
    p = stats.ttest_ind(rain["1947":], rain[:"1946"], equal_var=False, nan_policy="omit").pvalue
    return Parts(
        expected=Number(
            0.05 * len(p),
            slips={"That is the chance of at least one false alarm, not their number.": 1 - 0.95 ** len(p)},
            hint="Each test has the same chance of a false alarm. An average need not be a whole number.",
        ),
        survivors=Number(
            int(np.sum(len(p) * p <= 0.05)),
            slips={"Multiply each p-value by the number of tests first.": int(np.sum(p <= 0.05))},
        ),
        flaw=Choice(
            "c",
            slips={
                "Skew hardly disturbs a t test on so many years.": "a",
                "Low power causes misses. It does not add false alarms.": "b",
            },
        ),
    )
