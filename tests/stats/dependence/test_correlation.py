import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools

import hydrolessons as hl
from hydrolessons import stats

NILE = hl.load("nile")
GAPPY = [3, 5, 8, np.nan, np.nan, 2, 1, 4, 7, 9, np.nan, 3, 2, 6]


def test_estimators_agree_with_other_libraries():
    np.testing.assert_allclose(stats.acf(NILE, 20), stattools.acf(NILE, nlags=20))
    np.testing.assert_allclose(stats.acf(NILE, 20, estimator="adjusted"), stattools.acf(NILE, True, nlags=20))
    np.testing.assert_allclose(stats.autocovariance(NILE, 20), stattools.acovf(NILE, nlag=20))
    np.testing.assert_allclose(stats.pacf(NILE, 20), stattools.pacf(NILE, 20, method="ywm"))
    assert stats.acf(NILE, 3, estimator="pearson")[3] == pytest.approx(NILE.autocorr(3))


def test_portmanteau_tests_agree_with_statsmodels():
    theirs = acorr_ljungbox(NILE.diff().dropna(), [10], boxpierce=True, model_df=2).iloc[0]
    ours = [test(NILE.diff(), 10, fitted=2) for test in (stats.ljung_box, stats.box_pierce)]
    assert [value for test in ours for value in (test.statistic, test.p_value)] == pytest.approx(
        theirs.tolist()
    )


def test_gaps_keep_their_place_even_when_their_rows_are_gone():
    dated = pd.Series(GAPPY, pd.date_range("2000-01-01", periods=14, freq="MS"))
    for x in (GAPPY, dated.dropna(), pd.Series(GAPPY).dropna(), np.ma.masked_invalid(GAPPY)):
        assert stats.acf(x, 2).tolist() == pytest.approx([1, 0.3061, -0.3424], abs=5e-5)
    result = stats.correlogram(GAPPY, 2)
    assert result.n == 11 and result.upper[1] == pytest.approx((-1 + 1.96 * 3) / 10, abs=1e-4)


def test_partial_autocorrelations_stay_within_one():
    partial = stats.pacf(np.sin(2 * np.pi * np.arange(48) / 12), 20)
    assert partial[1:4].tolist() == pytest.approx([0.8660, -0.9583, 0.0184], abs=5e-5)
    assert partial.abs().max() <= 1


def test_one_lag_in_twenty_leaves_the_limits():
    records = np.random.default_rng(0).normal(size=(200, 3000))
    assert np.mean([len(stats.correlogram(x, 20).outside) for x in records]) == pytest.approx(1, abs=0.25)


def test_effective_sample_size_gives_the_variance_of_the_mean():
    x = hl.models.ARMA([0.6], noise_sd=0.8).simulate(400, 4000, seed=0)
    assert 1 / x.mean(axis=0).var() == pytest.approx(stats.effective_sample_size(400, 0.6), rel=0.07)


def test_moments_and_their_standard_errors():
    found = stats.moments(NILE)
    assert (found.mean, found.sd, found.skew, found.excess) == pytest.approx(
        (NILE.mean(), NILE.std(), NILE.skew(), NILE.kurt())
    )
    x = np.random.default_rng(0).normal(0, found.sd, (100, 5000))
    spread = [
        x.mean(axis=0),
        x.std(axis=0),
        scipy_stats.skew(x, bias=False),
        scipy_stats.kurtosis(x, bias=False),
    ]
    assert list(found.standard_errors.values()) == pytest.approx(np.std(spread, axis=1), rel=0.05)


def test_a_twelve_month_average_removes_the_seasons_without_a_shift():
    time = np.arange(60.0)
    smooth = stats.moving_average(time + np.sin(2 * np.pi * time / 12), 12)
    np.testing.assert_allclose(smooth[6:-6], time[6:-6])
    assert smooth.isna().sum() == 12


def test_flow_duration_uses_weibull_positions():
    assert stats.flow_duration([2, np.nan, 9, 4]).to_dict() == {0.25: 9, 0.5: 4, 0.75: 2}


def test_normal_scores_are_taken_within_seasons():
    scores = hl.season_table(stats.normal_scores(hl.aggregate(hl.load("flat_brook"), "month")))
    expected = scipy_stats.norm.ppf((np.arange(80) + 0.5) / 80)
    np.testing.assert_allclose(np.sort(scores, axis=0), np.tile(expected[:, None], 12), atol=0.05)


def test_andersons_limits_lie_about_the_mean_of_r_for_independent_values():
    limits = stats.correlogram(NILE, 2)
    assert limits.lower[1] == pytest.approx(-0.2061, abs=5e-5)  # (−1 − 1.96 √98) / 99
    assert limits.upper[1] == pytest.approx(0.1859, abs=5e-5)
