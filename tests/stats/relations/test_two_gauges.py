"""Cross-correlation and record extension."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.stattools import ccf

import hydrolessons as hl
from hydrolessons.stats import cross_correlation, extend_record

GAUGES = hl.aggregate(hl.load("delaware"), "month")
BROOK, RIVER = GAUGES["flat_brook_m3s"], GAUGES["port_jervis_m3s"]


def test_cross_correlation_is_that_of_statsmodels():
    r = cross_correlation(BROOK, RIVER, 5)
    np.testing.assert_allclose(r.loc[0:], ccf(RIVER, BROOK, adjusted=False)[:6])
    np.testing.assert_allclose(r.loc[:0][::-1], ccf(BROOK, RIVER, adjusted=False)[:6])


def test_gaps_keep_their_place_and_dates_are_matched():
    later = BROOK.shift(2).iloc[np.arange(960) % 7 > 0]["1960":]
    r = cross_correlation(BROOK, later, 3, estimator="pearson")
    assert r[2] == pytest.approx(1)
    assert cross_correlation(BROOK, later, 3).idxmax() == 2
    np.testing.assert_allclose(cross_correlation(later, later, 3).loc[0:], hl.stats.acf(later, 3))


def test_regression_is_scipys_and_only_the_missing_values_change():
    short, neighbour = BROOK["2000":], RIVER.mask(RIVER.index.year == 1950)
    result = extend_record(short, neighbour, method="regression")
    line = stats.linregress(np.log(RIVER["2000":]), np.log(short))
    assert (result.slope, result.intercept, result.correlation) == pytest.approx(line[:3])
    assert (result.record["2000":] == short).all()
    assert (result.filled == ((RIVER.index.year < 2000) & neighbour.notna())).all()
    assert result.record.isna().sum() == 12
    assert result.record.attrs["unit"] == "m3/s"


def test_move_keeps_the_variance_and_regression_r_squared_of_it():
    x, e = np.random.default_rng(1).normal(size=(2, 20_000))
    short, neighbour = pd.Series(np.exp(0.8 * x + 0.6 * e))[:10_000], pd.Series(np.exp(x))
    for method, variance in [("move", 1), ("regression", 0.64)]:
        result = extend_record(short, neighbour, method=method)
        assert np.log(result.record[result.filled]).var() == pytest.approx(variance, abs=0.05)


def test_negative_estimates_become_zeros_with_a_warning():
    with pytest.warns(hl.HydroWarning, match="set to zero"):
        result = extend_record((BROOK["2000":] - 1).clip(lower=0), RIVER, log=False)
    assert result.record.min() == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: extend_record(BROOK["2000":], RIVER[:"1999"]), "0 values at the same times"),
        (lambda: extend_record(BROOK, hl.load("flat_brook")), "different steps"),
        (lambda: extend_record(BROOK - BROOK.min(), RIVER), "log=False"),
        (lambda: extend_record(BROOK, 1 / RIVER), "rise together"),
        (lambda: extend_record(BROOK - 1, RIVER), "negative"),
        (lambda: cross_correlation(BROOK, RIVER.to_numpy()), "dates"),
        (lambda: cross_correlation([1, 2, 4], [1, 2, 4, 3]), "3 and 4"),
        (lambda: cross_correlation(BROOK, RIVER * 0), "constant"),
        (lambda: cross_correlation(BROOK, RIVER, 960), "largest lag"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(hl.InputError, match=message):
        call()
