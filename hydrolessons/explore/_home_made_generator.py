"""Appendix a5: a congruential generator whose constants the student chooses."""

import numpy as np
from matplotlib.figure import Figure

from ..plots import REFERENCE, SYNTHETIC
from ..stats import congruential, cycle_length
from ._explorer import Explorer, slider

_MODULUS = 1024


def home_made_generator() -> Explorer:
    """The histogram, successive pairs and cycle of a congruential generator with a modulus of 1,024."""
    controls = {"multiplier": slider("multiplier a", 5, 2, 130), "increment": slider("increment c", 1, 0, 9)}
    return Explorer(_draw, "Widget: a congruential generator", controls, size=(8, 3.6))


def _draw(figure: Figure, multiplier: int, increment: int) -> None:
    # Two rounds, so that even the longest cycle is seen to repeat.
    numbers = congruential(2 * _MODULUS, 1, multiplier=multiplier, increment=increment, modulus=_MODULUS)
    u = numbers[:_MODULUS] / _MODULUS

    left, right = figure.subplots(1, 2, width_ratios=[5, 4])
    counts, edges = np.histogram(u, 16, (0, 1))
    left.bar(edges[:-1], counts, 0.9 * np.diff(edges), align="edge", color=SYNTHETIC, alpha=0.6)
    left.axhline(_MODULUS / 16, color=REFERENCE, ls="--")
    left.set(xlabel="$u$ (–)", ylabel="Count in the first 1,024 numbers", xlim=(0, 1), ylim=(0, 200))
    left.set_title(f"Cycle of {cycle_length(numbers):,}; tallest bar {counts.max():,}")
    right.plot(u[:-1], u[1:], ".", color=SYNTHETIC, ms=3)
    right.set(xlabel="One number (–)", ylabel="The next (–)", xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    right.set_title("Successive pairs")
