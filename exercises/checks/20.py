"""Checks for lesson 20: your own river."""

import numpy as np
import pandas as pd

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise

CFS = 0.028316846592


@exercise("20.1")
def awkward_file():
    flows = np.array([412, 388, 1250, 655.0])
    return Parts(
        mean=Number(
            CFS * flows.mean(),
            slips={
                "That is still in cubic feet a second.": flows.mean(),
                "A gap is not a zero. Leave it out of the mean.": CFS * flows.sum() / 6,
            },
        ),
        gaps=Number(2, slips={"One gap has a code. Another has no row at all.": 1}),
    )


def _longest_gap(record, every_month=True):
    missing = (record.asfreq("MS") if every_month else record).isna()
    return int(missing.groupby((~missing).cumsum()).sum().max())


@exercise("20.2")
def longest_gap():
    whole = pd.Series(np.arange(1.0, 49), pd.date_range("2001-01-01", periods=48, freq="MS"))
    marked = whole.mask(whole.isin([3, 10, 11, 12, 30, 31]))
    return Function(
        _longest_gap,
        [(whole,), (marked,), (marked.drop(marked.index[[31, 32, 33]]),), (marked.dropna(),)],
        slips={
            "A month with no row is missing too.": lambda record: _longest_gap(record, every_month=False),
            "That counts all the missing months, not the longest run.": lambda x: x.asfreq("MS").isna().sum(),
        },
    )


@exercise("20.3")
def recent_years():
    flow = hl.aggregate(hl.load("silver_river"), "month")
    whole, recent = (
        (hl.fit(x).generate(50, 4000, seed=0) < 15).mean(axis=None) for x in (flow, flow["2000":])
    )

    def share(truth, other, hint):
        return Number(100 * truth, atol=2, slips={hint: 100 * other, "Give a percentage.": truth})

    return Parts(
        whole=share(whole, recent, "That is for the recent years."),
        recent=share(recent, whole, "That is for the whole record. Fit flow.loc['2000':]."),
    )


@exercise("20.4")
def zeros_for_gaps():
    flow = hl.aggregate(hl.load("flat_brook"), "month")
    lost = (flow.index.year % 10 == 0) & (flow.index.month <= 3)
    mended, spoilt = (hl.fit(flow.mask(lost, value)).generate(50, 4000, seed=0) for value in (np.nan, 0))
    return Parts(
        flaw=Choice(
            "c",
            slips={
                "The default model takes zeros well. Ask whether these zeros are real.": "a",
                "More traces would only repeat the fault more exactly.": "b",
            },
        ),
        march_mean=Number(
            mended[mended.index.month == 3].mean(axis=None),
            rtol=0.03,
            slips={
                "The zeros are still in. Mark them as NaN.": spoilt[spoilt.index.month == 3].mean(axis=None)
            },
        ),
    )
