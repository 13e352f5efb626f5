"""Answers that are a number, or an array of numbers."""

import numbers
from collections.abc import Set, ValuesView
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ..records import InputError
from ._answers import GENERAL_HINT, Answer, Slips

# Rounding to three significant digits moves a value by at most this fraction.
THREE_DIGITS = 0.005
# Beside the largest value of an array, anything smaller than this fraction is zero but for round-off.
ROUND_OFF = 1e-12


def as_numbers(value: Any) -> np.ndarray | None:
    """``value`` as a plain array without axes of length one, or ``None`` if it is not numbers."""
    if isinstance(value, Set | ValuesView):
        value = list(value)
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        return None
    if array.dtype == object and all(isinstance(item, numbers.Real | Decimal) for item in array.flat):
        array = array.astype(float)
    return array.squeeze() if array.dtype.kind in "biufc" else None


def _describe(array: np.ndarray) -> str:
    if array.ndim > 1:
        return f"a table of shape {array.shape}"
    return "one number" if array.ndim == 0 else f"{array.size} numbers"


class Number(Answer):
    """A number or an array, given as a list, tuple, array, Series or DataFrame.

    Parameters
    ----------
    truth
        The right value. A NaN in it matches a NaN.
    rtol, atol
        An answer may be off by ``atol + rtol * abs(truth)``. By default three significant digits are
        enough, but a truth of integer type (a count, a year) must be met exactly.
    ordered
        False for a set, such as a list of harmonics. Its size is then kept secret.
    slips
        Hint → wrong value.
    hint
        What to say about any other wrong value.
    """

    def __init__(
        self,
        truth: Any,
        *,
        rtol: float | None = None,
        atol: float = 0.0,
        ordered: bool = True,
        slips: Slips | None = None,
        hint: str = GENERAL_HINT,
    ) -> None:
        super().__init__(truth, slips)
        values = as_numbers(truth)
        if values is None:
            raise InputError(f"Number needs numbers, not this {type(truth).__name__}. For text, use Choice.")
        default = 0.0 if values.dtype.kind in "biu" else THREE_DIGITS
        self._truth, self._rtol, self._atol = values, default if rtol is None else rtol, atol
        self._ordered, self._hint = ordered, hint

    def matches(self, answer: Any, target: Any) -> bool:
        """Whether ``answer`` equals ``target`` within this check's tolerance."""
        given, wanted = as_numbers(_in_order_of(answer, target)), as_numbers(target)
        if given is None or wanted is None:
            return False
        if not self._ordered:
            given, wanted = np.sort(given, axis=None), np.sort(wanted, axis=None)
        if given.shape != wanted.shape:
            return False
        largest = np.max(np.abs(wanted * 1.0), where=np.isfinite(wanted), initial=0.0)
        atol = self._atol + ROUND_OFF * largest
        return bool(np.allclose(given, wanted, rtol=self._rtol, atol=atol, equal_nan=True))

    def fault(self, answer: Any) -> str | None:
        given = as_numbers(answer)
        if given is None:
            kind = "text" if isinstance(answer, str) else f"this {type(answer).__name__}"
            return f"The answer should be numbers only, not {kind}."
        if given.dtype == bool and self._truth.dtype != bool:
            return "The answer should be numbers, not True or False."
        if self.matches(answer, self.example):
            return None
        for hint, wrong in self.slips.items():
            if self.matches(answer, wrong):
                return hint
        if self._ordered and given.shape != self._truth.shape:
            return f"You gave {_describe(given)}, but the question asks for {_describe(self._truth)}."
        if np.isnan(given).any() and not np.isnan(self._truth).any():
            return "Your answer holds NaN. Look for a gap in the data, or a division of zero by zero."
        return self._hint


def _in_order_of(answer: Any, target: Any) -> Any:
    """Two Series labelled with the same names, of stations say, are compared name by name."""
    if not (isinstance(answer, pd.Series) and isinstance(target, pd.Series)):
        return answer
    named = target.index.inferred_type == "string" and answer.index.is_unique and target.index.is_unique
    return answer[target.index] if named and set(answer.index) == set(target.index) else answer
