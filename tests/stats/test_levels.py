"""False alarms and power of each test, by simulation with known truth."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from hydrolessons import stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")


def noise(rho, n, records):
    e = np.random.default_rng(0).normal(size=(records, n + 100))
    return np.sqrt(1 - rho**2) * lfilter([1], [1, -rho], e)[:, 100:]


def rate(test, records):
    return np.mean([test(x).reject for x in records])


def calibrated_rate(test, records):
    return np.mean([test(x, n_simulations=59, seed=i).reject for i, x in enumerate(records)])


def harmonic_rate(records, **options):
    dates = pd.date_range("1980-01-01", periods=records.shape[1], freq="MS")
    return np.mean(
        [bool(stats.significant_harmonics(pd.Series(x, dates), **options).harmonics) for x in records]
    )


CLASSICAL = [stats.linear_trend, stats.mann_kendall, stats.spearman_trend, stats.pettitt, stats.split_t_test]


@pytest.mark.parametrize(
    "test",
    [
        *CLASSICAL,
        stats.split_f_test,
        stats.turning_points,
        stats.fisher_g_test,
        stats.ljung_box,
        stats.box_pierce,
    ],
)
def test_classical_tests_hold_their_level_on_independent_values(test):
    assert 0.02 <= rate(test, noise(0, 100, 400)) <= 0.09


@pytest.mark.parametrize("test", CLASSICAL)
def test_classical_tests_find_a_rise_of_two_sd(test):
    assert rate(test, noise(0, 60, 60) + np.linspace(0, 2, 60)) > 0.85


def test_the_other_classical_tests_have_power():
    assert rate(stats.split_f_test, noise(0, 60, 60) * np.repeat([1, 2], 30)) > 0.85
    assert rate(stats.fisher_g_test, noise(0, 60, 60) + 1.2 * np.cos(np.arange(60) * np.pi / 5)) > 0.85
    for test in (stats.turning_points, stats.ljung_box, stats.box_pierce):
        assert rate(test, noise(0.6, 200, 60)) > 0.85


def test_the_seasonal_test_has_level_and_power():
    dates = pd.date_range("2000-01-01", periods=120, freq="MS")
    records = [pd.Series(x + 3 * dates.month.to_numpy(), dates) for x in noise(0, 120, 250)]
    assert 0.02 <= rate(stats.seasonal_mann_kendall, records) <= 0.09
    assert rate(stats.seasonal_mann_kendall, [x + np.linspace(0, 1.5, 120) for x in records[:40]]) > 0.85


def test_persistence_fools_mann_kendall():
    assert rate(stats.mann_kendall, noise(0.5, 60, 500)) == pytest.approx(0.26, abs=0.05)


@pytest.mark.parametrize("test", [stats.trend_test, stats.jump_test])
@pytest.mark.parametrize("rho", [0, 0.4, 0.7])
def test_calibrated_tests_hold_their_level(test, rho):
    assert 0.02 <= calibrated_rate(test, noise(rho, 60, 700)) <= 0.09


def test_the_trend_test_holds_its_level_with_skew_and_gaps():
    records = np.exp(0.6 * noise(0.6, 70, 700))
    records[:, [5, 6, 7, 30, 41, 42, 60]] = np.nan
    assert 0.02 <= calibrated_rate(stats.trend_test, records) <= 0.09


def test_calibrated_tests_have_power():
    assert calibrated_rate(stats.trend_test, noise(0, 60, 200) + np.linspace(0, 2, 60)) > 0.9
    assert calibrated_rate(stats.trend_test, noise(0.5, 60, 200) + np.linspace(0, 2, 60)) > 0.55
    assert calibrated_rate(stats.jump_test, noise(0.3, 60, 200) + np.repeat([0, 2], 30)) > 0.85


@pytest.mark.parametrize(("rho", "of"), [(0, "mean"), (0.7, "mean"), (0.7, "sd")])
def test_the_harmonic_test_holds_its_level(rho, of):
    assert 0.02 <= harmonic_rate(noise(rho, 360, 400), of=of) <= 0.09


def test_skew_makes_no_harmonics_in_the_sd():
    assert harmonic_rate(np.exp(noise(0.7, 360, 200)), of="sd") <= 0.09


def test_gaps_make_no_harmonics():
    records = noise(0.5, 360, 400)
    records[:, (np.arange(360) % 12 < 3) & (np.arange(360) < 180)] = np.nan
    assert 0.02 <= harmonic_rate(records) <= 0.09


def test_the_harmonic_test_has_power():
    wave = np.cos(2 * np.pi * np.arange(480) / 6)
    assert harmonic_rate(noise(0.5, 480, 40) + 0.4 * wave) > 0.9
    assert harmonic_rate(noise(0.5, 480, 40) * (1 + 0.4 * wave), of="sd") > 0.9


def test_persistence_fools_fisher_and_prewhitening_mends_it():
    records = noise(0.6, 480, 200)
    assert harmonic_rate(records, method="fisher") > 0.15
    assert 0.02 <= harmonic_rate(records, method="prewhitened") <= 0.09
    assert harmonic_rate(records[:20], method="p_min") == 1
