"""The one gate for input: every public function turns its arguments into numbers here.

``as_sample`` is for methods that ignore order, ``as_sequence`` for those that use lags or time, and
``as_record`` for those that need the calendar. None of them alters the caller's data.
"""

import numbers
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._calendar import Dated, Step, date_text, infer_step
from ._errors import InputError, counted, describe
from ._impossible import require_no_gap_code
from ._part_years import never_measured
from ._time.index import in_time_order, is_dated, sorted_by_date

Values: TypeAlias = ArrayLike | pd.Series
Seed: TypeAlias = int | np.random.Generator | None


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


def _checked(x: Any, at_least: int, varying: bool, codes: bool = False) -> np.ndarray:
    values = to_floats(x)
    if values.ndim != 1:
        raise InputError(f"Expected one series of numbers, but got shape {values.shape}. Give a flat list.")
    present = values[~np.isnan(values)]
    if len(present) < at_least:
        found, cure = counted(len(present), "value"), "Use a longer record."
        if gaps := len(values) - len(present):
            found += f" (and {gaps} missing)"
        if not len(values):
            cure = (
                "It is empty. If you took a slice, check that its dates lie within the record, earlier first."
            )
        elif not len(present):
            cure = "Check that you chose the right column, and years in which the gauge was open."
        raise InputError(f"{describe(x)} has {found}, and this method needs at least {at_least}. {cure}")
    if not codes:
        require_no_gap_code(x, values)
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


def on_calendar(data: Dated) -> tuple[Dated, Step]:
    """``data`` with a row for every period, dated by the period's first day; and its step."""
    data = sorted_by_date(data)
    step = infer_step(data.index)
    periods = step.number(data.index)
    data = data.set_axis(step.start(periods))
    if periods[-1] - periods[0] >= len(periods):
        data = data.reindex(step.start(np.arange(periods[0], periods[-1] + 1)))
    return data, step


def _float_series(x: Any, at_least: int, varying: bool, codes: bool = False) -> pd.Series:
    x = _one_series(x)
    values = _checked(x, at_least, varying, codes)
    return like(x, values) if isinstance(x, pd.Series) else pd.Series(values)


def as_record(x: Values, at_least: int = 3, *, varying: bool = True) -> tuple[pd.Series, Step]:
    """A dated series with every period in its place and gaps as NaN; and its step."""
    return on_calendar(_float_series(x, at_least, varying))


def as_table(x: pd.Series | pd.DataFrame) -> tuple[pd.DataFrame, Step]:
    """Dated columns (stations or traces) with every period in its place; and their step."""
    table = x.to_frame() if isinstance(x, pd.Series) else x
    if not isinstance(table, pd.DataFrame):
        raise InputError("Expected a Series or a table, with dates for its index. Give a pandas object.")
    if table.empty:
        raise InputError(
            "The table has 0 values. If you took a slice, check that its dates lie within the record, earlier first."
        )
    floats = pd.DataFrame(to_floats(table), table.index, table.columns, copy=False)
    require_no_gap_code(x, floats.to_numpy().reshape(x.shape))
    floats.attrs = dict(x.attrs)
    return on_calendar(floats)


def as_sequence(
    x: Values, at_least: int = 3, *, varying: bool = True, gaps: bool = True, codes: bool = False
) -> pd.Series:
    """Evenly spaced values in order of time, with gaps as NaN, so that position is time.

    With ``gaps=False`` a gap is an error, except at either end, where it is no part of the record.
    With ``codes=True`` a code such as −999 is let through.
    """
    series = evenly_spaced(_float_series(x, at_least, varying, codes))
    if not gaps:
        present = np.flatnonzero(series.notna())
        series = series.iloc[present[0] : present[-1] + 1]
        if series.hasnans:
            first = series.index[series.isna()][0]
            raise InputError(
                f"{describe(x)} has {counted(series.isna().sum(), 'missing value')}, the first at "
                f"{date_text(first) if is_dated(series) else first}, and this method cannot take gaps. "
                f"{cure_for_gaps(series)}"
            )
    return series


def cure_for_gaps(series: pd.Series) -> str:
    if is_dated(series):
        with suppress(InputError):  # the dates may be off the calendar
            if closed := never_measured(series, infer_step(series.index)):
                return f"It {closed}: take each year's open season by itself."
    return "Use a stretch without gaps, or fill them first."


def evenly_spaced(data: Dated) -> Dated:
    """``data`` in order of time. Dates, years or rising counts that skip a step get it back as a gap."""
    data = in_time_order(data)
    index = data.index
    if len(data) < 2 or index.dtype.kind not in "Mmiu":
        return data
    spacing = np.diff(index.to_numpy(np.int64 if index.dtype.kind in "iu" else None)).astype(np.int64)
    if spacing.min() <= 0 or spacing.min() == spacing.max():
        return data
    if is_dated(data):
        return on_calendar(data)[0]

    step = np.gcd.reduce(spacing)
    if spacing.sum() // step > 1000 * len(data):
        raise InputError(
            f"{describe(data)} has labels from {index[0]} to {index[-1]}, which cannot be time steps. "
            "Index it by date, or pass series.to_numpy() if the values are evenly spaced."
        )
    if isinstance(index, pd.TimedeltaIndex):
        return data.asfreq(pd.Timedelta(step, index.unit))
    return data.reindex(pd.RangeIndex(index[0], index[-1] + 1, step, name=index.name))


def like(template: pd.Series, values: ArrayLike, unit: str | None = None) -> pd.Series:
    """``values`` with the index, name and unit of ``template``. Pass ``unit`` where it has changed."""
    series = pd.Series(values, template.index, name=template.name)
    series.attrs = dict(template.attrs)
    if unit is not None:
        series.attrs["unit"] = unit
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
