"""Records and traces through time, and their duration curves."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .. import stats
from ..records._internal import (
    Values,
    as_record,
    as_sequence,
    as_table,
    check_count,
    decimal_years,
    has_time,
    is_dated,
    require_same_step,
)
from ._style import OBSERVED, SYNTHETIC, axes, legend, log_scale, styled, value_label, whole_ticks


@styled
def record(x: Values, *, ax: Axes | None = None, label: str | None = None, color: str = OBSERVED) -> Axes:
    """A series against time, broken at its gaps. The x axis holds plain years, such as 1965.5.

    ``label`` names the y axis, here and in every plot; pass it if arithmetic has changed the unit.
    """
    series, ax = as_sequence(x, at_least=1, varying=False, codes=True), axes(ax)
    time = decimal_years(series.index) if is_dated(series) else series.index.to_numpy()
    short = len(series) <= 150
    ax.plot(time, series, color=color, lw=1.2 if short else 0.7, marker="." if short else None)
    alone = (series.notna() & series.shift(1).isna() & series.shift(-1).isna()).to_numpy()
    ax.plot(time[alone], series[alone], ".", color=color, ms=2)  # a line would not show these
    ax.set(xlabel="Year" if has_time(series) else "Step", ylabel=value_label(x, label))
    whole_ticks(ax.xaxis)
    return ax


@styled
def traces(traces: pd.DataFrame, *, n: int = 3, ax: Axes | None = None, label: str | None = None) -> Axes:
    """The first ``n`` traces, over the band that holds 90 % of all of them if there are at least 20."""
    table, ax = as_table(traces)[0], axes(ax)
    time, values = decimal_years(table.index), table.to_numpy()
    if values.shape[1] >= 20:
        low, high = np.quantile(values, [0.05, 0.95], axis=1)
        ax.fill_between(time, low, high, color=SYNTHETIC, alpha=0.18, lw=0, label="90 % of traces")
    lines = ax.plot(time, values[:, : check_count(n, "n")], color=SYNTHETIC, lw=0.8)
    lines[0].set_label("single traces" if len(lines) > 1 else "one trace")
    ax.set(xlabel="Synthetic year", ylabel=value_label(traces, label))
    whole_ticks(ax.xaxis)
    legend(ax)
    return ax


@styled
def flow_duration(
    x: Values, traces: pd.DataFrame | None = None, *, ax: Axes | None = None, label: str | None = None
) -> Axes:
    """The flow-duration curve, over the band that holds 90 % of the traces' curves.

    The scale is logarithmic unless the record has zeros.
    """
    curve, ax = stats.flow_duration(x), axes(ax)
    if traces is not None:
        exceedance = np.linspace(curve.index[0], curve.index[-1], 200)
        table, step = as_table(traces)
        if has_time(x):
            require_same_step(as_record(x, varying=False)[1], step, "The record", "the traces")
        curves = np.nanquantile(table.to_numpy(), 1 - exceedance, axis=0, method="weibull")
        low, high = np.quantile(curves, [0.05, 0.95], axis=1)
        ax.fill_between(100 * exceedance, low, high, color=SYNTHETIC, alpha=0.3, lw=0, label="90 % of traces")
    ax.plot(100 * curve.index, curve, color=OBSERVED, label="record")
    ax.set(xlabel="Share of time equalled or exceeded (%)", ylabel=value_label(x, label), xlim=(-1, 101))
    if curve.min() > 0:
        log_scale(ax.yaxis)
    if traces is not None:
        legend(ax)
    return ax
