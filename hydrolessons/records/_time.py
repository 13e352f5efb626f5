"""The one place where time is read from an index.

An index holds dates, or years, or no time at all. Only in the last case are values taken by position.
"""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from ._calendar import DAY, MONTH, YEAR, Dated, date_text
from ._errors import InputError

_YEARS = (1500, 2200)
_NAMED_YEAR = re.compile(r"(water|calendar|hydrological)?[ _]?year|yr|wy", re.IGNORECASE)
_ROW_NUMBERS_START_BELOW = 100
_LOOKS_LIKE_A_DATE = r"(?<!\d)\d{4}(?!\d)|\d\d?[/.-]\w{1,3}[/.-]\d\d|^[A-Za-z]{3}[ -]\d\d$"
_WRITTEN_DATES = ("%d/%m/%Y", "%m/%d/%Y", "%m/%Y", "%Y/%m/%d", "%Y/%m")


def read_time(index: pd.Index) -> pd.Index | None:
    """Each row's date, as a DatetimeIndex; or its year, as whole numbers; or None if the labels are no time."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _from_pandas(index)
    if isinstance(index, pd.MultiIndex):
        return _from_levels(index)
    if index.dtype == object or isinstance(index, pd.CategoricalIndex):
        index = pd.Index(list(index), name=index.name, tupleize_cols=False)
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _from_pandas(index)
    if index.inferred_type in ("date", "datetime"):
        return pd.DatetimeIndex(index)
    if index.dropna().empty:
        return None
    if index.dtype.kind in "iuf":
        return _from_numbers(index)
    return _from_text(index) if index.inferred_type == "string" else None


def _time_of(x: object) -> pd.Index | None:
    return read_time(x.index) if isinstance(x, pd.Series | pd.DataFrame) else None


def is_dated(x: object) -> bool:
    return isinstance(_time_of(x), pd.DatetimeIndex)


def has_time(x: object) -> bool:
    """Whether each row of ``x`` has a date, or a year of its own."""
    time = _time_of(x)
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
    """The month in which the years begin, where pandas knows it: resample('YS-OCT') gives 10."""
    frequency = getattr(index, "freq", None)
    if isinstance(frequency, pd.offsets.YearBegin):
        return frequency.month
    return frequency.month % 12 + 1 if isinstance(frequency, pd.offsets.YearEnd) else 1


def _from_pandas(index: pd.DatetimeIndex | pd.PeriodIndex) -> pd.DatetimeIndex:
    if _first_month(index) != 1 and not index.hasnans:
        ending_years = index.year.to_numpy(np.int64) + isinstance(index.freq, pd.offsets.YearBegin)
        return YEAR.start(ending_years - 1970)
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return index if index.tz is None else index.tz_localize(None)


def _from_numbers(index: pd.Index) -> pd.Index | None:
    """Years such as 1950, decimal years such as 1950.25, or dates run together such as 195004 and 19500401."""
    numbers = index.to_numpy(float, na_value=np.nan)
    low, high, whole = np.nanmin(numbers), np.nanmax(numbers), not np.any(numbers % 1 > 0)
    for scale, layout in ((100, "%Y%m"), (10_000, "%Y%m%d")):
        if whole and _YEARS[0] <= low // scale < high // scale <= _YEARS[1]:
            with suppress(ValueError):
                return pd.to_datetime([f"{number:.0f}" for number in numbers], format=layout)
    # index.year keeps the name "date", but so do index.month and index.day_of_year.
    named = _NAMED_YEAR.fullmatch(str(index.name)) or (index.name == "date" and low > 366)
    if not (_YEARS[0] <= low <= high <= _YEARS[1] or (named and high < 100_000)):
        return None
    if index.hasnans:
        raise InputError(f"{index.isna().sum()} values have no year. Give them one, or drop those rows.")
    if whole:
        return index if index.dtype == np.int64 else index.astype(np.int64)

    months = 12 * (numbers - 1970)
    for start in (months, months - 0.5):  # each month's start, or its middle
        if np.abs(start - start.round()).max() < 0.15:
            return MONTH.start(start.round().astype(np.int64))
    years = np.floor(numbers).astype(np.int64) - 1970
    days = DAY.number(YEAR.start(years)) + numbers % 1 * YEAR.days(years)
    return DAY.start(np.floor(days + 0.25).astype(np.int64))


def _from_text(index: pd.Index) -> pd.Index | None:
    text = index.dropna().str.strip()
    if text.str.fullmatch(r"\d+(\.\d+)?").all():
        return _from_numbers(index.astype(float))
    if not text.str.contains(_LOOKS_LIKE_A_DATE).all():
        return None
    if index.hasnans:
        raise InputError(f"{index.isna().sum()} values have no date. Date them, or drop those rows.")

    # Water years, as "WY1950" or "1949/50", are named after the year in which they end.
    if text.str.fullmatch(r"(?i)(wy|water year) ?\d{4}").all():
        return text.str[-4:].astype(np.int64)
    if text.str.fullmatch(r"\d{4}[/–-](\d\d|\d{4})").all():
        ending_years = text.str[:4].astype(np.int64) + 1
        if (ending_years % 100 == text.str[-2:].astype(np.int64)).all():
            return ending_years

    attempts = [(text, "ISO8601")]
    attempts += [(text.str.replace(r"[.-]", "/", regex=True), layout) for layout in _WRITTEN_DATES]
    if (text.str.contains(r"[A-Za-z]") & text.str.contains(r"\d{4}")).all():
        attempts.append((text, "mixed"))
    readings = []
    for labels, layout in attempts:
        with suppress(ValueError):
            readings.append(pd.to_datetime(labels, format=layout).tz_localize(None))
    if not readings:
        raise InputError(
            f"Labels such as {text[0]!r} look like dates, but cannot all be read as dates. Convert them with "
            "pd.to_datetime(series.index, format=...). If the rows are evenly spaced and in order of time, "
            "series.to_numpy() will do."
        )
    # Months read as days would crowd into each January, so the right reading has the shortest gaps.
    return min(readings, key=lambda dates: np.diff(np.sort(DAY.number(dates))).max(initial=0))


def _from_levels(index: pd.MultiIndex) -> pd.Index | None:
    """(year, month) or (year, month, day), as groupby and stack give; or one level beside constant ones."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    varying = [level for level in levels if level.nunique() > 1]
    if len(varying) == 1:
        return read_time(varying[0])
    years = read_time(levels[0])
    if years is None or isinstance(years, pd.DatetimeIndex):
        return None
    in_order = index.is_monotonic_increasing or index.is_monotonic_decreasing
    if in_order and len(levels) <= 3 and levels[1].dtype.kind in "iu" and levels[1].max() == 12:
        with suppress(ValueError):
            day = levels[2] if len(levels) == 3 else 1
            return pd.DatetimeIndex(
                pd.to_datetime(pd.DataFrame({"year": years, "month": levels[1], "day": day}))
            )
    return years
