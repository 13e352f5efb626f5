"""Checks for lesson 17: what comes next, and what went missing?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("17.1")
def forecast_by_hand():
    centre, variance = 0.6**2 * -1.5, 1 - 0.6**4

    def flow(z):
        return np.exp(1.0 + 0.8 * z)

    return Parts(
        median=Number(
            flow(centre),
            slips={
                "August is two steps ahead, so ρ acts twice.": flow(0.6 * -1.5),
                "That is the logarithm. Turn it into a flow.": np.log(flow(centre)),
                "That is the mean. The median needs no correction.": flow(centre) * np.exp(0.32 * variance),
            },
        ),
        lower=Number(
            flow(centre - 1.645 * np.sqrt(variance)),
            slips={
                "Multiply 1.645 by the sd, not by the variance.": flow(centre - 1.645 * variance),
                "1.96 is for 95 % limits.": flow(centre - 1.96 * np.sqrt(variance)),
                "That variance is for a lead of one step.": flow(centre - 1.645 * 0.8),
            },
        ),
    )


def _move(x, y, x_new):
    return y.mean() + y.std() / x.std() * (x_new - x.mean())


@exercise("17.2")
def maintenance_of_variance():
    rng = np.random.default_rng(17)
    cases = []
    for n, slope in [(12, 0.5), (40, 2.0), (25, 1.2)]:
        x = rng.normal(3, 1, n)
        cases.append((x, slope * x + rng.normal(size=n), rng.normal(2, 1.5, 6)))
    return Function(
        _move,
        cases,
        slips={
            "That is regression. MOVE's slope has no r in it.": lambda x, y, new: np.polyval(
                np.polyfit(x, y, 1), new
            ),
            "The slope is upside down: our river's sd goes on top.": lambda x, y, new: (
                y.mean() + x.std() / y.std() * (new - x.mean())
            ),
            "Take the neighbour's mean from the shared years, not the new ones.": lambda x, y, new: (
                y.mean() + y.std() / x.std() * (new - new.mean())
            ),
        },
    )


@exercise("17.3")
def snowmelt_skill():
    table = hl.models.hindcast(hl.aggregate(hl.load("baskatong"), "month"), 1, start=1999).table
    observed = table["observed"]
    error = ((table["mean"] - observed) ** 2).mean()

    def skill_over(rival):
        ratio = error / ((rival - observed) ** 2).mean()
        return Number(
            1 - ratio,
            atol=0.006,
            slips={
                "That is the ratio of the errors. Skill is one minus it.": ratio,
                "Compare mean squared errors, without the square root.": 1 - np.sqrt(ratio),
            },
            hint="Use the column 'mean' as the forecast, at a lead of 1 from 1999.",
        )

    return Parts(constant=skill_over(observed.mean()), climatology=skill_over(table["climatology"]))


@exercise("17.4")
def lost_drought():
    gauges = hl.aggregate(hl.load("delaware"), "month")
    flow = hl.aggregate(hl.load("flat_brook"), "month")
    gappy = flow.mask(flow.index.year.isin(range(1963, 1967)))

    def storage(method):
        mended = hl.stats.extend_record(gappy, gauges["port_jervis_m3s"], method=method).record
        return 2.63 * hl.stats.sequent_peak(mended, 2.3)

    return Parts(
        storage=Number(
            storage("move"),
            slips={
                "That is in m³/s × months. Multiply by 2.63.": storage("move") / 2.63,
                "That is by regression. Use MOVE.": storage("regression"),
            },
            hint="Extend the gappy record in logarithms, and keep the demand at 2.3 m³/s.",
        ),
        flaw=Choice(
            "c",
            slips={
                "The share is not the trouble. Ask which months they were.": "a",
                "The median is lower, but it too returns to an ordinary year within months.": "b",
            },
        ),
    )
