"""Checks for lesson 19: how large a reservoir?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("19.1")
def reservoir_by_hand():
    inflows = [6, 2, 1, 5, 1, 2, 8, 7]
    small = hl.stats.reservoir_behaviour(inflows, 4, 6)
    runs = hl.stats.drought_runs(inflows, 4)["deficit"]
    percent = "Give a share from 0 to 1, not a percentage."
    return Parts(
        storage=Number(
            hl.stats.sequent_peak(inflows, 4),
            slips={
                "That is one run's deficit. Does the wet step between the runs refill the store?": runs.max(),
                "The wet step between the two dry spells puts some water back.": runs.sum(),
            },
        ),
        time=Number(
            small.time_reliability,
            slips={
                percent: 100 * small.time_reliability,
                "That is the share of steps that fail.": 1 - small.time_reliability,
            },
        ),
        volume=Number(
            small.volume_reliability,
            slips={
                percent: 100 * small.volume_reliability,
                "A step that fails still delivers some water.": small.time_reliability,
            },
        ),
    )


def _worst(flows, threshold):
    runs = hl.stats.drought_runs(flows, threshold)
    return max(runs["length"], default=0), max(runs["deficit"], default=0.0)


def _of_the_longest(flows, threshold):
    runs = hl.stats.drought_runs(flows, threshold)
    return max(zip(runs["length"], runs["deficit"], strict=True), default=(0, 0.0))


def _finished_only(flows, threshold):
    return _worst(flows[: np.flatnonzero(flows >= threshold)[-1] + 1], threshold)


@exercise("19.2")
def worst_drought():
    cases = [
        ([5, 2.5, 2.8, 2.6, 6, 0.5, 4], 3),
        ([4, 1, 5, 1.5, 1, 0.2], 2),
        ([1, 2, 1, 1.5, 7], 2),
        ([4, 5, 6], 1),
    ]
    return Function(
        _worst,
        [(np.array(flows, dtype=float), threshold) for flows, threshold in cases],
        slips={
            "The largest deficit need not belong to the longest run.": _of_the_longest,
            "A run that reaches the end of the record counts too.": _finished_only,
            "A flow equal to the threshold ends a run.": lambda x, limit: _worst(x, limit + 1e-9),
        },
    )


@exercise("19.3")
def snowmelt_yield():
    runoff = hl.aggregate(hl.load("baskatong"), "month")

    def share(**target):
        return hl.stats.reservoir_yield(runoff / runoff.mean(), 3, **target)

    firm, relaxed = share(), share(reliability=0.9, measure="annual")
    divide, hint = "Divide by the mean runoff.", "In flow × steps, the storage is three times the mean."
    return Parts(
        firm=Number(firm, atol=0.005, slips={divide: firm * runoff.mean()}, hint=hint),
        relaxed=Number(
            relaxed,
            atol=0.005,
            slips={
                divide: relaxed * runoff.mean(),
                "That fails one month in ten. Count years.": share(reliability=0.9),
            },
            hint=hint,
        ),
    )


@exercise("19.4")
def years_hide_the_summer():
    daily = hl.load("flat_brook")
    months, days = (hl.stats.sequent_peak(x, 1.3) for x in (hl.aggregate(daily, "month"), daily))
    return Parts(
        monthly=Number(2.63 * months, slips={"That is in m³/s × months. Turn it into million m³.": months}),
        daily=Number(
            0.0864 * days,
            slips={
                "That is in m³/s × days. A day has 86,400 seconds.": days,
                "2.63 is for a month. A day has 86,400 seconds.": 2.63 * days,
            },
        ),
        flaw=Choice(
            "b",
            slips={
                "The same eighty years give a very different answer by months.": "a",
                "The record ends with no drought under way, so a second pass changes nothing.": "c",
            },
        ),
    )
