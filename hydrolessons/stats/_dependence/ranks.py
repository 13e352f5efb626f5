"""Ranks within each season: what is left of a record once every season's distribution is out."""

import numpy as np
import pandas as pd
from scipy import special, stats

from ...records._internal import as_record, like
from .correlation import lag_one


def rank_shares(years: np.ndarray) -> np.ndarray:
    """(rank − ½) / n along the first axis. Equal values share their mean rank, and gaps stay gaps."""
    gaps = np.isnan(years)
    ranks = stats.rankdata(np.where(gaps, np.inf, years), axis=0)
    return np.where(gaps, np.nan, (ranks - 0.5) / np.maximum((~gaps).sum(axis=0), 1))


def rank_lag_one(years: np.ndarray) -> np.ndarray:
    """The lag-one correlation of the ranks within seasons, for a year × season × series array."""
    return lag_one(rank_shares(years).reshape(-1, years.shape[2]))


def normal_scores(record: pd.Series) -> pd.Series:
    """Replace each value by the standard normal quantile of (rank − ½) / n among its own season's values.

    Every season then has the same, normal distribution, and only the order in time is left.
    """
    record, step = as_record(record)
    shares = record.groupby(step.season(record.index)).transform(lambda x: rank_shares(x.to_numpy()))
    return like(record, special.ndtri(shares), unit="standardised")
