"""The one gate for input: every public function turns its arguments into numbers here.

``as_sample`` is for methods that ignore order, ``as_sequence`` for those that use lags or time, and
``as_record`` for those that need the calendar. None of them alters the caller's data.
"""

import numbers
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._calendar import Step, date_text, infer_step
from ._errors import InputError

Values: TypeAlias = ArrayLike | pd.Series
Seed: TypeAlias = int | np.random.Generator | None
Dated = TypeVar("Dated", pd.Series, pd.DataFrame)


def describe(x: object) -> str:
    """How an error message refers to ``x``."""
    name = getattr(x, "name", None)
    return f"The series {name!r}" if isinstance(name, str) else "The series"


def to_floats(x: Any) -> np.ndarray:
    """``x`` as finite floats of the same shape, with gaps as NaN."""
    if isinstance(x, np.ma.MaskedArray):
        x = np.where(np.ma.getmaskarray(x), np.nan, x.data)
    try:
        raw = np.asarray(x)
    except ValueError:
        raise InputError(f"{describe(x)} has rows of different lengths. Give plain numbers.") from None
    if raw.dtype.kind not in "fiub":
        cells = np.asarray(x, dtype=object)
        missing = np.asarray(pd.isna(cells))
        for cell in cells[~missing]:
            if not isinstance(cell, numbers.Real):
                raise InputError(
                    f"{describe(x)} holds {str(cell)[:40]!r} ({type(cell).__name__}) where a number should "
                    "be. Convert text with pd.to_numeric, or read a file with hl.read_record."
                )
        raw = np.where(missing, np.nan, cells)
    values = raw.astype(float, copy=False)
    if infinite := np.isinf(values).sum():
        raise InputError(
            f"{describe(x)} holds {infinite} infinite values, as the logarithm of zero would give. "
            "Add a small constant before taking logarithms, or mark those values as NaN."
        )
    return values


def _one_series(x: Any) -> Any:
    if isinstance(x, pd.DataFrame):
        if x.shape[1] != 1:
            example = repr(x.columns[0]) if x.shape[1] else "name"
            raise InputError(f"Got a table of {x.shape[1]} columns. Choose one, as in table[{example}].")
        return x.iloc[:, 0]
    return x


def _checked(x: Any, at_least: int, varying: bool) -> np.ndarray:
    values = to_floats(x)
    if values.ndim != 1:
        raise InputError(f"Expected one series of numbers, but got shape {values.shape}. Give a flat list.")
    present = values[~np.isnan(values)]
    if len(present) < at_least:
        gaps = len(values) - len(present)
        raise InputError(
            f"{describe(x)} has {len(present)} value{'s' * (len(present) != 1)}"
            f"{f' (and {gaps} missing)' * bool(gaps)}, and this method needs at least {at_least}. "
            "Use a longer record."
        )
    if varying and len(present) and np.ptp(present) <= 1e-13 * np.abs(present).max():
        raise InputError(
            f"{describe(x)} is constant (every value is {present[0]:g}), so it has no variation to analyse. "
            "Check that you chose the right column and years."
        )
    return values


def as_sample(x: Values, at_least: int = 3, *, varying: bool = True) -> np.ndarray:
    """The values that are present. A result built on them reports their number."""
    values = _checked(_one_series(x), at_least, varying)
    return values[~np.isnan(values)]


def is_dated(x: object) -> bool:
    index = getattr(x, "index", None)
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) or (
        isinstance(index, pd.Index) and index.inferred_type == "date"
    )


def sorted_by_date(data: Dated) -> Dated:
    """``data`` in order of time, on plain local dates, each of which occurs once."""
    if not is_dated(data):
        raise InputError(
            "This method needs dates, to tell the seasons and years apart. Give a Series with a "
            "DatetimeIndex, as in pd.Series(values, pd.date_range('1950-01-01', periods=len(values), "
            "freq='MS'))."
        )
    index = data.index
    dates = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else pd.DatetimeIndex(index)
    if dates.hasnans:
        raise InputError(f"{dates.isna().sum()} values have no date (NaT). Date them, or drop those rows.")
    dates = dates.tz_localize(None)
    if dates.has_duplicates:
        raise InputError(
            f"The date {date_text(dates[dates.duplicated()][0])} occurs more than once. Keep one value for "
            "each date, as in record.groupby(level=0).mean()."
        )
    data = data.set_axis(dates)
    return data if dates.is_monotonic_increasing else data.sort_index()


def on_calendar(data: Dated) -> tuple[Dated, Step]:
    """``data`` with a row for every period, dated by the period's first day; and its step."""
    data = sorted_by_date(data)
    step = infer_step(data.index)
    periods = step.number(data.index)
    data = data.set_axis(step.start(periods))
    if periods[-1] - periods[0] >= len(periods):
        data = data.reindex(step.start(np.arange(periods[0], periods[-1] + 1)))
    return data, step


def _float_series(x: Any, at_least: int, varying: bool) -> pd.Series:
    x = _one_series(x)
    values = _checked(x, at_least, varying)
    return like(x, values) if isinstance(x, pd.Series) else pd.Series(values)


def as_record(x: Values, at_least: int = 3, *, varying: bool = True) -> tuple[pd.Series, Step]:
    """A dated series with every period in its place and gaps as NaN; and its step."""
    return on_calendar(_float_series(x, at_least, varying))


def as_table(x: pd.Series | pd.DataFrame) -> tuple[pd.DataFrame, Step]:
    """Dated columns (stations or traces) with every period in its place; and their step."""
    table = x.to_frame() if isinstance(x, pd.Series) else x
    if not isinstance(table, pd.DataFrame) or table.empty:
        raise InputError("Expected a table with dates for its index and at least one column and row.")
    floats = pd.DataFrame(to_floats(table), table.index, table.columns, copy=False)
    floats.attrs = dict(x.attrs)
    return on_calendar(floats)


def as_sequence(x: Values, at_least: int = 3, *, varying: bool = True, gaps: bool = True) -> pd.Series:
    """Evenly spaced values with gaps as NaN, so that position is time.

    Dates or rising integer labels (years, say) that skip a step get it back as a gap. With
    ``gaps=False`` a gap is an error, except at either end, where it is no part of the record.
    """
    series = _float_series(x, at_least, varying)
    if is_dated(series):
        series = sorted_by_date(series)
        spacing = np.diff(series.index.to_numpy())
        if len(series) > 1 and (spacing != spacing[0]).any():
            series, _ = on_calendar(series)
    elif series.index.dtype.kind in "iu" and len(series) > 1:
        spacing = np.diff(series.index.to_numpy(np.int64))
        if spacing.min() > 0 and spacing.max() > spacing.min():
            labels = pd.RangeIndex(series.index[0], series.index[-1] + 1, np.gcd.reduce(spacing))
            if len(labels) > 1000 * len(series):
                raise InputError(
                    f"{describe(x)} has labels from {labels[0]} to {labels[-1]}, which cannot be time steps. "
                    "Index it by date, or pass series.to_numpy() if the values are evenly spaced."
                )
            series = series.reindex(labels)
    if not gaps:
        present = np.flatnonzero(series.notna())
        series = series.iloc[present[0] : present[-1] + 1]
        if series.hasnans:
            first = series.index[series.isna()][0]
            raise InputError(
                f"{describe(x)} has {series.isna().sum()} missing values, the first at "
                f"{date_text(first) if is_dated(series) else first}, and this method cannot take gaps. "
                "Use a stretch without gaps, or fill them first."
            )
    return series


def like(template: pd.Series, values: ArrayLike, unit: str | None = None) -> pd.Series:
    """``values`` with the index, name and unit of ``template``. Pass ``unit`` where it has changed."""
    series = pd.Series(values, template.index, name=template.name)
    series.attrs = dict(template.attrs) if unit is None else {"unit": unit}
    return series


def unit_of(x: object) -> str:
    return str(getattr(x, "attrs", {}).get("unit") or "")


def check_count(value: Any, name: str, at_least: int = 1, at_most: int | None = None) -> int:
    """A whole number within limits."""
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and float(value).is_integer()
    if not whole or value < at_least or (at_most is not None and value > at_most):
        limits = f"of at least {at_least}" if at_most is None else f"from {at_least} to {at_most}"
        raise InputError(f"{name} must be a whole number {limits}, but it is {value!r}.")
    return int(value)


def check_number(value: Any, name: str, above: float = -np.inf, below: float = np.inf) -> float:
    """A finite number strictly within limits."""
    if not isinstance(value, numbers.Real) or not above < float(value) < below:
        limits = [f"{word} {x:g}" for word, x in (("above", above), ("below", below)) if np.isfinite(x)]
        raise InputError(
            f"{name} must be {' '.join(['a number', ' and '.join(limits)]).strip()}, but it is {value!r}."
        )
    return float(value)


def check_alpha(alpha: Any) -> float:
    return check_number(alpha, "The level alpha (0.05 for 5 %)", 0, 1)


def as_generator(seed: Seed) -> np.random.Generator:
    """A random generator of its own, so that no global state is read or changed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(f"seed must be a whole number of at least 0, or None, but it is {seed!r}.") from None
