"""Lengthen or mend a record from a neighbouring gauge."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    as_sample,
    check_choice,
    describe,
    like,
    require_not_negative,
    side_by_side,
    warn,
)
from .._result import Result, Rows

_FEWEST_PAIRS = 10
_WEAK = 0.7


@dataclass(frozen=True, repr=False, eq=False)
class ExtendedRecord(Result):
    """``record`` spans both gauges, and ``filled`` is true wherever its value is an estimate.

    ``slope``, ``intercept`` and ``correlation`` come from the ``n`` shared values, or from their
    logarithms if ``log``. Where both gauges are silent, the gap stays.
    """

    record: pd.Series
    filled: pd.Series
    method: str
    log: bool
    slope: float
    intercept: float
    correlation: float
    n: int
    cautions: tuple[str, ...] = ()

    def _title(self) -> str:
        title = f"Record extended by {'MOVE.1' if self.method == 'move' else 'regression'}"
        return f"{title} in logarithms" if self.log else title

    def _rows(self) -> Rows:
        yield "shared values", self.n
        yield "correlation", self.correlation
        yield "slope", self.slope
        yield "intercept", self.intercept
        yield "filled", f"{self.filled.sum()} of {len(self.filled)} values"
        yield "still missing", self.record.isna().sum()


def extend_record(
    short: pd.Series, neighbour: pd.Series, *, method: str = "move", log: bool = True
) -> ExtendedRecord:
    """Estimate a gauge's missing flows from a neighbour's: ŷ = ȳ + b (x − x̄), fitted where both have values.

    Observed values are never changed. One line serves all seasons, so choose a neighbour with the same
    regime. The estimates follow the neighbour exactly, and so overstate how alike the two rivers are.

    Parameters
    ----------
    method
        "regression" has b = r s_y / s_x. It is the best guess of each value, but its estimates have only r²
        of the variance. "move", maintenance of variance extension (MOVE.1), has b = s_y / s_x and keeps it.
    log
        Fit the logarithms, which cannot take zeros. Without them an estimate below zero is set to zero, with
        a warning.
    """
    check_choice(method, ("move", "regression"), "method")
    target, source = side_by_side(short, neighbour)
    for series in (target, source):
        require_not_negative(series, "a line between two flows")
        if log and (series == 0).any():
            raise InputError(
                f"{describe(series)} has {(series == 0).sum()} zeros, which have no logarithm. Use log=False."
            )
    x, y = (np.log(series.to_numpy()) if log else series.to_numpy() for series in (source, target))
    shared, filled = ~np.isnan(x + y), np.isnan(y) & ~np.isnan(x)
    if shared.sum() < _FEWEST_PAIRS:
        raise InputError(
            f"The gauges have {shared.sum()} values at the same times, and need at least {_FEWEST_PAIRS}. "
            "Choose a neighbour that overlaps for longer."
        )
    for series in (target, source):
        as_sample(series[shared])
    r = float(np.corrcoef(x[shared], y[shared])[0, 1])
    if r <= 0:
        raise InputError(
            f"The gauges correlate by {r:.2f}, so they do not rise together. Choose another neighbour."
        )
    slope = float(y[shared].std() / x[shared].std() * (r if method == "regression" else 1))
    intercept = float(y[shared].mean() - slope * x[shared].mean())
    line = intercept + slope * x[filled]
    estimates = np.exp(line) if log else line

    doubts = []
    if r < _WEAK:
        doubts.append(f"The gauges correlate by only {r:.2f}, so the estimates say little about this river.")
    if negative := np.sum(estimates < 0):
        doubts.append(
            f"{negative} estimates were negative, and were set to zero. That raises the mean a little."
        )
    values = target.to_numpy(copy=True)
    values[filled] = np.maximum(estimates, 0)
    marks = pd.Series(filled, target.index, name="filled")
    return ExtendedRecord(
        like(target, values),
        marks,
        method,
        bool(log),
        slope,
        intercept,
        r,
        int(shared.sum()),
        tuple(map(warn, doubts)),
    )
