"""Examples 4.1–4.13 of *Statistical techniques for data analysis*, corrected where the print is wrong."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats
from scipy.optimize import brentq

from hydrolessons import stats

RAIN = [
    42.39,
    33.48,
    47.67,
    50.24,
    43.28,
    52.6,
    31.06,
    50.02,
    47.08,
    47.08,
    40.89,
    37.31,
    37.15,
    40.38,
    45.39,
    41.03,
]
RUNOFF = [
    13.26,
    3.31,
    15.17,
    15.5,
    14.22,
    21.2,
    7.7,
    17.64,
    22.91,
    18.89,
    12.82,
    11.58,
    15.17,
    10.4,
    18.02,
    16.25,
]


def sample_with(mean, sd, skew=0.76, n=98):
    """A sample with these moments: the examples give the moments, and not the values."""
    ramp = np.linspace(0, 1, n)
    x = ramp ** brentq(lambda power: scipy_stats.skew(ramp**power, bias=False) - skew, 1, 10)
    return mean + sd * (x - x.mean()) / x.std(ddof=1)


def test_4_1_standard_errors():
    found = stats.moments(sample_with(65206 / 98, np.sqrt(11841713 / 98)))
    errors = [found.standard_errors[name] for name in ("mean", "sd", "skew")]
    assert errors == pytest.approx([35.11, 24.83, 0.244], rel=1e-3)  # printed 35.04, 24.85, 0.239


def test_4_2_gumbel_by_moments():
    location, scale = stats.fit_distribution(
        sample_with(665.37, 346.9), "gumbel", "moments"
    ).parameters.values()
    assert (1 / scale, location) == pytest.approx((0.003698, 509.3), rel=3e-4)  # printed 0.00367, 508


def test_4_3_waiting_for_five_floods():
    waiting = stats.Distribution("gamma", {"shape": 5, "scale": 2})
    assert waiting.cdf(10) == pytest.approx(0.5595, abs=5e-5)  # printed 0.567


def test_4_4_pearson3_by_moments():
    fit = stats.fit_distribution(sample_with(665.37, 346.9), "pearson3", "moments")
    assert fit.support[0] == pytest.approx(-247.84, abs=0.4)  # the print rounds the shape to 6.93 first
    assert fit.quantile(0.9) == pytest.approx(scipy_stats.gamma.ppf(0.9, 6.93, -247.84, 131.78), rel=1e-3)


def test_4_5_exceedances_of_a_50_year_rain():
    assert scipy_stats.binom.pmf([1, 2], [20, 15], stats.risk(50, 1)) == pytest.approx(
        [0.2725, 0.0323], abs=5e-5
    )


def test_4_6_no_five_year_flood_in_ten_years():
    assert 1 - stats.risk(5, 10) == pytest.approx(0.1074, abs=5e-5)


def test_4_7_moments_of_a_histogram():
    x = np.repeat(np.arange(150, 1800, 100), [6, 9, 11, 9, 9, 9, 19, 6, 6, 1, 5, 2, 3, 0, 2, 0, 1])
    mean, sd = stats.fit_distribution(x, "normal", "likelihood").parameters.values()
    assert (mean, sd**2) == pytest.approx((664.2857, 120000))


def test_4_8_a_mean_of_17_is_not_rejected():
    fit = stats.fit_distribution(sample_with(15, 5, n=21), "normal")
    upper = stats.return_level_limits(fit, 2, n_simulations=50_000).loc[2, "upper"]
    assert upper == pytest.approx(15 + 2.086 * 5 / np.sqrt(21), abs=0.05)
    assert upper > 17


def test_4_9_ten_classes_and_two_parameters():
    x = stats.Distribution("normal", {"mean": 0, "sd": 1}).sample(100, seed=1)
    result = stats.chi_square_test(x, stats.fit_distribution(x, "normal"), n_classes=10, alpha=0.1)
    assert scipy_stats.chi2.isf(0.1, result.degrees_of_freedom) == pytest.approx(12.02, abs=0.005)


def test_4_10_and_4_11_runoff_on_rain():
    fit = stats.regional_regression(RUNOFF, pd.DataFrame({"rain": RAIN}), logs=False)
    assert fit.coefficients.tolist() == pytest.approx([-13.200, 0.64805], rel=1e-4)
    assert fit.ols.bse.tolist() == pytest.approx([5.397, 0.1245], rel=3e-4)
    assert (np.sqrt(fit.r_squared), fit.standard_error) == pytest.approx((0.8120, 2.972), abs=5e-4)
    assert fit.ols.conf_int().loc["rain"].tolist() == pytest.approx([0.38, 0.92], abs=0.005)
    _, predicted, upper = fit.predict({"rain": np.mean(RAIN)}).loc[0]
    assert upper - predicted == pytest.approx(2.145 * 2.972 * np.sqrt(1 + 1 / 16), rel=1e-3)


def test_4_12_kendalls_rank_correlation():
    s = np.sum(np.sign(np.subtract.outer(RAIN, RAIN) * np.subtract.outer(RUNOFF, RUNOFF))) / 2
    assert s == 74  # printed 72
    assert scipy_stats.kendalltau(RAIN, RUNOFF).statistic == pytest.approx(0.6218, abs=5e-5)


def test_4_13_the_risk_of_a_flood_in_five_years():
    period = stats.fit_distribution(sample_with(32100, 6000), "gumbel", "moments").return_period(40000)
    assert (1 / period, stats.risk(period, 5)) == pytest.approx(
        (0.0985, 0.405), rel=2e-3
    )  # printed 0.03, 0.141
