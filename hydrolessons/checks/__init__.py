"""Self-checks: ``check`` for the student, and the vocabulary in which check files are written."""

from ._answers import Answer, Choice, Judged, Parts
from ._functions import Function
from ._numbers import Number
from ._progress import Progress, progress
from ._runner import CheckResult, check, exercise

__all__ = [
    "Answer",
    "CheckResult",
    "Choice",
    "Function",
    "Judged",
    "Number",
    "Parts",
    "Progress",
    "check",
    "exercise",
    "progress",
]
