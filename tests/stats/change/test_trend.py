import tracemalloc

import numpy as np
import pandas as pd
import pymannkendall
import pytest
from scipy import stats as scipy_stats

import hydrolessons as hl
from hydrolessons import stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")


def test_sen_slope_takes_time_from_the_dates():
    years = [1990, 1991, 1992, 1993, 2004, 2005, 2006, 2007]
    x = pd.Series([50, 53, 54, 57, 78, 81, 82, 85], pd.to_datetime([f"{y}-01-01" for y in years]))
    for form in (x, x.asfreq("YS"), x.set_axis(years), x.asfreq("YS").tolist()):
        assert stats.sen_slope(form).slope == pytest.approx(2)


def test_a_monthly_slope_is_per_year():
    x = pd.Series(np.arange(60.0), pd.date_range("2000-01-01", periods=60, freq="MS"))
    assert stats.sen_slope(x).slope == pytest.approx(12)
    assert stats.linear_trend(x).slope == pytest.approx(12)


@pytest.mark.parametrize(("n", "decimals"), [(50, 6), (1600, 6), (1600, 0)])
def test_sen_slope_agrees_with_scipy(n, decimals):
    x = (np.random.default_rng(n).normal(size=n) + np.arange(n) / n / 4).round(decimals)
    ours, theirs = stats.sen_slope(x), scipy_stats.theilslopes(x)
    assert [ours.slope, ours.low, ours.high] == pytest.approx(
        [theirs.slope, theirs.low_slope, theirs.high_slope], abs=1e-11
    )


def test_mann_kendall_allows_for_ties():
    result = stats.mann_kendall([0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 5, 2, 7])
    assert (result.statistic, result.variance, result.p_value) == pytest.approx(
        (40, 243.33, 0.01241), rel=1e-3
    )


def test_mann_kendall_agrees_with_pymannkendall():
    months = hl.aggregate(hl.load("flat_brook"), "month").round(1)
    for ours, theirs in [
        (stats.mann_kendall(months), pymannkendall.original_test(months)),
        (stats.seasonal_mann_kendall(months), pymannkendall.seasonal_test(months, 12)),
    ]:
        assert (ours.statistic, ours.variance, ours.p_value) == pytest.approx(
            (theirs.s, theirs.var_s, theirs.p)
        )


def test_the_count_of_values_leaves_out_gaps():
    with pytest.raises(ValueError, match=r"has 1 value \(and 2 missing\).*at least 4"):
        stats.mann_kendall([np.nan, 3, np.nan])


def test_a_short_rising_record_gets_a_finite_p():
    x = [24, 18, 28, 27, 27, 28, 36, 32, 40, 35, 44, 42]
    assert (stats.mann_kendall(x).statistic, stats.mann_kendall(x).p_value) == pytest.approx(
        (50, 0.000736), rel=1e-3
    )
    assert 0 < stats.trend_test(x).p_value < 0.05


def test_a_century_of_days_needs_little_memory():
    x = np.random.default_rng(0).normal(size=36525)
    tracemalloc.start()
    stats.mann_kendall(x), stats.sen_slope(x)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


def test_regression_and_split_tests_agree_with_scipy():
    nile = hl.load("nile")
    line = scipy_stats.linregress(nile.index.year, nile)
    assert (stats.linear_trend(nile).slope, stats.linear_trend(nile).p_value) == pytest.approx(
        (line.slope, line.pvalue)
    )
    welch = scipy_stats.ttest_ind(nile["1899":], nile[:"1898"], equal_var=False)
    assert stats.split_t_test(nile, 1898).statistic == pytest.approx(welch.statistic)
    assert stats.split_f_test(nile, 1898).statistic == pytest.approx(
        nile["1899":].var() / nile[:"1898"].var()
    )


def test_pettitt_stays_a_probability():
    x = [5, 9, 2, 8, 4, 7, 1, 10, 3, 6]
    assert stats.pettitt(x).statistic == 6
    assert 0.99 < stats.pettitt(x).p_value <= 1
    assert stats.pettitt(x, permutations=3999).p_value == pytest.approx(0.997, abs=0.003)


def test_the_nile_jumps_after_1898():
    nile = hl.load("nile")
    assert stats.pettitt(nile).p_value == pytest.approx(4e-7, rel=0.15)
    for test in (stats.pettitt(nile), stats.jump_test(nile)):
        assert test.reject and (test.after, test.mean_before, test.mean_after) == pytest.approx(
            (1898, 109.8, 85.0), abs=0.05
        )
    assert not stats.trend_test(stats.remove_jump(nile, 1898)).reject


def test_removing_a_trend_keeps_the_gaps_and_the_chosen_level():
    x = pd.Series([1, 2, np.nan, 4, 5.0])
    np.testing.assert_allclose(stats.remove_trend(x, level="end"), [5, 5, np.nan, 5, 5])


def test_double_mass_uses_shared_times_only():
    assert stats.double_mass([1, 2, np.nan, 4], [2, 4, 6, 8]).to_numpy().tolist() == [[2, 1], [6, 3], [14, 7]]


def test_classical_tests_warn_of_persistence():
    with pytest.warns(hl.HydroWarning, match="trend_test"):
        result = stats.mann_kendall(hl.aggregate(hl.load("silver_river"), "year"))
    assert "persistent" in repr(result)
    assert not stats.mann_kendall(hl.aggregate(hl.load("flat_brook"), "year")).cautions


def test_missing_wet_months_make_no_trend():
    months = hl.aggregate(hl.load("baskatong"), "month")
    gappy = months.mask((months.index.year > 1998) & months.index.month.isin([4, 5]))
    assert stats.trend_test(gappy).n == 38
    assert (
        abs(stats.trend_test(gappy).slope) < 0.005
    )  # plain means of what is left would fall by 0.017 a year


@pytest.mark.parametrize("test", [stats.pettitt, stats.jump_test, lambda x: stats.split_t_test(x, 1898)])
def test_a_jump_has_the_means_of_its_two_sides(test):
    nile = hl.load("nile")
    found = test(nile)
    assert (found.mean_before, found.mean_after) == pytest.approx(
        (nile[:"1898"].mean(), nile["1899":].mean())
    )
