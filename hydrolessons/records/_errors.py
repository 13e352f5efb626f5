"""The package's one error and one warning, and the words that their messages share."""

import difflib
import inspect
import warnings
from collections.abc import Iterable
from pathlib import Path

_PACKAGE = str(Path(__file__).parents[1])


class InputError(ValueError):
    """Input that a method cannot take. The message names the cause and the cure."""


class HydroWarning(UserWarning):
    """A result was computed, but an assumption behind it plainly fails."""


class Caution(str):
    """A reason to trust a result less. Its ``kind``, such as "gaps", tells the report where it belongs."""

    kind: str

    def __new__(cls, text: str, kind: str = "") -> "Caution":
        caution = super().__new__(cls, text)
        caution.kind = kind or getattr(text, "kind", "")
        return caution


def warn(message: str, kind: str = "") -> Caution:
    """Warn at the user's own line, and return the caution, which the result must then carry.

    A notebook may have silenced warnings, so a caution that is only warned is lost.
    """
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(str(message), HydroWarning, stacklevel=level)
    return Caution(message, kind)


def check_choice(value: object, choices: Iterable[str], name: str) -> str:
    """Return ``value`` if it is one of ``choices``, and list them if not."""
    options = list(choices)
    if isinstance(value, str) and value in options:
        return value
    close = difflib.get_close_matches(str(value), options, n=1)
    guess = f" Did you mean {close[0]!r}?" if close else ""
    raise InputError(f"Unknown {name} {value!r}.{guess} Choose from: {', '.join(options)}.")


def counted(n: int, noun: str) -> str:
    """A count with its noun, for a message: "1 value", "3 values"."""
    return f"{n} {noun}" if n == 1 else f"{n} {noun}s"


def from_to(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"


def describe(x: object) -> str:
    """How a message refers to ``x``."""
    if getattr(x, "ndim", 1) == 2:
        return "The table"
    name = getattr(x, "name", None)
    return f"The series {name!r}" if isinstance(name, str) else "The series"
