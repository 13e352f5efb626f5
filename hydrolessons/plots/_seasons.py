"""The seasonal cycle, and its harmonics."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..models import Seasons
from ..records._internal import as_record, as_table, check_choice, check_count, require_same_step
from ..stats import FourierSeries, HarmonicTest
from ..stats._internal import years_by_season
from ._style import FITTED, OBSERVED, SYNTHETIC, axes, legend, styled, value_label, whole_ticks


def season_axis(ax: Axes, per_year: int = 12) -> None:
    """Label an x axis that holds the seasons 1 to ``per_year`` with the months' initials."""
    if per_year < 12:
        ax.set(xticks=range(1, per_year + 1), xlabel="Season")
    else:
        ax.set_xticks(0.5 + (np.arange(12) + 0.5) * per_year / 12, list("JFMAMJJASOND"))
        ax.set_xlabel("Month")


@styled
def seasons(
    record: pd.Series,
    fitted: Seasons | None = None,
    *,
    of: str = "mean",
    traces: pd.DataFrame | None = None,
    ax: Axes | None = None,
    label: str | None = None,
) -> Axes:
    """Each season's "mean" or "sd", with a ``fitted`` curve or the band that holds 90 % of ``traces``."""
    statistic = {"mean": "mean", "sd": "std"}[check_choice(of, ("mean", "sd"), "statistic")]
    observed, ax = years_by_season(record, at_least=2, allow_closed=True).agg(statistic), axes(ax)
    if traces is not None:
        table, step = as_table(traces)
        require_same_step(as_record(record)[1], step, "The record", "the traces")
        low, high = (
            table.groupby(step.season(table.index)).agg(statistic).quantile([0.05, 0.95], axis=1).to_numpy()
        )
        ax.fill_between(
            range(1, len(low) + 1), low, high, color=SYNTHETIC, alpha=0.3, lw=0, label="90 % of traces"
        )
    ax.plot(observed, "o", color=OBSERVED, ms=5 if len(observed) <= 26 else 2, label="record", zorder=3)
    if fitted is not None:
        ax.plot(getattr(fitted, of), color=FITTED, label="fitted", zorder=4 if len(observed) > 26 else 2)
    quantity = value_label(record)
    ax.set_ylabel(label or f"{'Mean' if of == 'mean' else 'Sd of'} {quantity[0].lower()}{quantity[1:]}")
    season_axis(ax, len(observed))
    if fitted is not None or traces is not None:
        legend(ax)
    return ax


@styled
def harmonics(result: FourierSeries | HarmonicTest, *, highest: int = 20, ax: Axes | None = None) -> Axes:
    """The line spectrum: each harmonic's share of the variance, with the significant ones marked."""
    tested = isinstance(result, HarmonicTest)
    series = result.series if isinstance(result, HarmonicTest) else result
    share, ax = 100 * series.share.iloc[: check_count(highest, "highest")], axes(ax)
    kept = share.index.isin(result.harmonics if isinstance(result, HarmonicTest) else [])
    for part, color, name in (
        (share[kept], FITTED, "significant"),
        (share[~kept], OBSERVED, "not significant"),
    ):
        if len(part):
            ax.vlines(part.index, 0, part, color=color, lw=2)
            ax.plot(part, "o" if color == OBSERVED else "D", color=color, label=name, clip_on=False)
    ax.set(
        xlabel="Harmonic $j$",
        ylabel="Share of the variance (%)",
        xlim=(0.5, len(share) + 0.5),
        ylim=(0, None),
    )
    whole_ticks(ax.xaxis)
    if tested:
        legend(ax)
    return ax
