"""Values that a river cannot have, and the one policy for them.

- A code for a gap, such as −999, is refused by every method. Only ``plots.record`` draws it.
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

_NEGATIVE_CODE = re.compile(r"-(9{2,}(\.9+)?|9\.9{2,}|7{3,}|8{3,}|32768)")
_POSITIVE_CODE = re.compile(r"9{4,}(\.9+)?|999\.9+")
_MARK_AS_GAPS = "If that is a code for a gap, mark it with record.where(record >= 0)."


def _first(x: Any, chosen: np.ndarray) -> str:
    """The first of the chosen values, and where it stands."""
    place = np.unravel_index(np.argmax(chosen), chosen.shape)
    text = f"{float(np.asarray(x)[place]):.6g}"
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


def has_lone_negatives(values: np.ndarray) -> bool:
    """Whether the negative values are at most three different numbers among many, as codes and slips are."""
    negative = values < 0
    return bool(0 < len(np.unique(values[negative])) <= 3 and np.sum(values >= 0) >= 20)


def _gap_code(values: np.ndarray) -> float | None:
    """A customary code that stands well apart from the other values; or one in disguise, after a change of unit."""
    lowest, highest = (end.reduce(values, axis=None, initial=0) for end in (np.fmin, np.fmax))
    if _NEGATIVE_CODE.fullmatch(f"{lowest:.7g}"):
        near = np.unique(values[values < lowest / 3])
        if all(_NEGATIVE_CODE.fullmatch(f"{value:.7g}") for value in near):
            return float(lowest)
    if lowest < -10 * highest < 0 and has_lone_negatives(values):
        return float(lowest)
    if _POSITIVE_CODE.fullmatch(f"{highest:.7g}") and np.unique(values[values > highest / 3]).size == 1:
        return float(highest) if np.sum(values < highest) >= 5 else None
    return None


def require_no_gap_code(x: Any, values: np.ndarray) -> None:
    """``values`` are those of ``x``, as floats."""
    code = _gap_code(values)
    if code is None:
        return
    coded = values == code
    cure = f"Mark such values with record.where(record < {code:.7g})."
    if code < 0:
        cure = f"Mark such negative values with record.where(record > {values[values < code / 3].max() / 2:.3g})."
    raise InputError(
        f"{describe(x)} holds {_first(x, coded)} ({counted(coded.sum(), 'time')} in all), which is a code for a "
        f"gap and no measurement. {cure}"
    )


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
