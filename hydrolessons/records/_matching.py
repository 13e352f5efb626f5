"""The one place where two things are matched in time. Dates go with dates, never with positions."""

from typing import Any

import numpy as np
import pandas as pd

from ._calendar import MONTH, YEAR, Step, date_text, infer_step
from ._errors import InputError, warn
from ._impossible import require_no_gap_code
from ._inputs import Values, as_record, as_sequence, on_calendar, to_floats
from ._time.index import has_time, in_time_order, is_dated, sorted_by_date, time_of
from ._time.written import month_numbers


def side_by_side(x: Values, y: Values) -> tuple[pd.Series, pd.Series]:
    """Two series on one evenly spaced index that spans both: matched by time or label, or else by position."""
    a = as_sequence(_named_by_end(x) if _dates_by_start(x, y) else x)
    b = as_sequence(_timed_like(x, y))
    if is_dated(a) or is_dated(b):
        if not (has_time(a) and has_time(b)):
            raise InputError(
                "One series has dates and the other has none. Give dates to both, or to neither."
            )
        return _by_date(a, b)
    if a.index.equals(b.index):
        return a, b
    if all(_is_numbered(series) for series in (x, y)) or (has_time(a) and has_time(b)):
        a, b = a.align(b)
        return as_sequence(a), as_sequence(b)
    if len(a) != len(b):
        raise InputError(f"The series have {len(a)} and {len(b)} values. Give them one length, or dates.")
    _require_rows_in_order(x, "The other series")
    _require_rows_in_order(y, "The other series")
    return a, b.set_axis(a.index)


def _timed_like(other: Any, x: Any) -> Any:
    """``x`` with its times named as ``other`` names them, where the same moment or year would get two names."""
    zone = getattr(getattr(other, "index", None), "tz", None)
    if zone and getattr(getattr(x, "index", None), "tz", None) and x.index.normalize().has_duplicates:
        return x.tz_convert(zone)
    return _named_by_end(x) if _dates_by_start(x, other) else x


def _dates_by_start(x: Any, other: Any) -> bool:
    """Whether ``x`` dates by their first day, as pandas does, the water years that ``other`` names by their end."""
    dates, month = getattr(x, "index", None), getattr(other, "attrs", {}).get("start_month", 1)
    if month == 1 or not isinstance(dates, pd.DatetimeIndex) or len(dates) < 2:
        return False
    return bool((dates.day == 1).all() and (dates.month == month).all())


def _named_by_end(water_years: Any) -> Any:
    return water_years.set_axis(water_years.index.year + 1)


def _is_numbered(x: object) -> bool:
    return isinstance(x, pd.Series) and x.index.dtype.kind in "iu" and x.index.is_unique


def _by_date(a: pd.Series, b: pd.Series) -> tuple[pd.Series, pd.Series]:
    try:
        (a, step), (b, other) = as_record(a), as_record(b)
    except InputError:
        # Hours, or weeks that end on Sundays, are not on the calendar. They can still share their dates.
        spacings = {spacing for series in (a, b) for spacing in series.index[1:] - series.index[:-1]}
        dates = a.index.union(b.index)
        if len(spacings) > 1 or len(dates) == len(a) + len(b):
            raise
        return a.reindex(dates), b.reindex(dates)
    require_same_step(step, other, "One series", "the other")
    periods = step.number(a.index.union(b.index))
    dates = step.start(np.arange(periods[0], periods[-1] + 1))
    return a.reindex(dates), b.reindex(dates)


def require_same_step(step: Step, other: Step, first: str, second: str) -> None:
    if step != other:
        raise InputError(
            f"{first} has the step {step.name!r} and {second} {other.name!r}. Bring these different steps to one "
            "with hl.aggregate."
        )


def _require_rows_in_order(x: object, other: str) -> None:
    """Plain values might follow the rows of ``x`` or its dates, which is the same only if it is sorted."""
    time = time_of(x)
    if time is not None and not time.is_monotonic_increasing:
        raise InputError(
            f"{other} has no dates, and the rows that it goes with are not in order of time. Give it the same "
            "dates, or sort both."
        )


def for_each_step(value: Any, table: pd.DataFrame, given: object, name: str) -> np.ndarray:
    """A demand or a threshold as a column beside ``table``, which is the flow ``given`` put in order.

    It may be one number, a dated Series, one number for each step, or one for each month or season from January.
    """
    if isinstance(value, pd.DataFrame) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    values = to_floats(value)
    if values.ndim == 1 and has_time(value) and has_time(table):
        flow = _named_by_end(table) if _dates_by_start(given, value) else table
        values = _at_dates(_timed_like(given, value), flow, name)
    elif values.ndim == 1 and has_time(table) and _is_seasonal(value, table):
        values = _by_season(value, table)
    elif values.shape == (len(table),):
        if np.ptp(values) > 0:
            _require_rows_in_order(given, f"The {name}")
            if len(values) == 12 and _is_months_not_from_january(table):
                warn(
                    f"The twelve values of the {name} go with the twelve steps, which do not start in January."
                )
        values = to_floats(in_time_order(value)) if isinstance(value, pd.Series) else values
    elif values.ndim:
        raise InputError(
            f"{name} must be one number, a dated Series, or one number for each of the {len(table)} steps; or for a "
            "dated flow twelve from January (with days or months), or one for each season (365 for days). But it "
            f"has shape {values.shape}."
        )
    if np.isnan(values).any():
        raise InputError(f"{name} has missing values. Give it one for each step, without gaps.")
    require_no_gap_code(values, values)
    return values.reshape(-1, 1)


def _at_dates(value: pd.Series, table: pd.DataFrame, name: str) -> np.ndarray:
    value, table = sorted_by_date(value), sorted_by_date(table)
    if table.index.isin(value.index).all() and len(value[table.index[0] : table.index[-1]]) == len(table):
        return to_floats(value[table.index])
    (value, step), (table, flow_step) = as_record(value, 1, varying=False), on_calendar(table)
    if step != flow_step:
        raise InputError(
            f"The flow and the {name} have different steps, {flow_step.name!r} and {step.name!r}. Give the {name} at "
            "the flow's step, or as twelve values from January."
        )
    matched = value.reindex(table.index)
    if not matched.hasnans:
        return matched.to_numpy()
    # One that is the same every year is a seasonal pattern, whichever years it names.
    by_season = value.groupby(step.season(value.index))
    if by_season.ngroups == step.per_year and (by_season.nunique() == 1).all() and not value.hasnans:
        return by_season.first().to_numpy()[step.season(table.index)]
    raise InputError(
        f"The {name} has no value for {date_text(matched.index[matched.isna()][0])}, and the flow runs from "
        f"{date_text(table.index[0])} to {date_text(table.index[-1])}. Give it those dates, or give twelve "
        "values from January."
    )


def _is_months_not_from_january(table: pd.DataFrame) -> bool:
    return is_dated(table) and table.index.month.nunique() == 12 and table.index[0].month != 1


def _season_labels(value: Any) -> np.ndarray | None:
    """The season, from 1, that each label names, if they are month names or the numbers 1 to ω in any order."""
    if not isinstance(value, pd.Series):
        return None
    labels = month_numbers(value.index)
    if labels is None:
        labels = pd.to_numeric(value.index.to_flat_index().astype(str), errors="coerce").to_numpy()
    return labels.astype(int) if set(labels) == set(range(1, len(value) + 1)) else None


def _is_seasonal(value: Any, table: pd.DataFrame) -> bool:
    """As many plain values as there are steps go with the steps, even if they are twelve."""
    try:
        step = infer_step(sorted_by_date(table).index)
    except InputError:
        return False
    by_month = len(value) == 12 and step.per_year >= 12
    if not by_month and (len(value) != step.per_year or step == YEAR):
        return False
    return len(value) != len(table) or _season_labels(value) is not None


def _by_season(value: Any, table: pd.DataFrame) -> np.ndarray:
    values, labels = to_floats(value), _season_labels(value)
    if labels is not None:
        values = values[np.argsort(labels)]
    elif isinstance(value, pd.Series) and not value.index.equals(pd.RangeIndex(len(value))):
        raise InputError(
            f"Labels such as {value.index[0]!r} do not say which month each value is for. Label them 1 to "
            f"{len(value)}, or give a list that starts in January."
        )
    step = MONTH if len(values) == 12 else infer_step(table.index)
    return values[step.season(table.index)]
