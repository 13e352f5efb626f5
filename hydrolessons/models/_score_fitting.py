"""Estimate the default model, and correct its estimates by simulation.

Correlations from a short record are too small, and ties at zero shrink them further. So records as long
as the real one, with its gaps, are simulated and measured as it was, and each parameter is moved by what
they miss. Arrays are year × season × series, where the series are stations or simulated records.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..stats._ranks import rank_shares
from ._quantile_table import QuantileTable
from ._score_process import ScoreProcess

_SIMULATED_VALUES = 150_000
_ROUNDS = 5
_STRONGEST = 0.998
# The record's sd and annual sd are uncertain by more than this, so a smaller miss is left alone.
_SD_SLACK, _ANNUAL_SD_SLACK = 0.02, 0.05


class StationFit(NamedTuple):
    table: QuantileTable
    lag_one: np.ndarray
    long_memory: np.ndarray


def _correlation(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Along the years, over complete pairs; NaN if there are under four, or if either side is constant."""
    both = np.isfinite(a + b)
    n = both.sum(axis=0)
    a, b = (np.where(both, x - np.where(both, x, 0).sum(axis=0) / np.maximum(n, 1), 0) for x in (a, b))
    scale = np.sqrt((a * a).sum(axis=0) * (b * b).sum(axis=0))
    return (a * b).sum(axis=0) / np.where((scale > 1e-12) & (n > 3), scale, np.nan)


def _previous(x: np.ndarray) -> np.ndarray:
    flat = x.reshape(-1, x.shape[2])
    return np.vstack([np.full_like(flat[:1], np.nan), flat[:-1]]).reshape(x.shape)


def _long_memory(z: np.ndarray) -> np.ndarray:
    """β: the partial correlation of a score with the mean of the last year's, given the last score."""
    per_year = z.shape[1]
    total = np.nancumsum(z.reshape(-1, z.shape[2]), axis=0)  # a gap counts as an ordinary season
    total[per_year:] = total[per_year:] - total[:-per_year]
    last, last_year = _previous(z), _previous(total.reshape(z.shape))
    a, b, c = _correlation(z, last), _correlation(z, last_year), _correlation(last, last_year)
    c = np.nan_to_num(c)
    a = np.nan_to_num(a)
    return np.clip((b - a * c) / np.sqrt(np.maximum((1 - a**2) * (1 - c**2), 1e-9)), -1, 1)


def _mean_known(values: np.ndarray, axis: int | None = None) -> np.ndarray:
    return np.nansum(values, axis=axis) / np.maximum(np.isfinite(values).sum(axis=axis), 1)


def _pooled(values: np.ndarray, n_years: float) -> np.ndarray:
    """Shrink the seasons' values towards their mean, by the share of their scatter that is sampling error."""
    mean = _mean_known(values)
    departures = np.nan_to_num(values - mean)
    return mean + departures * max(0, 1 - 1 / (n_years * np.mean(departures**2) + 1e-12))


def _spreads(x: np.ndarray) -> np.ndarray:
    """The typical series' sd, and the sd of its annual means."""
    present = np.isfinite(x[..., 0])
    normal = _mean_known(x, axis=0)
    usable = present.mean(axis=1) >= min(2 / 3, np.median(present.mean(axis=1)))
    annual = _mean_known(x[usable] - normal, axis=1)
    return np.median([x[present].std(axis=0), annual.std(axis=0)], axis=1)


def _fisher_z(r: np.ndarray) -> np.ndarray:
    return np.arctanh(np.clip(r, -_STRONGEST, _STRONGEST))


def _simulated(process: ScoreProcess, table: QuantileTable, like: np.ndarray) -> np.ndarray:
    """Records with the length and gaps of ``like``, from the same draws each time so that the rounds settle."""
    n_records = max(_SIMULATED_VALUES // like.size, 40)
    z = process.simulate(len(like), n_records, np.random.default_rng(0))
    return table.to_flows(z) + 0 * like.reshape(len(like), -1, 1)


def fit_station(years: np.ndarray) -> StationFit:
    """Fit one station from its year × season array."""
    record, per_year = years[..., None], years.shape[1]
    plain_table = table = QuantileTable.fit(years)
    ranks = rank_shares(record)
    scores = special.ndtri(ranks)
    observed_r, observed_beta = _correlation(ranks, _previous(ranks))[:, 0], _long_memory(scores)[:, 0]
    observed_spreads = _spreads(record)
    known = np.isfinite(observed_r)
    r = np.where(known, observed_r, _mean_known(observed_r))
    beta = _pooled(observed_beta, np.isfinite(years).sum() / per_year)
    power = np.ones(per_year)

    for round_ in range(_ROUNDS):
        beta = np.clip(beta, -0.7, 0.7)
        made = _simulated(
            ScoreProcess.build(r[:, None], beta[:, None], np.ones((per_year, 1, 1))), table, record
        )
        ranks = rank_shares(made)
        made_r = _mean_known(_correlation(ranks, _previous(ranks)), axis=1)
        r = np.tanh(
            _fisher_z(
                np.tanh(
                    _fisher_z(r)
                    + np.clip(np.where(known, _fisher_z(observed_r) - _fisher_z(made_r), 0), -0.3, 0.3)
                )
            )
        )
        sd_miss, annual_miss = np.log(
            np.maximum(observed_spreads, 1e-300) / np.maximum(_spreads(made), 1e-300)
        )
        if round_ == 0:
            beta = beta + _mean_known(observed_beta) - _mean_known(_long_memory(special.ndtri(ranks)))
            continue
        sd_step = _beyond(sd_miss, _SD_SLACK)
        power = np.clip(power * np.exp(0.7 * sd_step), 0.85, 1.15)
        table = plain_table.stretched(power)
        beta = beta + np.clip(_beyond(annual_miss - sd_step, _ANNUAL_SD_SLACK), -0.08, 0.08)
    return StationFit(table, r, np.clip(beta, -0.7, 0.7))


def _beyond(miss: float, slack: float) -> float:
    return miss - np.clip(miss, -slack, slack)


def _between_stations(x: np.ndarray) -> np.ndarray:
    """Season × station × station × record correlations, from year × season × station × record values."""
    stations = range(x.shape[2])
    return np.stack([_correlation(x[:, :, i : i + 1] + 0 * x, x) for i in stations], axis=1)


def fit_cross_correlation(
    years: np.ndarray, table: QuantileTable, r: np.ndarray, beta: np.ndarray
) -> np.ndarray:
    """The scores' correlations, season × station × station, from a year × season × station array.

    Ranks weigh droughts and floods alike, while the flows' own correlation hangs on the floods. One
    parameter cannot always give both, so the mean of the two is matched.
    """

    def measured(x: np.ndarray) -> np.ndarray:
        scaled = x / np.nanmax(x, axis=(0, 1), keepdims=True)
        return (_between_stations(scaled) + _between_stations(rank_shares(x))) / 2

    observed = measured(years[..., None])[..., 0]
    known, same = np.isfinite(observed), np.eye(years.shape[2], dtype=bool)
    cross = np.where(same, 1, np.where(known, observed, _mean_known(observed, axis=0)))
    for _ in range(3):
        made = _simulated(ScoreProcess.build(r, beta, cross), table, years).reshape(*years.shape, -1)
        miss = np.where(known & ~same, observed - _mean_known(measured(made), axis=-1), 0)
        cross = np.clip(cross + miss, -1, 1)
    return cross
