"""Lesson 18: what several rivers gain from one reservoir, as they grow more alike."""

import numpy as np
from matplotlib.figure import Figure

from ..models import ARMA
from ..plots import FITTED, REFERENCE, SYNTHETIC, legend, log_scale
from ..stats._internal import largest_deficit
from ._explorer import Explorer, slider

_MONTHS, _TRACES, _MOST_RIVERS = 360, 200, 8
_LOG_SD, _DEMAND = 0.6, 0.7


def shared_droughts() -> Explorer:
    """The storage that equal rivers need together, as their number and their correlation change."""
    controls = {
        "correlation": slider("cross-correlation", 0.8, 0.0, 1.0, 0.1),
        "rivers": slider("rivers", 3, 1, _MOST_RIVERS),
    }
    return Explorer(_draw, "Widget: the storage that several rivers need together", controls)


def _draw(figure: Figure, correlation: float, rivers: int) -> None:
    z = ARMA([0.5], noise_sd=np.sqrt(0.75)).simulate(_MONTHS, _TRACES * _MOST_RIVERS, seed=18)
    own = z.reshape(_MONTHS, _TRACES, -1)[..., :rivers]
    # Cholesky's method needs a correlation below 1.
    together = own @ np.linalg.cholesky(np.where(np.eye(rivers), 1, min(correlation, 1 - 1e-9))).T
    flows = {
        name: np.exp(_LOG_SD * scores - _LOG_SD**2 / 2)
        for name, scores in {"one river": own[..., :1], "as set": together, "independent": own}.items()
    }
    storages = [np.median(largest_deficit(_DEMAND - x.mean(axis=-1))) for x in flows.values()]

    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    shown = flows["as set"][-60:, 0]
    left.plot(shown, color=SYNTHETIC, lw=0.8, alpha=0.6)[0].set_label("each river")
    left.plot(shown.mean(axis=-1), color="black", label="their mean")
    left.axhline(_DEMAND, color=FITTED, label="demand")
    log_scale(left.yaxis)
    left.set(xlabel="Month", ylabel="Flow / mean flow (–)", ylim=(0.1, 10))
    legend(left)
    bars = right.bar(list(flows), storages, 0.6, color=[REFERENCE, SYNTHETIC, REFERENCE])
    right.bar_label(bars, fmt="%.2f", padding=3)
    right.set(ylabel="Storage (months of total flow)", ylim=(0, 4))
