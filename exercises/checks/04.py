"""Checks for lesson 04: which harmonics are real?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Judged, Number, Parts, exercise


@exercise("04.1")
def g_by_hand():
    amplitudes = np.array([4.0, 2.0, 1.0, 1.5, 0.5])
    g = (amplitudes**2).max() / (amplitudes**2).sum()
    return Parts(
        g=Number(
            g,
            slips={
                "Square the amplitudes first: g compares variances.": amplitudes.max() / amplitudes.sum(),
                "The total includes the largest harmonic itself.": g / (1 - g),
            },
        ),
        p=Number(
            hl.stats.fisher_g_p_value(g, 5),
            rtol=0.03,
            slips={
                "That is for one harmonic named in advance. You picked the largest of five.": (1 - g) ** 4,
                "The exponent is m − 1, not m.": 5 * (1 - g) ** 5,
            },
            hint="Put your g into Fisher's formula, with m = 5.",
        ),
    )


def _sequential(amplitudes, *, power=2, shrink_m=True, shrink_total=True):
    parts = np.asarray(amplitudes, dtype=float) ** power
    total, m, count = parts.sum(), len(parts), 0
    for part in np.sort(parts)[::-1][:-1]:
        if part / total <= hl.stats.fisher_g_critical(m):
            break
        count, total, m = count + 1, total - part * shrink_total, m - shrink_m
    return count


@exercise("04.2")
def sequential_test():
    cases = [
        [1.0, 1.2, 0.9, 1.1, 0.8],
        [0.3, 9.0, 0.4, 2.5, 0.35],
        [10.0, 2.8, 1.0, 1.0, 1.0],
        [0.2, 0.3, 6.0, 0.25, 2.0, 0.3, 20.0, 0.2, 0.35],
        [0.01, 100.0, 1.0],
    ]
    return Function(
        _sequential,
        [(np.array(case),) for case in cases],
        slips={
            "Square the amplitudes first.": lambda c: _sequential(c, power=1),
            "Each round compares one harmonic fewer, so m must fall.": lambda c: _sequential(
                c, shrink_m=False
            ),
            "Take a harmonic that has passed out of the total.": lambda c: _sequential(c, shrink_total=False),
        },
    )


@exercise("04.3")
def snowmelt_river():
    logs = np.log(hl.aggregate(hl.load("baskatong"), "month"))
    fisher = hl.stats.significant_harmonics(logs, method="fisher").harmonics
    yearly = hl.stats.significant_harmonics(logs).harmonics
    return Parts(
        fisher=Number(
            fisher,
            ordered=False,
            slips={"The largest harmonic is not always the first. Look at the table.": [1]},
            hint="Use the logarithms of the monthly means, and method='fisher'.",
        ),
        year_by_year=Number(
            yearly,
            ordered=False,
            slips={"That is Fisher's list. The year-by-year test is the default method.": fisher},
            hint="Use the logarithms of the monthly means.",
        ),
    )


@exercise("04.4")
def cycle_in_the_spring():
    annual = hl.aggregate(hl.load("silver_river"), "year")
    n, rho = len(annual), hl.stats.acf(annual, 1)[1]
    power = np.abs(np.fft.rfft(hl.models.ARMA([rho]).simulate(n, 20_000, seed=1), axis=0)[1 : n // 2]) ** 2
    g = power.max(axis=0) / power.sum(axis=0)
    rate = np.mean(g > hl.stats.fisher_g_critical(len(power)))

    def judge(share):
        if share > 1:
            return "Give a share from 0 to 1, not a percentage."
        if share < 0.12:
            return "That is the rate for independent years. Give the simulated years the river's persistence."
        return (
            None
            if abs(share - rate) < 0.06
            else "Simulate at least 500 records, each as long as the river's."
        )

    return Parts(
        false_alarms=Judged(judge, example=rate, slips={judge(100 * rate): 100 * rate, judge(0.05): 0.05}),
        flaw=Choice(
            "b",
            slips={
                "Fisher's g already allows for picking the largest of all the harmonics.": "a",
                "The test is exact for any length, provided that its assumptions hold.": "c",
            },
        ),
    )
