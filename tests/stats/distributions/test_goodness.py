import numpy as np
import pytest
from scipy import stats as scipy_stats

import hydrolessons as hl
from hydrolessons import HydroWarning, InputError, stats

NORMAL = stats.Distribution("normal", {"mean": 0, "sd": 1})
X = NORMAL.sample(100, seed=1)


@pytest.mark.parametrize(
    ("family", "parameters", "statistic"),
    [
        ("normal", {"mean": 0, "sd": 1}, "anderson_darling"),
        ("gumbel", {"location": 0, "scale": 1}, "kolmogorov_smirnov"),
        ("lognormal", {"log_mean": 0, "log_sd": 1}, "chi_square"),
        ("pearson3", {"mean": 0, "sd": 1, "skew": -1}, "anderson_darling"),
    ],
)
def test_bootstrap_holds_its_level(family, parameters, statistic):
    rng = np.random.default_rng(1)
    samples = stats.Distribution(family, parameters).sample((300, 50), rng)
    tests = [
        stats.goodness_of_fit(x, family, statistic=statistic, n_simulations=39, seed=rng) for x in samples
    ]
    assert 0.02 <= np.mean([test.reject for test in tests]) <= 0.09


def test_bootstrap_agrees_with_the_known_null_distribution_for_the_normal():
    from statsmodels.stats.diagnostic import normal_ad

    statistic, p_value = normal_ad(X)
    ours = stats.goodness_of_fit(X, "normal", n_simulations=4999)
    assert ours.statistic == pytest.approx(statistic)
    assert ours.p_value == pytest.approx(p_value, abs=0.03)


def test_a_wrong_family_is_rejected_in_any_unit():
    x = hl.load("potomac_peaks")
    assert stats.goodness_of_fit(x, "normal").reject
    assert stats.goodness_of_fit(x, "gev").p_value == stats.goodness_of_fit(1000 * x, "gev").p_value > 0.05


def test_values_outside_the_fitted_support_count_against_the_fit():
    x = hl.load("potomac_peaks")
    assert stats.fit_distribution(x, "exponential").support[0] > x.min()
    result = stats.goodness_of_fit(x, "exponential")
    assert np.isfinite(result.statistic)
    assert result.reject


def test_likelihood_fits_are_refitted_by_likelihood():
    x = hl.load("susquehanna_peaks")
    result = stats.goodness_of_fit(x, "gev", method="likelihood", n_simulations=19)
    assert result.statistic == stats.anderson_darling_statistic(x, stats.fit_distribution(x, "gev", "mle"))
    assert result.n_simulations == 19


def test_kolmogorov_smirnov_is_scipys_and_warns_of_fitted_parameters():
    ours, oracle = stats.kolmogorov_smirnov(X, NORMAL), scipy_stats.kstest(X, "norm")
    assert (ours.statistic, ours.p_value) == pytest.approx((oracle.statistic, oracle.pvalue))
    assert not ours.cautions
    with pytest.warns(HydroWarning, match="fitted to these values"):
        stats.kolmogorov_smirnov(X, stats.fit_distribution(X, "normal"))


def test_chi_square_is_scipys_on_classes_of_equal_probability():
    counts, _ = np.histogram(X, scipy_stats.norm.ppf(np.linspace(0, 1, 11), X.mean(), X.std(ddof=1)))
    ours = stats.chi_square_test(X, stats.fit_distribution(X, "normal"), n_classes=10)
    assert ours.observed == counts.tolist()
    assert (ours.statistic, ours.p_value) == pytest.approx(tuple(scipy_stats.chisquare(counts, ddof=2)))
    with pytest.warns(HydroWarning, match="needs five"):
        stats.chi_square_test(X, NORMAL, n_classes=30)


def test_errors_name_the_cause():
    with pytest.raises(InputError, match="at least 19"):
        stats.goodness_of_fit(X, "normal", n_simulations=10)
    with pytest.raises(InputError, match="fit_distribution"):
        stats.kolmogorov_smirnov(X, "normal")
