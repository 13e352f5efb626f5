"""Lesson 03: harmonics fitted to a river's first years, and judged on the years after."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure

from ..plots import FITTED, OBSERVED, REFERENCE, legend, season_axis
from ..records import aggregate, load, season_table
from ..stats import fourier
from ._explorer import Explorer, choice, slider


def harmonic_fit() -> Explorer:
    """How well some harmonics of the weekly mean log flow fit the years used, and the years held back."""
    controls = {
        "harmonics": slider("harmonics", 1, 0, 26),
        "years": slider("years fitted", 5, 2, 20),
        "river": choice("river", {"Flat Brook": "flat_brook", "Baskatong": "baskatong"}),
    }
    return Explorer(_draw, "Widget: too few harmonics, and too many", controls)


@cache
def _weekly_logs(river: str) -> np.ndarray:
    weekly = aggregate(load(river).squeeze(), "week")
    return np.log(season_table(weekly / weekly.mean()).to_numpy())


def _draw(figure: Figure, harmonics: int, years: int, river: str) -> None:
    used, held_back = np.split(_weekly_logs(river), [years])
    means, weeks = used.mean(axis=0), np.arange(1, 53)
    series = fourier(means)
    curves = np.array([series.curve(count) for count in range(27)])
    errors = np.sqrt(((held_back - curves[:, None]) ** 2).mean(axis=(1, 2)))
    excess = 100 * (errors / errors.min() - 1)

    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    left.plot(weeks, means, "o", color=OBSERVED, ms=3, label="years fitted")
    left.plot(weeks, held_back.mean(axis=0), color=REFERENCE, ls="--", label="later years")
    left.plot(weeks, curves[harmonics], color=FITTED, label="harmonics")
    left.set(ylabel="Mean of ln(flow / mean flow) (–)", ylim=(-2.4, 1.7))
    season_axis(left, 52)
    legend(left)
    right.plot(excess, ".-", color=REFERENCE, lw=1)
    right.plot(harmonics, excess[harmonics], "D", color=FITTED, ms=7)
    right.set_yscale("symlog", linthresh=1)
    right.set_yticks([0, 1, 3, 10, 30, 100], ["0", "1", "3", "10", "30", "100"])
    right.set(xlabel="Harmonics kept", ylabel="Error above the least (%)", ylim=(-0.15, 100))
    right.set_title(f"In the later years, {errors.argmin()} would be best")
