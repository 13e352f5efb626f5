"""Values that a river cannot have, and the one policy for them.

- A code for a gap, such as −999, gets a warning from every method, and is refused by whatever makes traces or
  balances water.
- Other negative values may be real, as in a net inflow or in logarithms. Only a method that cannot take them
  refuses them, in the words of ``require_not_negative``.
- A value far beyond all the others may be a slip or a great flood. It is named, and never removed.
"""

import re
from typing import Any

import numpy as np
import pandas as pd

from ._calendar import date_text
from ._errors import InputError, counted, describe

_GAP_CODE = re.compile(r"-(9{2,}(\.9+)?|9\.9{2,}|7777|8888|32768)")
_MARK_AS_GAPS = "If that is a code for a gap, mark it with record.where(record >= 0)."


def _first(x: Any, chosen: np.ndarray) -> str:
    """The first of the chosen values, and where it stands."""
    values = np.asarray(x, dtype=float)
    place = np.unravel_index(np.argmax(chosen), chosen.shape)
    text = f"{values[place]:.6g}"
    if isinstance(x, pd.Series | pd.DataFrame):
        label = x.index[place[0]]
        text += f" at {date_text(label) if isinstance(label, pd.Timestamp) else label}"
    elif place:
        text += f" at position {place[0]}"
    if isinstance(x, pd.DataFrame) and x.shape[1] > 1:
        text += f" in column {x.columns[place[1]]}"
    return text


def negative_values(x: Any) -> str:
    """A clause that counts the negative values and names the first; "" if there are none."""
    negative = np.asarray(x, dtype=float) < 0
    if not negative.any():
        return ""
    which = "the first " if negative.sum() > 1 else ""
    return f"{describe(x)} has {counted(negative.sum(), 'negative value')}, {which}{_first(x, negative)}"


def require_not_negative(x: Any, method: str, cure: str = "") -> None:
    """Refuse negative values. ``cure`` is what to do instead if they are real."""
    if found := negative_values(x):
        otherwise = f" If such values are real, {cure}." if cure else ""
        raise InputError(f"{found}, which {method} cannot take. {_MARK_AS_GAPS}{otherwise}")


def gap_code(x: Any) -> str:
    """What to say of a code such as −999 that stands well below all the other values; "" if there is none."""
    values = np.asarray(x, dtype=float)
    lowest = np.fmin.reduce(values, axis=None, initial=0)
    if not _GAP_CODE.fullmatch(f"{lowest:.7g}") or np.any((lowest < values) & (values < lowest / 3)):
        return ""
    coded = values == lowest
    return (
        f"{describe(x)} holds {_first(x, coded)} ({counted(coded.sum(), 'time')} in all), which is a code for a "
        f"gap and no measurement. Mark such negative values with record.where(record > {lowest / 2:.0f})."
    )


def require_no_gap_code(x: Any) -> None:
    if found := gap_code(x):
        raise InputError(found)


def stray_values(record: pd.Series) -> str:
    """A clause that names the values which stand far beyond all the rest, or their neighbours; "" if none does."""
    if record.min() < 0:
        return _far_out(record, (record - record.median()).abs(), 3, "times as far out as any other value")
    neighbours = np.maximum(record.shift(1), record.shift(-1))
    spikes = record / neighbours.where(neighbours > 0.1 * record.quantile(0.25))
    return _far_out(record, record, 3, "times any other value") or _far_out(
        record, spikes, 10, "times as sharp a spike as any other"
    )


def _far_out(record: pd.Series, size: pd.Series, least_ratio: float, words: str) -> str:
    """In a tail that falls as a power, i ln(x_i / x_{i+1}) is exponential, with one mean for every rank i.

    A step between ranks is too wide if it passes ``least_ratio``, and is seven times the mean of those below it.
    """
    largest = size[size > 0].nlargest(int(np.clip(size.gt(0).sum() // 4, 8, 50)))
    log_ratios = -np.diff(np.log(largest.to_numpy()))
    steps = np.arange(1, len(largest)) * log_ratios
    for n_stray in range(len(steps) - 6, 0, -1):
        ratio = np.exp(log_ratios[n_stray - 1])
        if ratio > least_ratio and steps[n_stray - 1] > 7 * np.sqrt(n_stray) * steps[n_stray:].mean():
            named = [_first(record, record.index == date) for date in largest.index[: min(n_stray, 3)]]
            more = f" and {n_stray - 3} more" if n_stray > 3 else ""
            return f"{', '.join(named)}{more}, at least {ratio:.0f} {words}"
    return ""
