"""From days to months to years, and from a series to a year × season table."""

import numpy as np
import pandas as pd

from ._calendar import DAY, MONTH, YEAR, Dated, Step, parse_step
from ._errors import InputError, check_choice
from ._inputs import as_record, as_table, check_count, check_number, to_floats, unit_of
from ._time import is_dated, sorted_by_date


def aggregate(
    record: Dated, step: str, how: str = "mean", *, start_month: int = 1, min_coverage: float = 1.0
) -> Dated:
    """Combine a record's values into longer periods. An incomplete period is NaN.

    Parameters
    ----------
    record
        A dated Series, or a DataFrame of stations or traces.
    step
        "day", "week", "month", "quarter", "year", or "14 days", "2 months" and the like. Weeks are
        counted from 1 January, 52 to the year; the last takes the day left over.
    how
        "mean" (weighted by days), "sum", "max" or "min".
    start_month
        The month in which a year begins: 10 for water years from October. Such a year is named after
        the year in which it ends, and is dated 1 January of that year.
    min_coverage
        The share of a period's days that must be present. Below 1, a sum is scaled up to the whole
        period, and a maximum or minimum may miss the true one.
    """
    target = parse_step(step)
    check_choice(how, ("mean", "sum", "max", "min"), "how")
    check_count(start_month, "start_month", 1, 12)
    if min_coverage != 1:
        check_number(min_coverage, "min_coverage, unless it is 1,", 0, 1)
    if start_month != 1 and target != YEAR:
        raise InputError(f"start_month sets the start of a year, but the step is {step!r}. Use 'year'.")

    table, source = as_table(_to_days(record, how, min_coverage))
    _check_nested(source, target, start_month)
    shift = (13 - int(start_month)) % 12  # months by which a water year runs ahead of the calendar
    period = (MONTH.number(table.index) + shift) // 12 if shift else target.number(table.index)
    first_rows = np.flatnonzero(np.diff(period, prepend=period[0] - 1))
    periods = period[first_rows]
    edges = np.append(periods, periods[-1] + 1)
    length = np.diff(DAY.number(MONTH.start(12 * edges - shift) if shift else target.start(edges)))

    values = table.to_numpy()
    days = source.days(source.number(table.index))[:, None].astype(float)
    missing = np.isnan(values)
    coverage = np.add.reduceat(~missing * days if missing.any() else days, first_rows) / length[:, None]
    coverage[coverage < min_coverage] = np.nan
    if how in ("max", "min"):
        combined = (np.fmax if how == "max" else np.fmin).reduceat(values, first_rows)
        combined = np.where(np.isnan(coverage), np.nan, combined)
    else:
        terms = np.where(missing, 0, values)
        if how == "mean":
            terms *= days
        combined = np.add.reduceat(terms, first_rows) / coverage
        if how == "mean":
            combined /= length[:, None]

    result = pd.DataFrame(combined, target.start(periods), table.columns, copy=False)
    if isinstance(record, pd.Series):
        result = result.iloc[:, 0].rename(record.name)
    unit = unit_of(table)
    result.attrs = {"unit": _summed_unit(unit, source) if how == "sum" and source != target else unit}
    if year_start := (start_month if shift else table.attrs.get("start_month") if source == YEAR else None):
        result.attrs["start_month"] = int(year_start)
    if how == "min" and target == YEAR:
        result.attrs["minima"] = True
    return result


def _to_days(record: Dated, how: str, min_coverage: float) -> Dated:
    """Whole days from readings taken at a fixed interval within the day. Other records pass through."""
    if not is_dated(record) or len(record) < 2:
        return record
    record = sorted_by_date(record)
    if np.diff(DAY.number(record.index)).min() > 0:
        return record
    interval = np.diff(record.index.to_numpy()).min()
    per_day = np.timedelta64(1, "D") / interval
    if per_day % 1 or (np.diff(record.index.to_numpy()) % interval).any():
        raise InputError("The readings are unevenly spaced. Make days with record.resample('D').mean().")
    to_floats(record)
    by_day = record.astype(float).resample("D")
    days = by_day.mean() * per_day if how == "sum" else by_day.agg(how)
    days = days.where(by_day.count() >= min_coverage * per_day)
    days.attrs = dict(record.attrs)
    return days


def _check_nested(source: Step, target: Step, start_month: int) -> None:
    if source.unit == target.unit:
        nested = target.size % source.size == 0 and (start_month - 1) % source.size == source.lag
    else:
        nested = source == DAY or (target == YEAR and start_month == 1)
    if not nested:
        asked = target.name if start_month == 1 else f"{target.name} from month {start_month}"
        cure = f", or ask for years with start_month={source.lag + 1}" if source.lag else ""
        raise InputError(
            f"Periods of one step ({source.name}) do not fit whole into the periods asked for ({asked}). "
            f"Start from a finer record{cure}."
        )


def _summed_unit(unit: str, source: Step) -> str:
    if source == DAY and unit.endswith("/day"):
        return unit.removesuffix("/day")
    return f"{unit} × {source.name}" if "/" in unit or unit in ("cfs", "cms") else unit


def season_table(record: pd.Series) -> pd.DataFrame:
    """The record with one row per calendar year and one column per season, 1 to ω.

    Periods that the record lacks are NaN. A daily table has 365 columns: 29 February is left out, so
    that a column is the same date in every year.
    """
    record, step = as_record(record, at_least=1, varying=False)
    dates = record.index
    keep = ~((dates.month == 2) & (dates.day == 29))
    years = dates.year.to_numpy()
    cells = np.full((years[-1] - years[0] + 1, step.per_year), np.nan)
    cells[years[keep] - years[0], step.season(dates)[keep]] = record.to_numpy()[keep]
    table = pd.DataFrame(
        cells,
        pd.RangeIndex(years[0], years[-1] + 1, name="year"),
        pd.RangeIndex(1, step.per_year + 1, name=step.name if step in (DAY, MONTH) else "season"),
    )
    table.attrs = dict(record.attrs)
    return table
