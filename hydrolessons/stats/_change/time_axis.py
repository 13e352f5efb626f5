"""The time axis of tests for change, and the annual means that the calibrated tests use."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...records import InputError, aggregate, season_table
from ...records._internal import (
    DAY,
    YEAR,
    Values,
    as_record,
    as_sample,
    as_sequence,
    decimal_years,
    has_time,
    infer_step,
    is_dated,
    never_measured,
    sorted_by_date,
    unit_of,
    warn,
    year_means,
)


@dataclass(frozen=True)
class Timed:
    """A series with its gaps, and the time of each row: years if it has dates or years, steps if not."""

    series: pd.Series
    all_times: np.ndarray
    cautions: tuple[str, ...] = ()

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
        return "year" if has_time(self.series) else "step"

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
    """Calendar-year means of a dated record, as ``year_means`` takes them; any other series as it is."""
    if not is_dated(x):
        return timed(x, at_least)
    record, step = as_record(x, at_least)
    if step == YEAR:
        return timed(record, at_least)

    table, days = season_table(record), step.days(step.number(step.years(2001, 1)))
    means = year_means(table.to_numpy()[..., None], days)[:, 0]
    annual = pd.Series(means, YEAR.start(table.index.to_numpy() - 1970), name=record.name)
    if not step.lag and table.notna().all(axis=1).any():
        annual = aggregate(record, "year").fillna(annual)  # a whole year's mean counts 29 February too
    annual.attrs = {"unit": unit_of(record)}
    if annual.count() < at_least:
        raise InputError(
            f"The record has {annual.count()} years that are at least two-thirds complete, and a test "
            f"on annual means needs {at_least}. Use a longer record."
        )
    cautions: tuple[str, ...] = ()
    if closed := never_measured(record, step):
        cautions = (warn(f"The record {closed}, so its annual means are of the rest of the year.", "closed"),)
    return replace(timed(annual, at_least), cautions=cautions)
