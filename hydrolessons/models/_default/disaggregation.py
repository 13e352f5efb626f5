"""Split years into months, or months into days, with shapes borrowed from the record."""

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    DAY,
    MONTH,
    MONTH_NAMES,
    YEAR,
    Dated,
    Seed,
    Step,
    as_generator,
    as_record,
    as_table,
    check_choice,
    check_count,
    date_text,
    months_late,
    require_not_negative,
    sorted_by_date,
    unit_of,
    warn,
)
from .._memory_guard import check_memory
from .borrowed_shapes import Shapes


def disaggregate(
    coarse: Dated, record: pd.Series | pd.DataFrame, *, how: str = "mean", seed: Seed = None
) -> Dated:
    """Split annual or monthly values into the shorter steps of ``record``, so that they add up exactly.

    Each period borrows the shape of an observed one of about the same size (for days, from within a week
    of the same date), preferring one that joins on to the period before. What jump is left is bent
    away over the nearest steps. No new kind of storm can appear.

    Parameters
    ----------
    coarse
        A series or a table of traces, by month or by year; water years from ``hl.aggregate`` keep their
        months. For several stations its columns are the record's stations, or (station, trace) pairs; all
        stations then borrow from the same dates.
    record
        Observed months or days.
    how
        "mean" for flows and "sum" for totals: ``hl.aggregate`` with the same ``how`` gives ``coarse`` back.
    """
    check_choice(how, ("mean", "sum"), "how")
    (table, step), (observed, fine) = as_table(coarse), as_table(record)
    if (step, fine) not in ((YEAR, MONTH), (YEAR, DAY), (MONTH, DAY)):
        raise InputError(
            f"Cannot split the step {step.name!r} into {fine.name!r}. Give years or months first, and then a "
            "record of months or days."
        )
    if table.isna().any(axis=None):
        raise InputError(
            "The values to split must have no gaps. Drop any at the ends, and split each unbroken stretch alone."
        )
    require_not_negative(coarse.astype(float), "a split into shares")
    for name in observed:
        require_not_negative(as_record(observed[name])[0], "a split into shares")
    stations = list(observed.columns)
    if len(stations) > 1:
        found = table.columns.get_level_values(0)
        if list(found) != list(np.repeat(stations, len(found) // len(stations))):
            raise InputError(f"The columns to split must be the record's stations, in its order: {stations}.")
    periods = step.number(table.index)
    if step == YEAR:
        step, periods = _own_years(coarse, table)
    dates = fine.start(np.arange(*fine.number(step.start(periods[[0, -1]] + [0, 1]))))
    check_memory(len(dates), table.shape[1])

    which = step.number(dates) - periods[0]
    wanted = table.to_numpy()
    # A shape is chosen by its size, so a total must first be put on the record's scale.
    means = wanted / np.bincount(which)[:, None] if how == "sum" else wanted
    means = means.reshape(len(table), len(stations), -1)
    _warn_of_other_scale(means, observed, how)
    values = Shapes.fit(observed, fine, step).split(means, periods, as_generator(seed))
    if how == "sum":
        made = np.add.reduceat(values, np.flatnonzero(np.diff(which, prepend=-1)))
        values *= (wanted / np.where(made > 0, made, 1))[which]
    result = pd.DataFrame(values, dates, table.columns, copy=False)
    result = result.iloc[:, 0].rename(coarse.name) if isinstance(coarse, pd.Series) else result
    result.attrs = {"unit": unit_of(record if how == "sum" else coarse)}
    return result


def _own_years(coarse: Dated, table: pd.DataFrame) -> tuple[Step, np.ndarray]:
    """The years' step and numbers. A date alone cannot say whether it starts its year or lies within it."""
    dates, named = sorted_by_date(coarse).index, YEAR.number(table.index)
    month = table.attrs.get("start_month", 1)
    if isinstance(getattr(coarse.index, "freq", None), pd.offsets.YearBegin) and dates[0].month != 1:
        month = dates[0].month
    if lag := check_count(month, "attrs['start_month']", 1, 12) - 1:
        # Unless it is dated by its first day, a water year is named after its end.
        first_years = named if (dates[0].day, dates[0].month) == (1, month) else named - 1
        return Step(12, "month", lag), first_years
    if lag := months_late(dates, 12):
        raise InputError(
            f"Dates such as {date_text(dates[0])} suggest years that start in {MONTH_NAMES[lag]}. If so, set "
            f".attrs['start_month'] = {lag + 1}. Date calendar years by their 1 January."
        )
    return YEAR, named


def _warn_of_other_scale(means: np.ndarray, observed: pd.DataFrame, how: str) -> None:
    """Over several periods, a tenfold difference is no wet or dry spell, but the wrong ``how`` or unit."""
    ratio = np.mean(means.mean(axis=(0, 2)) / observed.mean().to_numpy())
    if len(means) >= 12 and ratio > 0 and not 0.1 < ratio < 10:
        other = "'mean' for mean flows" if how == "sum" else "'sum' for totals"
        warn(
            f"The values to split are {ratio:.3g} times the record's, so they all borrow its most extreme shapes. "
            f"Give both in one unit, and use how={other}."
        )
