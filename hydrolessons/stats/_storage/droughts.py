"""Droughts as runs below a threshold, and low flows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...records import aggregate
from ...records._internal import Dated, Values, as_table, check_count
from .storage import as_columns, per_step


@dataclass(frozen=True)
class Runs:
    """Every unbroken run of positive shortfall in a time × series array: one entry for each run."""

    column: np.ndarray
    start: np.ndarray
    length: np.ndarray
    deficit: np.ndarray


def find_runs(shortfall: np.ndarray) -> Runs:
    # The columns go end to end, each after a step without shortfall, so that no run spans two.
    padded = np.pad(np.where(shortfall > 0, shortfall, 0).T, ((0, 0), (1, 1)))
    flat = padded.ravel()
    edges = np.flatnonzero(np.diff(flat > 0)) + 1
    first, end = edges[::2], edges[1::2]
    column, start = np.divmod(first, padded.shape[1])
    return Runs(column, start - 1, end - first, np.add.reduceat(flat, first) if len(first) else np.empty(0))


def drought_runs(flow: Values | pd.DataFrame, threshold: ArrayLike) -> pd.DataFrame:
    """Every unbroken run of flow below the threshold, one row each.

    The columns are ``start``, ``length`` in steps, ``deficit`` (the summed shortfall, in flow × steps),
    ``intensity`` (deficit / length) and ``cut``, true where the run touches an end of the record and so
    may have been longer. A table of traces adds ``trace``. The threshold is one number, or one for each step.
    """
    table, single = as_columns(flow)
    runs = find_runs(per_step(threshold, table, "threshold") - table.to_numpy())
    found = pd.DataFrame(
        {
            "trace": table.columns.to_flat_index()[runs.column],
            "start": table.index[runs.start],
            "length": runs.length,
            "deficit": runs.deficit,
            "intensity": runs.deficit / runs.length,
            "cut": (runs.start == 0) | (runs.start + runs.length == len(table)),
        }
    )
    return found.drop(columns="trace") if single else found


def low_flows(flow: Dated, window: int = 7, *, start_month: int = 4) -> Dated:
    """Each year's lowest mean over ``window`` steps: for days, the 7-day low flow.

    The year starts in April by default, so that a northern summer's drought is not cut in two, and is
    named for the year in which it ends. A window counts in the year of its last step, and a year in
    which any window lacks a value is NaN.
    """
    table, _ = as_table(flow)
    means = table.rolling(check_count(window, "window", 1, len(table))).mean()
    means.attrs = dict(table.attrs)
    lows = aggregate(means, "year", "min", start_month=start_month)
    return lows.iloc[:, 0].rename(flow.name) if isinstance(flow, pd.Series) else lows
