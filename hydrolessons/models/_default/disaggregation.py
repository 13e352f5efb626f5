"""Split years into months, or months into days, with shapes borrowed from the record."""

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    DAY,
    MONTH,
    YEAR,
    Dated,
    Seed,
    as_generator,
    as_record,
    as_table,
    check_choice,
    unit_of,
)
from .._model import check_memory
from .._screening import require_not_negative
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
        A series or a table of traces, by calendar year or by month. For several stations its columns are
        the record's stations, or (station, trace) pairs; all stations then borrow from the same dates.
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
    if not (table.to_numpy() >= 0).all():
        raise InputError(
            "The values to split must have no gaps and cannot be negative. Leave those periods out."
        )
    for name in observed:
        require_not_negative(as_record(observed[name])[0])
    stations = list(observed.columns)
    if len(stations) > 1:
        found = table.columns.get_level_values(0)
        if list(found) != list(np.repeat(stations, len(found) // len(stations))):
            raise InputError(f"The columns to split must be the record's stations, in its order: {stations}.")
    periods = step.number(table.index)
    dates = fine.start(np.arange(*fine.number(step.start(periods[[0, -1]] + [0, 1]))))
    check_memory(len(dates), table.shape[1])
    means = table.to_numpy().reshape(len(table), len(stations), -1)
    values = Shapes.fit(observed, fine, step).split(means, periods, as_generator(seed))
    if how == "sum":
        which = step.number(dates) - periods[0]
        made = np.add.reduceat(values, np.flatnonzero(np.diff(which, prepend=-1)))
        values *= (table.to_numpy() / np.where(made > 0, made, 1))[which]
    result = pd.DataFrame(values, dates, table.columns, copy=False)
    result = result.iloc[:, 0].rename(coarse.name) if isinstance(coarse, pd.Series) else result
    result.attrs = {"unit": unit_of(record if how == "sum" else coarse)}
    return result
