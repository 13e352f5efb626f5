"""Lesson 14: what the two transition probabilities do to spells and to years."""

import numpy as np
from matplotlib.figure import Figure

from ..models._internal import wet_days
from ..plots import REFERENCE, SYNTHETIC, legend
from ._explorer import Explorer, slider

_YEARS = 1000


def wet_and_dry() -> Explorer:
    """Wet days from a two-state chain, beside independent days that are wet equally often."""
    controls = {
        "p01": slider("wet after dry", 0.16, 0.02, 0.9, 0.02),
        "p11": slider("wet after wet", 0.44, 0.02, 0.9, 0.02),
    }
    return Explorer(_draw, "Widget: spells and years from a two-state chain", controls)


def _draw(figure: Figure, p01: float, p11: float) -> None:
    share = p01 / (1 - p11 + p01)
    u = np.random.default_rng(14).random((400, _YEARS))
    wet = wet_days(np.full(400, p01), np.full(400, p11), u)[-365:]
    counts, independent = wet.sum(axis=0), (u[-365:] < share).sum(axis=0)

    left, right = figure.subplots(1, 2)
    left.imshow(
        wet[:120, :20].T,
        cmap="Greens",
        vmin=0,
        vmax=1.3,
        aspect="auto",
        interpolation="none",
        extent=(0, 120, 0, 20),
    )
    left.set(xlabel="Day (wet days are dark)", ylabel="Trace", yticks=[0, 10, 20])
    left.set_title(f"{100 * share:.0f} % wet; dry spells last {1 / p01:.1f} days")
    left.grid(False)
    bins = np.arange(-90, 91, 5).tolist()
    right.hist(counts - 365 * share, bins, color=SYNTHETIC, label=f"chain, sd {counts.std():.1f}")
    right.hist(
        independent - 365 * share,
        bins,
        histtype="step",
        color=REFERENCE,
        lw=1.5,
        label=f"independent, sd {independent.std():.1f}",
    )
    right.set(xlabel="Wet days in a year, less their mean", ylabel=f"Years, of {_YEARS}", ylim=(0, 650))
    legend(right)
