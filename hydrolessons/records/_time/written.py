"""Dates and years that an index holds as numbers, as text, or spread over several levels."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd

from .._calendar import DAY, MONTH, MONTH_NAMES, YEAR
from .._errors import InputError

_YEARS = (1500, 2200)
_NAMED_YEAR = re.compile(r"(water|calendar|hydrological)?[ _]?year|yr|wy", re.IGNORECASE)
_NAMED_WATER_YEAR = re.compile(r"(water|hydrological)[ _]?year|wy", re.IGNORECASE)
_LOOKS_LIKE_A_DATE = r"(?<!\d)\d{4}(?!\d)|\d\d?[/.-]\w{1,3}[/.-]\d\d|^[A-Za-z]{3}[ -]\d\d$"
_LAYOUTS = ("%d/%m/%Y", "%m/%d/%Y", "%m/%Y", "%Y/%m/%d", "%Y/%m", "%Y/%j")
_LAYOUTS_WITHOUT_CENTURY = ("%d/%m/%y", "%m/%d/%y", "%d/%b/%y", "%b/%y")


def month_numbers(labels: Iterable[object]) -> np.ndarray | None:
    """The month, from 1, that each label names, as "October", "Oct." or "Sept" do; None unless all do."""
    spellings = {
        name[:end].lower(): number for number, name in enumerate(MONTH_NAMES, 1) for end in (3, 4, None)
    }
    months = [spellings.get(str(label).strip(" .").lower()) for label in labels]
    return None if None in months else np.array(months)


def from_numbers(index: pd.Index) -> pd.Index | None:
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


def from_text(index: pd.Index) -> pd.Index | None:
    text = index.dropna().str.strip()
    if text.str.fullmatch(r"\d+(\.\d+)?").all():
        return from_numbers(index.astype(float))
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

    readings = _readings(text)
    if not readings:
        raise InputError(
            f"Labels such as {text[0]!r} look like dates, but cannot all be read as dates. Convert them with "
            "pd.to_datetime(series.index, format=...). If the rows are evenly spaced and in order of time, "
            "series.to_numpy() will do."
        )
    # Months read as days would crowd into each January, so the right reading has the shortest gaps.
    return min(readings, key=lambda dates: np.diff(np.sort(DAY.number(dates))).max(initial=0))


def _readings(text: pd.Index) -> list[pd.DatetimeIndex]:
    """Every way in which all the labels can be read as local dates."""
    local = text.str.replace(r"(?<=:\d\d)(Z|[+-]\d\d:?\d\d)$", "", regex=True)
    if text.str.fullmatch(r"\d{4}-?Q[1-4]").all():
        return [pd.PeriodIndex(text, freq="Q").to_timestamp()]
    slashed = text.str.replace(r"[. -]", "/", regex=True)
    attempts = [(local, "ISO8601"), *((slashed, layout) for layout in _LAYOUTS + _LAYOUTS_WITHOUT_CENTURY)]
    if (text.str.contains(r"[A-Za-z]") & text.str.contains(r"\d{4}")).all():
        attempts.append((local, "mixed"))
    readings = []
    for labels, layout in attempts:
        with suppress(ValueError):
            dates = pd.to_datetime(labels, format=layout).tz_localize(None)
            readings.append(_in_one_stretch(dates) if layout in _LAYOUTS_WITHOUT_CENTURY else dates)
    return readings


def _in_one_stretch(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Give two-digit years the centuries that make the shortest record, and that end it in the past."""
    years = dates.year.to_numpy() % 100
    seen = np.unique(years)
    last = seen[np.diff(seen, append=seen[0] + 100).argmax()]
    this_year = date.today().year
    end = this_year - (this_year - last) % 100
    parts = {"year": end - (last - years) % 100, "month": dates.month, "day": dates.day}
    return pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(parts)))


def from_years_and_parts(years: pd.Index, parts: list[pd.Index]) -> pd.Index:
    """Dates from years with their months, months and days, or quarters; or else the years, which then repeat."""
    months = parts[0].to_numpy() if parts[0].dtype.kind in "iu" else month_numbers(parts[0])
    if months is None or len(parts) > 2 or months.min() < 1 or months.max() > 12:
        return years
    runs_past_december = (np.diff(months) == -11) & (np.diff(years) == 0)
    if runs_past_december.any() and years.is_monotonic_increasing:  # water years, in order of time
        return years
    if _NAMED_WATER_YEAR.fullmatch(str(years.name)):
        raise InputError(
            "The index holds water years and months, which does not say in which calendar year a month lies. Give "
            "each value its date, as hl.aggregate(record, 'month') does."
        )
    if parts[0].name != "month" and set(months) == {1, 2, 3, 4}:
        months = 3 * months - 2
    elif parts[0].name == "season" or (parts[0].name != "month" and months.max() < 5):
        return years
    fields = {"year": years, "month": months, "day": parts[1] if len(parts) == 2 else 1}
    with suppress(ValueError):
        return pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(fields)))
    return years
