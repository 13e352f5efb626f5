"""The default model for months and weeks, at one station or several."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError, season_table
from ...records._internal import DAY, YEAR, Step, warn
from .._model import Decision, Model, Source
from .._screening import screened_stations
from .quantile_table import QuantileTable
from .score_fitting import fit_cross_correlation, fit_station
from .score_process import ScoreProcess


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class NormalScoreModel(Model):
    """Each season keeps its own distribution, and the memory lies in the normal scores.

    z_t = r_τ z_{t−1} + √(1 − r_τ²) (β_τ u_t + √(1 − β_τ²) e_t), where u_t is what the mean of the last
    year's scores adds to z_{t−1}, scaled to variance 1. A score becomes a flow through a table of its
    season's observed quantiles, with an exponential upper tail and the observed mean. Zeros come out in
    their observed share. Several stations are tied together by their noise.

    The tables keep the sample's accidents, and the tail beyond the record is an assumption: for design
    floods use a flood-frequency analysis.

    Attributes
    ----------
    lag_one, long_memory
        r_τ and β_τ, corrected for the record's length: one row a season, one column a station.
    """

    lag_one: pd.DataFrame
    long_memory: pd.DataFrame
    _process: ScoreProcess
    _table: QuantileTable

    _NAME = "Normal-score model"

    @classmethod
    def fit(cls, record: pd.Series | pd.DataFrame) -> "NormalScoreModel":
        """Fit a record, or a table with one column for each station. Values cannot be negative."""
        table, step, decisions, cautions = screened_stations(record)
        if step == DAY:
            raise InputError("This model is for weeks, months or years. For days use model='borrowed_days'.")
        return fit_scores(table, step, Source.of(table, step), decisions, cautions)

    def _simulate(self, dates: pd.DatetimeIndex, n_traces: int, rng: np.random.Generator) -> np.ndarray:
        z = self._process.simulate(len(dates) // len(self.lag_one), n_traces, rng)
        return self._table.to_flows(z).reshape(len(dates), -1)


def fit_scores(
    table: pd.DataFrame,
    step: Step,
    source: Source,
    decisions: tuple[Decision, ...],
    cautions: tuple[str, ...],
) -> NormalScoreModel:
    """Fit stations that have already been screened."""
    seasons = [season_table(table[name]) for name in table]
    years = np.stack(seasons, axis=-1)
    fits = [fit_station(years[..., i]) for i in range(len(seasons))]
    r, beta = np.transpose([(fit.lag_one, fit.long_memory) for fit in fits], (1, 2, 0))
    quantiles = QuantileTable(np.stack([fit.table.flows for fit in fits], axis=1).reshape(r.size, -1))
    cross = fit_cross_correlation(years, quantiles, r, beta) if len(fits) > 1 else np.ones((*r.shape, 1))

    zeros = (table == 0).sum().sum() / table.count().sum()
    reason = "They need no transform, and keep the skew" + (
        f" and the {100 * zeros:.2g} % of zeros." if zeros else "."
    )
    each = "The observed" if step == YEAR else f"Each {seasons[0].columns.name}'s own"
    memory = f"{_span(r)} on the last value" + f", and {_span(beta)} on the last year's mean" * (step != YEAR)
    decisions += (
        Decision("distribution", f"{each} quantiles, with an exponential upper tail", reason),
        Decision(
            "dependence",
            f"Normal scores lean by {memory}",
            "Both are corrected for the record's length, by simulation.",
        ),
    )
    for name, fit in zip(table, fits, strict=True):
        if not 0.85 <= fit.annual_sd_ratio <= 1.15:
            where = f" at {name!r}" * (len(fits) > 1)
            doubt = (
                f"The model cannot match the year-to-year spread{where}: its annual means vary "
                f"{fit.annual_sd_ratio:.2f} times as much as the record's. Check droughts with hl.validate."
            )
            cautions += (warn(doubt),)
    if len(fits) > 1:
        between = cross[:, ~np.eye(len(fits), dtype=bool)]
        reason = "Their noise is correlated so that the stations are as alike as in the record."
        decisions += (
            Decision("stations", f"The scores of {len(fits)} stations correlate by {_span(between)}", reason),
        )
    return NormalScoreModel(
        _source=source,
        decisions=decisions,
        cautions=cautions,
        lag_one=pd.DataFrame(r, seasons[0].columns, table.columns),
        long_memory=pd.DataFrame(beta, seasons[0].columns, table.columns),
        _process=ScoreProcess.build(r, beta, cross),
        _table=quantiles,
    )


def _span(values: np.ndarray) -> str:
    return " to ".join(
        dict.fromkeys(f"{round(value, 2) + 0.0:.2f}" for value in (values.min(), values.max()))
    )
