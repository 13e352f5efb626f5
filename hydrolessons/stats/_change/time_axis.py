"""The time axis of tests for change, and the annual means that the calibrated tests use."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError, aggregate
from ...records._internal import (
    DAY,
    YEAR,
    Values,
    as_record,
    as_sample,
    as_sequence,
    decimal_years,
    infer_step,
    is_dated,
    like,
    sorted_by_date,
)


@dataclass(frozen=True)
class Timed:
    """A series with its gaps, and the time of each row: years if it is dated, steps if not."""

    series: pd.Series
    all_times: np.ndarray

    @property
    def present(self) -> np.ndarray:
        return self.series.notna().to_numpy()

    @property
    def values(self) -> np.ndarray:
        return self.series.to_numpy()[self.present]

    @property
    def times(self) -> np.ndarray:
        return self.all_times[self.present]

    @property
    def per(self) -> str:
        return "year" if is_dated(self.series) else "step"

    def in_place(self, values: np.ndarray) -> np.ndarray:
        """One number for each value present, put back among the gaps."""
        spread = np.full(len(self.series), np.nan)
        spread[self.present] = values
        return spread


def timed(x: Values, at_least: int) -> Timed:
    as_sample(x, at_least)
    if not is_dated(x):
        series = as_sequence(x)
        counted = series.index.dtype.kind in "iu" and series.index.is_monotonic_increasing
        counted = counted and series.index.is_unique
        return Timed(series, series.index.to_numpy(float) if counted else np.arange(len(series), dtype=float))
    series = sorted_by_date(x if isinstance(x, pd.Series) else pd.DataFrame(x).iloc[:, 0]).astype(float)
    try:
        infer_step(series.index)
    except InputError:  # uneven dates, such as those of flood peaks, still say when each value came
        days = (series.index - series.index[0]) / pd.Timedelta(days=1)
        return Timed(series, decimal_years(series.index)[0] + days.to_numpy() / 365.25)
    series, step = as_record(series)
    per_year = 365.25 if step == DAY else step.per_year
    return Timed(series, 1970 + step.number(series.index) / per_year)


def annual_means(x: Values, at_least: int) -> Timed:
    """Calendar-year means of a dated record; an undated series as it is.

    A year with gaps counts if it has two-thirds of its days. Its mean is then taken from the
    departures from the seasonal means, so that a missing wet season does not make it a dry year.
    """
    if not is_dated(x):
        return timed(x, at_least)
    record, step = as_record(x, at_least)
    if step != YEAR:
        normal = record.groupby(step.season(record.index)).transform("mean")
        years = aggregate(record - normal, "year", min_coverage=2 / 3) + normal.mean()
        record = like(years, aggregate(record, "year").fillna(years), record.attrs.get("unit", ""))
        if record.count() < at_least:
            raise InputError(
                f"The record has {record.count()} years that are at least two-thirds complete, and a test "
                f"on annual means needs {at_least}. Use a longer record."
            )
    return timed(record, at_least)
