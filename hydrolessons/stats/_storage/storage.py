"""Reservoir storage, for one record or for all traces at once."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...records import InputError
from ...records._internal import Values, as_sequence, as_table, is_dated, to_floats


def as_columns(inflow: Values | pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """One or many series without gaps as a table, and whether it was one."""
    if np.ndim(to_floats(inflow)) != 2:
        return as_sequence(inflow, at_least=1, varying=False, gaps=False).to_frame(), True
    table = as_table(inflow)[0] if is_dated(inflow) else pd.DataFrame(inflow).astype(float)
    if table.empty or np.isnan(table.to_numpy()).any():
        raise InputError(
            "The table is empty or has missing values, and a water balance cannot take gaps. Use a stretch "
            "without gaps, or fill them first."
        )
    return table, False


def per_step(value: ArrayLike, table: pd.DataFrame, name: str) -> np.ndarray:
    """A constant, or one number for each step, as a column."""
    values = to_floats(value)
    if values.shape not in ((), (len(table),)) or np.isnan(values).any():
        raise InputError(
            f"{name} must be one number, or one for each of the {len(table)} steps, without gaps; but it has "
            f"shape {values.shape}."
        )
    return values.reshape(-1, 1)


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
    to get million m³. A table of traces gives a Series with one storage for each.

    Parameters
    ----------
    demand
        In the unit of the inflow: one number, or one for each step.
    repeat
        Pass through the record twice, so that a drought at its end runs on into its start.
    """
    table, single = as_columns(inflow)
    shortfall = per_step(demand, table, "demand") - table.to_numpy()
    if repeat:
        if (shortfall.sum(axis=0) > 1e-12 * np.abs(shortfall).sum(axis=0)).any():
            raise InputError(
                "The demand is above the mean inflow, so no storage could meet it if the record repeated. "
                "Lower the demand, or leave out repeat=True."
            )
        shortfall = np.vstack([shortfall, shortfall])
    return per_column(largest_deficit(shortfall), table, single, "storage")
