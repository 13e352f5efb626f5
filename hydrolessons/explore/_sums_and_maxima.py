"""Appendix a1: the shapes towards which sums and maxima tend."""

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from ..plots import FITTED, REFERENCE, SYNTHETIC, legend
from ._explorer import Explorer, choice, slider

_SAMPLES = 5000
_PARENTS = {"exponential": stats.expon(), "uniform": stats.uniform(), "lognormal": stats.lognorm(1)}
_GUMBEL_SCALE = np.sqrt(6) / np.pi  # for a standard deviation of 1


def sums_and_maxima() -> Explorer:
    """The sum and the largest of n independent values, beside the normal and Gumbel densities."""
    controls = {"parent": choice("each value is", _PARENTS.keys()), "n": slider("values n", 3, 1, 200)}
    return Explorer(_draw, "Widget: the sum and the largest of n values", controls)


def _draw(figure: Figure, parent: str, n: int) -> None:
    values = _PARENTS[parent].rvs((n, _SAMPLES), random_state=np.random.default_rng(1))
    gumbel = stats.gumbel_r(-np.euler_gamma * _GUMBEL_SCALE, _GUMBEL_SCALE)
    panels = [("Sum", values.sum(axis=0), stats.norm()), ("Largest", values.max(axis=0), gumbel)]
    edges, z = np.linspace(-4, 5, 46), np.linspace(-4, 5, 200)
    axes = figure.subplots(1, 2, sharey=True)
    for ax, (name, sample, limit), label in zip(axes, panels, ["normal", "Gumbel"], strict=True):
        counts = np.histogram(stats.zscore(sample), edges)[0]
        ax.stairs(counts / (_SAMPLES * np.diff(edges)), edges, fill=True, color=SYNTHETIC, alpha=0.5)
        ax.plot(z, limit.pdf(z), color=FITTED, label=f"{label}, skew {limit.stats('s'):.2f}")
        ax.text(
            0.98, 0.92, f"skew {stats.skew(sample):.2f}", color=REFERENCE, ha="right", transform=ax.transAxes
        )
        ax.set(
            title=f"{name} of {n}", xlabel="Standard deviations from the mean", xlim=(-4, 5), ylim=(0, 1.15)
        )
        legend(ax)
    axes[0].set_ylabel("Probability density")
