"""The first stage: logarithms, or none."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    as_sequence,
    check_number,
    describe,
    like,
    require_not_negative,
    under_labels_of,
    unit_of,
)


@dataclass(frozen=True)
class LogTransform:
    """y = ln(x + shift). A shift lets zeros through, but its size then shapes the low flows.

    Examples
    --------
    >>> logs = hl.models.LogTransform(shift=1).apply(pd.Series([0, np.e - 1]))
    >>> logs.tolist()
    [0.0, 1.0]

    References
    ----------
    Lessons 03 and 07; *Statistical techniques for data analysis*, 4.2.1.
    """

    shift: float = 0.0

    def __post_init__(self) -> None:
        check_number(self.shift, "shift")

    @property
    def _name(self) -> str:
        return f"Logarithms of the values plus {self.shift:.3g}" if self.shift else "Logarithms"

    def apply(self, record: pd.Series) -> pd.Series:
        """The logarithms, with their unit relabelled."""
        series = as_sequence(record, at_least=1, varying=False)
        if not self.shift:
            require_not_negative(series, "a logarithm", "add a shift that lifts them above zero")
        if too_low := (series + self.shift <= 0).sum():
            raise InputError(
                f"{describe(record)} has {too_low} values of {0.0 - self.shift:g} or less, which have no logarithm. "
                "Add a shift, as in LogTransform(shift=0.1 * record.mean())."
            )

        logs = np.log(series + self.shift)
        return under_labels_of(record, like(series, logs, unit=f"ln {unit_of(record) or 'value'}"))

    def undo(self, logs: pd.Series | pd.DataFrame | np.ndarray) -> pd.Series | pd.DataFrame | np.ndarray:
        """exp(y) − shift."""
        values = np.exp(logs) - self.shift
        if isinstance(values, pd.Series | pd.DataFrame):
            values.attrs = {"unit": unit_of(logs).removeprefix("ln ").removesuffix("value")}
        return values
