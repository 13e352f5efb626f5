"""Reservoir storage, for one record or for all traces at once."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...records import InputError
from ...records._internal import (
    Values,
    as_sequence,
    as_table,
    cure_for_gaps,
    evenly_spaced,
    for_each_step,
    has_lone_negatives,
    is_dated,
    negative_values,
    require_no_gap_code,
    to_floats,
    warn,
)


def as_columns(inflow: Values | pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """One or many series without gaps as a table in order of time, and whether it was one."""
    values = to_floats(inflow)
    require_no_gap_code(inflow, values)
    if values.ndim == 1 and has_lone_negatives(values) and np.nanmin(values) < -np.nanmean(values):
        warn(
            f"{negative_values(inflow)}, which counts as a loss of water. If that is a code for a gap, mark it with "
            "record.where(record >= 0)."
        )
    if values.ndim != 2:
        return as_sequence(inflow, at_least=1, varying=False, gaps=False).to_frame(), True
    table = as_table(inflow)[0] if is_dated(inflow) else evenly_spaced(pd.DataFrame(inflow).astype(float))
    if table.empty:
        raise InputError(
            "The table is empty. If you took a slice, check that its dates lie within the record."
        )
    gaps = np.isnan(table.to_numpy())
    if gaps.any():
        cure = cure_for_gaps(table.iloc[:, gaps.sum(axis=0).argmax()])
        raise InputError(
            f"The table has {gaps.sum()} missing values, and a water balance cannot take gaps. {cure}"
        )
    return table, False


def per_column(values: np.ndarray, table: pd.DataFrame, single: bool, name: str) -> Any:
    return float(values[0]) if single else pd.Series(values, table.columns, name=name)


def largest_deficit(shortfall: np.ndarray) -> np.ndarray:
    """The peak of K_t = max(0, K_{t−1} + shortfall_t), which is the running total's rise above its lowest point."""
    total = np.cumsum(shortfall, axis=0)
    total -= np.minimum(np.minimum.accumulate(total, axis=0), 0)
    return total.max(axis=0)


def sequent_peak(inflow: Values | pd.DataFrame, demand: ArrayLike, *, repeat: bool = False) -> Any:
    """The smallest storage that meets the demand throughout, in flow × steps.

    The deficit K_t = max(0, K_{t−1} + demand − inflow_t) starts at zero, a full reservoir, and its
    peak is the storage. All steps count as equally long. For monthly flows in m³/s, multiply by 2.63
    to get million m³.

    Parameters
    ----------
    demand
        In the unit of the inflow: one number; twelve, from January; a dated Series, which is matched by date;
        or plain values, one for each step.
    repeat
        Pass through the record twice, so that a drought at its end runs on into its start.

    Returns
    -------
    float or Series
        The storage; for a table of traces, one for each.

    Examples
    --------
    The method is this loop, which the function takes for all steps and traces at once.

    >>> inflows, demand = [6, 2, 1, 5, 1, 2, 8, 7], 4
    >>> deficit = storage = 0
    >>> for inflow in inflows:
    ...     deficit = max(0, deficit + demand - inflow)
    ...     storage = max(storage, deficit)
    >>> storage
    9
    >>> hl.stats.sequent_peak(inflows, demand)
    9.0

    References
    ----------
    Lessons 00 and 19.
    """
    table, single = as_columns(inflow)
    shortfall = for_each_step(demand, table, inflow, "demand") - table.to_numpy()
    if repeat:
        if (shortfall.sum(axis=0) > 1e-12 * np.abs(shortfall).sum(axis=0)).any():
            raise InputError(
                "The demand is above the mean inflow, so no storage could meet it if the record repeated. "
                "Lower the demand, or leave out repeat=True."
            )
        shortfall = np.vstack([shortfall, shortfall])

    # The docstring's loop, for all steps at once: the deficit is how far the running total of the shortfall
    # stands above its lowest point so far, where the reservoir was last full.
    running_total = np.cumsum(shortfall, axis=0)
    last_full = np.minimum(np.minimum.accumulate(running_total, axis=0), 0)
    deficit = running_total - last_full
    storage = deficit.max(axis=0)
    return per_column(storage, table, single, "storage")
