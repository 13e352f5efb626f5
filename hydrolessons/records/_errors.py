"""The package's one error and one warning."""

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


def warn(message: str) -> str:
    """Warn at the user's own line, and return the message so that the result can print it too."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, HydroWarning, stacklevel=level)
    return message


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
