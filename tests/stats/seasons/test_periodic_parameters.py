import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import hydrolessons as hl
from hydrolessons.models import ARMA, PeriodicAR
from hydrolessons.stats._seasons.constancy import _moment_variance, skew_variance

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
WAVE = np.cos(2 * np.pi * np.arange(12) / 12)


def monthly(values):
    return pd.Series(values, pd.date_range("1001-01-01", periods=len(values), freq="MS", unit="s"))


def test_seasonal_correlation_looks_back_and_skips_gaps():
    x = monthly(np.random.default_rng(0).normal(size=240))
    x.iloc[[12, 50]] = np.nan
    for lag in (1, 3, 14):
        expected = [x[x.index.month == m].corr(x.shift(lag)) for m in range(1, 13)]
        assert hl.stats.seasonal_correlation(x, lag).to_numpy() == pytest.approx(expected)


@pytest.mark.parametrize("of", ["correlation", "cv", "skew", "excess", "cross_product"])
def test_shifts_keep_their_level_on_skewed_persistent_records(of):
    records = np.exp(0.6 * ARMA([0.6], noise_sd=0.8).simulate(480, 120, seed=1))
    scale = np.tile(2 + WAVE, 40)
    assert np.mean([hl.stats.constancy_test(monthly(x * scale), of).reject for x in records.T]) < 0.1


def test_normal_theory_holds_on_normal_values_and_fails_on_skewed_ones():
    z = np.random.default_rng(2).normal(size=(100, 480))
    normal, skewed = (
        np.mean([hl.stats.constancy_test(monthly(x), "skew", method="normal").reject for x in records])
        for records in (z, np.exp(0.6 * z))
    )
    assert normal < 0.12
    assert skewed > 0.5


def test_each_periodic_parameter_is_found_whatever_the_unit():
    rng = np.random.default_rng(3)
    records = {
        "correlation": PeriodicAR(0.4 + 0.3 * WAVE).simulate(100, seed=rng),
        "cv": 10 + np.tile(2 + WAVE, 100) * rng.normal(size=1200).clip(-3, 3),
        "skew": stats.pearson3.rvs(np.tile(1.5 * WAVE, 100), random_state=rng),
    }
    for of, x in records.items():
        test = hl.stats.constancy_test(monthly(x), of)
        assert 1 in test.harmonics
        assert hl.stats.constancy_test(monthly(x * 1e-9), of).statistic == pytest.approx(test.statistic)


def test_variance_of_skew_in_the_papers_lognormal_example():
    # Printed as 493, from these same moments.
    assert skew_variance({3: 4, 4: 41, 5: 768, 6: 27_449}) / 40 == pytest.approx(490.3)


@pytest.mark.parametrize(
    ("of", "expected"), [("skew", 6), ("excess", 24), ("correlation", 1), ("cv", 0.0051)]
)
def test_large_sample_variances_reduce_to_normal_theory(of, expected):
    x = np.random.default_rng(4).normal(10, 1, (100_000, 12))
    assert _moment_variance(of, x, 1) == pytest.approx(expected, rel=0.07)


def test_split_sample_test_finds_a_weekly_cycle():
    z = PeriodicAR(0.4 + 0.4 * np.cos(2 * np.pi * np.arange(52) / 52)).simulate(60, seed=5)
    weeks = hl.aggregate(hl.load("flat_brook"), "week").index[: len(z)]
    assert hl.stats.split_sample_test(pd.Series(z, weeks)).harmonics == [1]


def test_breaking_point_counts_planted_harmonics():
    angle = 2 * np.pi * np.arange(365) / 365
    values = sum(np.cos(j * angle) for j in (1, 2, 3, 4)) + np.random.default_rng(6).normal(0, 0.7, 365)
    assert hl.stats.breaking_point(values) == 4


def test_variance_components_of_a_known_process():
    z = ARMA([0.6], noise_sd=0.8).simulate(36_000, seed=7)
    x = monthly(np.tile(2 * WAVE, 3000) + np.tile(2 + WAVE, 3000) * z)
    parts = np.array([2, 0.5, 4 * 0.36, 4 * 0.64])
    assert hl.stats.variance_components(x).to_numpy() == pytest.approx(parts / 6.5, abs=0.015)


def test_a_season_that_is_always_dry_is_named():
    x = monthly(np.random.default_rng(8).gamma(2, size=240))
    x[x.index.month == 8] = 0
    for function in (hl.stats.seasonal_correlation, hl.stats.constancy_test):
        with pytest.raises(hl.InputError, match=r"8.*same in every year"):
            function(x)


def test_double_gamma_recovers_its_parameters():
    rng = np.random.default_rng(9)
    x = 2 + np.r_[-rng.gamma(0.8, 0.5, 8000), rng.gamma(0.5, 3, 12_000)]
    fit = hl.stats.fit_double_gamma(x)
    assert list(fit.parameters.values()) == pytest.approx([2, 0.4, 0.8, 0.5, 0.5, 3], rel=0.05)
    assert hl.stats.fit_double_gamma(x, exponential=True).n_parameters == 4


def test_polynomial_normal_recovers_its_coefficients():
    z = np.random.default_rng(10).normal(size=50_000)
    fit = hl.stats.fit_polynomial_normal(1 + z + 0.3 * z**2 + 0.1 * z**3, 3)
    assert list(fit.parameters.values()) == pytest.approx([1, 1, 0.3, 0.1], abs=0.02)


@pytest.mark.parametrize("fit", [hl.stats.fit_double_gamma, lambda x: hl.stats.fit_polynomial_normal(x, 2)])
def test_cdf_pdf_quantile_and_sample_agree_even_where_the_polynomial_turns(fit):
    x = stats.laplace_asymmetric.rvs(0.4, size=3000, random_state=11)
    shape, p = fit(x), np.array([0.05, 0.3, 0.6, 0.9, 0.999])
    assert shape.cdf(shape.quantile(p)) == pytest.approx(p, abs=1e-4)
    assert stats.kstest(shape.sample(20_000, seed=1), shape.cdf).pvalue > 0.01
    assert integrate.quad(shape.pdf, *shape.quantile([0.6, 0.9]))[0] == pytest.approx(0.3, abs=1e-3)
    assert fit(1000 * x).quantile(p) == pytest.approx(1000 * shape.quantile(p))
    assert hl.stats.chi_square_test(x, shape, n_classes=20).degrees_of_freedom == 19 - shape.n_parameters


def test_trim_takes_the_share_from_each_end():
    assert hl.stats.trim(np.arange(1000.0)[::-1])[[0, -1]].tolist() == [5, 994]
