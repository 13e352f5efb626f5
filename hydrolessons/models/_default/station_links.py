"""How alike the default model makes its stations. Arrays are year × season × station, or that × record."""

from typing import NamedTuple

import numpy as np

from ...records._internal import with_progress
from ...stats._internal import rank_shares
from .quantile_table import QuantileTable
from .score_fitting import mean_known, simulated_like
from .score_process import ScoreProcess

_ROUNDS = 3
_LARGEST_MISS = 0.05
_CLOSE = 0.8  # one station can stand in for another that it correlates with by this much


class Links(NamedTuple):
    """``cross`` is the scores' correlations, season × station × station; the rest are station × station.

    ``observed`` and ``made`` are the likeness of records and of traces within a season. ``overall_loss`` is how
    much less the traces correlate with all their seasons together.
    """

    cross: np.ndarray
    observed: np.ndarray
    made: np.ndarray
    overall_loss: np.ndarray

    @property
    def missed(self) -> np.ndarray:
        """The pairs of stations whose traces are less alike than their records, or more."""
        return np.abs(self.made - self.observed) > _LARGEST_MISS


def _between_stations(x: np.ndarray) -> np.ndarray:
    """Season × station × station × record correlations along the years, each over its complete pairs."""
    x = np.ascontiguousarray(x.transpose(1, 3, 2, 0))
    known = np.isfinite(x).astype(float)
    x = np.nan_to_num(x - mean_known(x, axis=-1)[..., None])

    def over_pairs(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return a @ b.swapaxes(-1, -2)

    n, sums = over_pairs(known, known), over_pairs(x, known)
    squares = np.maximum(over_pairs(x * x, known) - sums**2 / np.maximum(n, 1), 0)
    products = over_pairs(x, x) - sums * sums.swapaxes(-1, -2) / np.maximum(n, 1)
    squares[squares < 1e-14] = 0  # all that rounding leaves of a constant season
    scale = np.sqrt(squares * squares.swapaxes(-1, -2))
    return (products / np.where((scale > 1e-12) & (n > 3), scale, np.nan)).transpose(0, 2, 3, 1)


def _likeness(x: np.ndarray) -> np.ndarray:
    """The mean of two correlations, over the records.

    Ranks weigh droughts and floods alike, while the flows' own correlation hangs on the floods. One parameter
    cannot always give both, so their mean is matched.
    """
    scaled = x / np.nanmax(x, axis=(0, 1), keepdims=True)
    return (_between_stations(scaled) + _between_stations(rank_shares(x))) / 2


def fit_links(years: np.ndarray, table: QuantileTable, r: np.ndarray, beta: np.ndarray) -> Links:
    """Start from the observed correlations, and move each by what simulated records miss."""
    observed = _likeness(years[..., None])[..., 0]
    known, same = np.isfinite(observed), np.eye(years.shape[2], dtype=bool)
    cross = np.where(same, 1, np.where(known, observed, mean_known(observed, axis=0)))

    for round_ in with_progress(range(_ROUNDS + 1), "Linking stations", patience=3):
        records = simulated_like(ScoreProcess.build(r, beta, cross), table, years).reshape(*years.shape, -1)
        made = mean_known(_likeness(records), axis=-1)
        if round_ < _ROUNDS:  # the last only measures
            cross = np.clip(cross + np.where(known & ~same, observed - made, 0), -1, 1)

    def overall(x: np.ndarray) -> np.ndarray:
        scaled = x / np.nanmax(x, axis=(0, 1), keepdims=True)
        return mean_known(_between_stations(scaled.reshape(-1, 1, *x.shape[2:]))[0], axis=-1)

    made = mean_known(np.where(known, made, np.nan), axis=0)
    return Links(cross, mean_known(observed, axis=0), made, overall(years[..., None]) - overall(records))


def drifting_pairs(years: np.ndarray, links: Links) -> np.ndarray:
    """The pairs of close stations whose traces drift apart because their records cover different years.

    Each then has the seasons, floods and memory of its own years, and no noise can make two such series agree.
    """
    known = np.isfinite(years).reshape(-1, years.shape[2]).astype(float)
    shared = known.T @ known
    either = np.add.outer(np.diag(shared), np.diag(shared)) - shared
    loss = np.maximum(links.observed - links.made, links.overall_loss)
    tolerated = np.maximum((1 - links.observed) / 2, 0.02)
    return (links.observed > _CLOSE) & (loss > tolerated) & (shared < 0.9 * either)


def extended(years: np.ndarray, links: Links, pairs: np.ndarray) -> np.ndarray:
    """Give each station its partners' years, the closest partner's first.

    This is MOVE.1, as in ``extend_record``, on logarithms about each season's mean over the years that both have.
    """
    shift = 0.01 * np.nanmean(years, axis=(0, 1))  # so that zeros have a logarithm
    logs, filled = np.log(years + shift), years.copy()
    for i, j in sorted(np.argwhere(pairs).tolist(), key=lambda pair: -links.observed[pair[0], pair[1]]):
        both = np.isfinite(logs[..., i] + logs[..., j])
        y, x = (np.ma.masked_array(logs[..., k], ~both) for k in (i, j))
        slope = (y - y.mean(axis=0)).std() / (x - x.mean(axis=0)).std()
        line = (y.mean(axis=0) + slope * (logs[..., j] - x.mean(axis=0))).filled(np.nan)
        estimate = np.where(years[..., j] == 0, years[..., i][both].min(), np.exp(line) - shift[i])
        wanted = np.isnan(filled[..., i]) & np.isfinite(line)
        filled[..., i][wanted] = np.maximum(estimate[wanted], 0)
    return filled
