"""Lesson 00: one reservoir, run through the record and through histories that might have been."""

from functools import cache

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..models import fit
from ..plots import FITTED, OBSERVED, SYNTHETIC
from ..records import aggregate, load
from ..stats import sequent_peak
from ._explorer import Explorer, slider

_MONTH = 2.63  # million m³ in a month of 1 m³/s


def other_histories() -> Explorer:
    """Whether a reservoir on Flat Brook runs dry, as its size, the demand and the history change."""
    controls = {
        "storage": slider("size (million m³)", 16, 4, 36),
        "percent": slider("demand (% of mean)", 40, 20, 50, 5),
        "history": slider("history (0 is real)", 0, 0, 30),
    }
    return Explorer(_draw, "Widget: one reservoir in many histories", controls)


@cache
def _histories() -> tuple[pd.Series, pd.DataFrame]:
    flow = aggregate(load("flat_brook").squeeze(), "month")
    return flow, fit(flow, model="structural").generate(n_years=80, n_traces=1000, seed=1)


@cache
def _needed(demand: float) -> np.ndarray:
    return _MONTH * sequent_peak(_histories()[1], demand).to_numpy()


def _draw(figure: Figure, storage: int, percent: int, history: int) -> None:
    flow, traces = _histories()
    demand = percent / 100 * flow.mean()
    levels = [float(storage)]
    for inflow in traces.iloc[:, history - 1] if history else flow:
        levels.append(min(storage, max(0, levels[-1] + _MONTH * (inflow - demand))))
    water, years = np.array(levels), np.arange(len(levels)) / 12
    dry = water == 0

    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    left.plot(years, water, color=SYNTHETIC if history else OBSERVED, lw=0.9)
    left.plot(years[dry], water[dry], "X", color=FITTED, ms=8)
    left.set(xlabel="Years since it was built", ylabel="Water in store (million m³)", ylim=(-1, 37))
    outcome = f"dry in {dry.sum()} of {len(flow)} months" if dry.any() else "never dry"
    left.set_title(f"{f'History {history}' if history else 'The record'}: {outcome}")

    sizes, needed = np.linspace(0, 37, 149), _needed(demand)
    survived = 100 * np.mean(needed <= storage)
    right.plot(sizes, 100 * np.mean(needed <= sizes[:, None], axis=1), color=SYNTHETIC)
    right.plot(storage, survived, "o", color=FITTED, ms=8)
    right.set(xlabel="Size (million m³)", ylabel="Histories survived (%)", xlim=(0, 37), ylim=(-4, 104))
    right.set_title(f"It survives {survived:.1f} %")
