"""Answers that are a function, tried on inputs that the student has not seen."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from ..records import InputError
from ._answers import Answer, Choice, Slips, watched
from ._numbers import Number

_HINT = "Your function runs, but gives the wrong result on a new input. Try it on a case worked by hand."


class Function(Answer):
    """A function that must agree with ``reference`` on every case.

    Parameters
    ----------
    reference
        A right function. It may return numbers, text, a bool, or a tuple or dict of those.
    cases
        A tuple of arguments for each call. Every call gets its own copy.
    rtol, atol
        The tolerance on each result, as for `Number`. It is tighter, because a function need not round.
    slips
        Hint → wrong function.
    hint
        What to say about any other wrong result.
    """

    def __init__(
        self,
        reference: Callable[..., Any],
        cases: Iterable[tuple[Any, ...]],
        *,
        rtol: float = 1e-4,
        atol: float = 0.0,
        slips: Slips | None = None,
        hint: str = _HINT,
    ) -> None:
        super().__init__(reference, slips)
        self._cases = list(cases)
        if not self._cases or not all(isinstance(case, tuple) for case in self._cases):
            raise InputError("Function needs cases, each a tuple of arguments: cases=[(x,), (y,)].")
        self._rtol, self._atol, self._hint = rtol, atol, hint
        self._truth = self._results(reference)

    def _results(self, function: Callable[..., Any]) -> list[Any]:
        return [function(*deepcopy(case)) for case in self._cases]

    def _difference(self, given: Any, wanted: Any) -> str | None:
        if isinstance(wanted, dict):
            if not isinstance(given, Mapping) or set(given) != set(wanted):
                return f"Your function should return a dict with the keys {', '.join(map(repr, wanted))}."
            return self._first_difference([given[key] for key in wanted], wanted.values())
        if isinstance(wanted, tuple):
            if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != len(wanted):
                return f"Your function should return {len(wanted)} results, in the question's order."
            return self._first_difference(given, wanted)
        if isinstance(wanted, str | bool | np.bool_):
            return None if Choice(wanted).fault(given) is None else self._hint  # type: ignore[arg-type]
        return Number(wanted, rtol=self._rtol, atol=self._atol, hint=self._hint).fault(given)

    def _first_difference(self, given: Iterable[Any], wanted: Iterable[Any]) -> str | None:
        return next(filter(None, map(self._difference, given, wanted)), None)

    def fault(self, answer: Any) -> str | None:
        if not callable(answer):
            return "Give the function itself: its name, without brackets."
        results = self._results(watched(answer))
        difference = self._first_difference(results, self._truth)
        if difference is None:
            return None
        for hint, wrong in self.slips.items():
            if self._first_difference(results, self._results(wrong)) is None:
                return hint
        return difference
