"""Appendix a4: what one point can do to a line and to three correlations."""

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from ..plots import FITTED, OBSERVED, REFERENCE, legend
from ..records import aggregate, load
from ._explorer import Explorer, slider

_MEASURES = {"Pearson": stats.pearsonr, "Spearman": stats.spearmanr, "Kendall": stats.kendalltau}


def stray_point() -> Explorer:
    """Leaf River's annual runoff against its rain, with one more year to place where you like."""
    years = aggregate(load("leaf_river"), "year", "sum", start_month=10).dropna()
    x, y = years["precip_mm"].to_numpy(), years["runoff_mm"].to_numpy()
    controls = {
        "rain": slider("its rain (mm)", 1450, 500, 4000, 50),
        "runoff": slider("its runoff (mm)", 1200, 0, 2500, 50),
    }
    return Explorer(
        lambda figure, rain, runoff: _draw(figure, x, y, rain, runoff), "Widget: one stray point", controls
    )


def _draw(figure: Figure, x: np.ndarray, y: np.ndarray, rain: int, runoff: int) -> None:
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    left.plot(x, y, "o", color=OBSERVED)
    left.plot(rain, runoff, "D", color=FITTED, ms=7)
    ends, places = np.array([400, 4100]), np.arange(len(_MEASURES))
    samples = [
        ("without", x, y, REFERENCE, -0.2),
        ("with", np.append(x, rain), np.append(y, runoff), FITTED, 0.2),
    ]
    for name, xs, ys, color, shift in samples:
        line = stats.linregress(xs, ys)
        label = f"{name}: slope {line.slope:.2f}"
        left.plot(
            ends, line.intercept + line.slope * ends, "--" if shift < 0 else "-", color=color, label=label
        )
        correlations = [measure(xs, ys).statistic for measure in _MEASURES.values()]
        right.bar_label(right.bar(places + shift, correlations, 0.4, color=color), fmt="%.2f", fontsize=9)
    left.set(xlabel="Rain (mm)", ylabel="Runoff (mm)", xlim=ends, ylim=(-100, 2600))
    legend(left)
    right.set_xticks(places, list(_MEASURES))
    right.set(ylabel="Correlation (–)", ylim=(-0.4, 1.1))
