import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats

import hydrolessons as hl
from hydrolessons import HydroWarning, InputError, stats

GEV = stats.Distribution("gev", {"location": 100, "scale": 30, "shape": 0.1})
X = GEV.sample(40, seed=1)


def test_the_nine_plotting_positions_of_the_largest_of_ten():
    found = [
        stats.plotting_positions(range(10), name)["exceedance"].iloc[0] for name in stats.PLOTTING_POSITIONS
    ]
    assert found == pytest.approx([0.05, 0.1, 0.091, 0.066, 0.067, 0.061, 0.055, 0.0588, 0.071], abs=5e-4)


def test_plotting_positions_keep_labels_through_gaps_and_ties():
    table = stats.plotting_positions(pd.Series([5, np.nan, 9, 5], range(2001, 2005)), "Weibull")
    assert table["return_period"].to_dict() == pytest.approx({2003: 4, 2001: 2, 2004: 4 / 3})


@pytest.mark.parametrize(
    ("family", "skew", "factor"),
    [
        ("normal", None, 2.326),
        ("lognormal", None, 2.326),
        ("gumbel", None, 3.137),
        ("gev", 1.1395, 3.137),
        ("gamma", 1, 3.023),
        ("log_pearson3", -1, 1.588),
        ("pearson3", 0, 2.326),
    ],
)
def test_frequency_factors_for_100_years(family, skew, factor):
    assert stats.frequency_factor(100, family, skew=skew) == pytest.approx(factor, abs=1e-3)


def test_risk_and_its_inverse():
    assert stats.risk(100, [1, 50]) == pytest.approx(scipy_stats.binom.sf(0, [1, 50], 0.01))
    assert stats.design_return_period(0.1, 50) == pytest.approx(475.06, abs=0.01)


@pytest.mark.parametrize("method", ["moments", "likelihood"])
def test_bootstrap_limits_for_the_normal_are_the_noncentral_t(method):
    limits = stats.return_level_limits(stats.fit_distribution(X, "normal", method), 100, n_simulations=50_000)
    k = scipy_stats.nct.ppf([0.025, 0.975], 39, scipy_stats.norm.ppf(0.99) * np.sqrt(40)) / np.sqrt(40)
    assert limits.loc[100, ["lower", "upper"]].tolist() == pytest.approx(
        X.mean() + k * X.std(ddof=1), rel=3e-3
    )


def test_bootstrap_limits_cover_the_truth():
    rng, held = np.random.default_rng(2), []
    for x in GEV.sample((300, 30), rng):
        fit = stats.fit_distribution(x, "gev")
        lower, _, upper = stats.return_level_limits(fit, 100, confidence=0.9, n_simulations=39, seed=rng).loc[
            100
        ]
        held.append(lower <= GEV.return_level(100) <= upper)
    assert 0.85 <= np.mean(held) <= 0.95


def test_analytic_limits_for_gumbel_follow_the_formula():
    limits = stats.return_level_limits(stats.fit_distribution(X, "gumbel", "moments"), 100, method="analytic")
    error = np.sqrt((1 + 1.1396 * 3.1367 + 1.1 * 3.1367**2) / 40) * X.std(ddof=1)
    assert limits.loc[100, "upper"] - limits.loc[100, "level"] == pytest.approx(1.96 * error, rel=1e-4)


@pytest.mark.parametrize(
    ("family", "method"),
    [("gev", "l_moments"), ("gamma", "likelihood"), ("gumbel", "likelihood"), ("log_pearson3", "moments")],
)
def test_analytic_and_simulated_limits_meet_in_a_long_record(family, method):
    x = stats.fit_distribution(X, family).sample(1000, seed=3)
    fit = stats.fit_distribution(x, family, method)
    analytic, simulated = (stats.return_level_limits(fit, 100, method=m) for m in ("analytic", "percentile"))
    assert np.ptp(analytic.to_numpy()) == pytest.approx(np.ptp(simulated.to_numpy()), rel=0.1)


@pytest.mark.parametrize("method", ["bootstrap", "percentile", "analytic"])
def test_limits_do_not_depend_on_the_unit(method):
    one, other = (
        stats.return_level_limits(stats.fit_distribution(k * X, "gev"), method=method) for k in (1, 1e3)
    )
    assert other.to_numpy() == pytest.approx(1e3 * one.to_numpy(), rel=1e-6)


def test_limits_with_zero_years():
    fit = stats.fit_distribution([*X[:10], *[0] * 30], "lognormal", allow_zeros=True)
    limits = stats.return_level_limits(fit, [1.5, 50])
    assert limits.loc[1.5].tolist() == [0, 0, 0]
    assert 0 < limits.loc[50, "lower"] < limits.loc[50, "level"] < limits.loc[50, "upper"]


def test_limits_warn_when_they_rest_on_a_very_different_fit():
    fit = stats.fit_distribution(hl.load("guadalupe_peaks"), "gev", "likelihood")
    with pytest.warns(HydroWarning, match="rest on the L-moment fit"):
        stats.return_level_limits(fit, 100)


def test_limits_from_ten_values_with_negative_skew():
    fit = stats.fit_distribution([31, 58, 66, 71, 74, 77, 79, 82, 84, 88], "log_pearson3")
    lower, level, upper = stats.return_level_limits(fit, 10).loc[10]
    assert 71 < lower < level < upper < 200


def test_outliers_are_named_and_zeros_count_as_low():
    assert stats.screen_outliers(X[:10]).critical == pytest.approx(2.036, abs=1e-3)
    found = stats.screen_outliers(hl.load("texas_rain_maxima")["tulia_mm"])
    assert (found.low.index.year.tolist(), len(found.high)) == ([1948], 0)
    found = stats.screen_outliers([0, *X, 5000])
    assert (found.low.to_dict(), found.high.to_dict()) == ({0: 0}, {41: 5000})


def test_declustering_keeps_one_peak_a_flood_and_gaps_keep_their_place():
    flow = pd.Series([1, 6, 9, 2, 7, 1, 1, 8, np.nan, np.nan, 6, 5], pd.date_range("2000-01-01", periods=12))
    found = stats.partial_duration(flow.dropna(), 5, separation=2)
    assert found.peaks.to_dict() == flow.iloc[[2, 7, 10]].to_dict()
    assert found.n_years == pytest.approx(10 / 365.25)
    assert stats.partial_duration(flow, 5, separation=0).peaks.tolist() == [6, 9, 7, 8, 6]


def test_peaks_over_a_threshold_give_the_annual_maximums_levels():
    days = pd.date_range("1800-01-01", "2199-12-31")
    flow = pd.Series(np.random.default_rng(4).exponential(size=len(days)), days)
    fit = stats.partial_duration(flow, 4.5, separation=0).fit("exponential")
    periods = np.array([1.2, 2, 10])
    truth = scipy_stats.expon.ppf((1 - 1 / periods) ** (1 / 365.25))
    assert fit.return_level(periods) == pytest.approx(truth, rel=0.03)
    assert fit.return_period(fit.return_level(periods)) == pytest.approx(periods)
    analytic, simulated = (stats.return_level_limits(fit, 2, method=m) for m in ("analytic", "bootstrap"))
    assert np.ptp(analytic.to_numpy()) == pytest.approx(np.ptp(simulated.to_numpy()), rel=0.1)
    with pytest.raises(InputError, match="below the threshold"):
        fit.return_level(1.001)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.risk(1, 50), "more than 1 year"),
        (lambda: stats.risk(100, 0), "design life"),
        (lambda: stats.frequency_factor(100, "pearson3"), "needs a skew"),
        (lambda: stats.return_level_limits(GEV), "need the sample"),
        (lambda: stats.return_level_limits(stats.fit_distribution(X, "gev"), confidence=95), "0.95"),
        (lambda: stats.partial_duration(hl.load("flat_brook"), 1000), "Lower the threshold"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
