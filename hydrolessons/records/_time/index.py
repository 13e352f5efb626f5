"""The one place where time is read from an index.

An index holds dates, or years, or no time at all. Only in the last case are values taken by position.
"""

import numpy as np
import pandas as pd

from .._calendar import YEAR, Dated, date_text
from .._errors import InputError
from .written import from_numbers, from_text, from_years_and_parts

_ROW_NUMBERS_START_BELOW = 100


def read_time(index: pd.Index) -> pd.Index | None:
    """Each row's date, as a DatetimeIndex; or its year, as whole numbers; or None if the labels are no time."""
    if isinstance(index, pd.MultiIndex):
        return _from_levels(index)
    if isinstance(index, pd.IntervalIndex):
        return read_time(index.left.rename(index.name))
    if index.dtype == object or isinstance(index, pd.CategoricalIndex):
        index = pd.Index(list(index), name=index.name, tupleize_cols=False)
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _from_pandas(index)
    if index.inferred_type in ("date", "datetime"):
        return pd.DatetimeIndex(index)
    if index.dropna().empty:
        return None
    if index.dtype.kind in "iuf":
        return from_numbers(index)
    return from_text(index) if index.inferred_type == "string" else None


def time_of(x: object) -> pd.Index | None:
    return read_time(x.index) if isinstance(x, pd.Series | pd.DataFrame) else None


def is_dated(x: object) -> bool:
    return isinstance(time_of(x), pd.DatetimeIndex)


def has_time(x: object) -> bool:
    """Whether each row of ``x`` has a date, or a year of its own."""
    time = time_of(x)
    return time is not None and (isinstance(time, pd.DatetimeIndex) or time.is_unique)


def in_time_order(data: Dated) -> Dated:
    """``data`` from its earliest row to its latest, on plain dates or whole years if its index holds them."""
    time = read_time(data.index)
    if time is None:
        return _in_counted_order(data)
    is_dates = isinstance(time, pd.DatetimeIndex)
    if time.hasnans:
        raise InputError(f"{time.isna().sum()} values have no date (NaT). Date them, or drop those rows.")
    # Several values under each year, in order, can still be taken by position.
    if time.has_duplicates and (is_dates or not time.is_monotonic_increasing):
        twice = time[time.duplicated()][0]
        raise InputError(
            f"The {f'date {date_text(twice)}' if is_dates else f'year {twice}'} occurs more than once. Keep one "
            "value for each date, as in record.groupby(level=0).mean(), or give the values their full dates."
        )
    ordered = data.set_axis(time)
    if (month := _first_month(data.index)) != 1:
        ordered.attrs["start_month"] = month
    return ordered if time.is_monotonic_increasing else ordered.sort_index()


def sorted_by_date(data: Dated) -> Dated:
    """``data`` in order of time, on dates that each occur once. A year becomes its 1 January."""
    data = in_time_order(data)
    if not has_time(data):
        raise InputError(
            "This method needs dates, to tell the seasons and years apart. Give a Series with a "
            "DatetimeIndex, as in pd.Series(values, pd.date_range('1950-01-01', periods=len(values), "
            "freq='MS'))."
        )
    return data if is_dated(data) else data.set_axis(YEAR.start(data.index.to_numpy(np.int64) - 1970))


def under_labels_of(original: object, result: Dated) -> Dated:
    """Give back labels that were text or decimal years, so that the result lines up with the caller's data."""
    if not isinstance(original, pd.Series | pd.DataFrame) or len(original) != len(result):
        return result
    index, time = original.index, read_time(original.index)
    if (
        time is None
        or not time.is_unique
        or index.inferred_type in ("datetime64", "datetime", "date", "period")
    ):
        return result
    return result.set_axis(index[time.argsort()])


def _in_counted_order(data: Dated) -> Dated:
    """Row numbers say nothing of time, in whatever order they stand. Other numbers might."""
    index = data.index
    if index.is_monotonic_increasing:
        return data
    if isinstance(index, pd.TimedeltaIndex):
        return data.sort_index()
    if index.dtype.kind in "iuf" and index.min() >= _ROW_NUMBERS_START_BELOW:
        raise InputError(
            f"The labels, from {index.min()} to {index.max()}, are not in rising order. If they are times, use "
            "series.sort_index(). If the rows are in order of time already, use series.reset_index(drop=True)."
        )
    return data


def _first_month(index: pd.Index) -> int:
    """The month in which years begin that pandas names by their end: 10 for periods 'Y-SEP' or resample('YE-SEP')."""
    frequency = getattr(index, "freq", None)
    return frequency.month % 12 + 1 if isinstance(frequency, pd.offsets.YearEnd) else 1


def _from_pandas(index: pd.DatetimeIndex | pd.PeriodIndex) -> pd.DatetimeIndex:
    if isinstance(index, pd.PeriodIndex):
        if _first_month(index) != 1 and not index.hasnans:  # a water year keeps its name
            return YEAR.start(index.year.to_numpy(np.int64) - 1970)
        return index.to_timestamp()
    return index if index.tz is None else index.tz_localize(None)


def _from_levels(index: pd.MultiIndex) -> pd.Index | None:
    """(year, month) or (year, month, day), as groupby and stack give; or one level beside constant ones."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    varying = [level for level in levels if level.nunique() > 1]
    if len(varying) == 1:
        return read_time(varying[0])
    for i, level in enumerate(levels):
        if (
            level.dtype.kind in "iu"
            and (years := from_numbers(level)) is not None
            and years.dtype.kind == "i"
        ):
            return from_years_and_parts(years, levels[:i] + levels[i + 1 :])
    return None
