"""Ranks within each season: what is left of a record once every season's distribution is out."""

import numpy as np
from scipy import stats

from ._correlation import lag_one


def rank_lag_one(years: np.ndarray) -> np.ndarray:
    """The lag-one correlation of the ranks within seasons, for each series of a year × season × series array."""
    ranks = stats.rankdata(years, axis=0, nan_policy="omit" if np.isnan(years).any() else "propagate")
    shares = (ranks - 0.5) / np.isfinite(years).sum(axis=0)
    return lag_one(shares.reshape(-1, years.shape[2]))
