import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import stats

# m: the exact critical values at 5 % and 1 %
CRITICAL = {
    2: (0.97500, 0.99500), 3: (0.87090, 0.94226), 5: (0.68377, 0.78853), 6: (0.61615, 0.72179),
    10: (0.44495, 0.53584), 11: (0.41688, 0.50357), 13: (0.37085, 0.44982), 20: (0.27040, 0.32971),
    26: (0.22123, 0.26986), 35: (0.17513, 0.21338), 50: (0.13135, 0.15954), 91: (0.07989, 0.09631),
    182: (0.04420, 0.05274),
}  # fmt: skip


@pytest.mark.parametrize("m", CRITICAL)
def test_critical_values_to_five_digits(m):
    assert tuple(round(stats.fisher_g_critical(m, alpha), 5) for alpha in (0.05, 0.01)) == CRITICAL[m]


def test_the_second_largest():
    assert round(stats.fisher_g_critical(20, 0.05, rank=2), 5) == 0.17547
    shares = np.sort(np.random.default_rng(0).dirichlet(np.ones(20), 40_000), axis=1)
    assert stats.fisher_g_p_value(0.12, 20, rank=3) == pytest.approx(np.mean(shares[:, -3] > 0.12), abs=0.007)


def test_large_m_neither_overflows_nor_cancels():
    assert stats.fisher_g_critical(5000, 0.05) == pytest.approx(0.00229543, abs=5e-9)
    assert stats.fisher_g_p_value(0.008, 182) == pytest.approx(1, abs=1e-9)
    p = np.array([stats.fisher_g_p_value(g, 10_000) for g in [0, *np.geomspace(1e-5, 1, 300)]])
    assert p[0] == 1 and p[-1] == 0 and (np.diff(p) <= 0).all()
    assert np.count_nonzero((p > 0.01) & (p < 0.99)) > 5


@pytest.mark.parametrize("period", [12, 13, 365])
def test_fourier_series_passes_through_its_values_and_obeys_parseval(period):
    values = np.random.default_rng(period).normal(size=period)
    series = stats.fourier(values)
    np.testing.assert_allclose(series.curve(), values, atol=1e-10)
    assert series.variance.sum() == pytest.approx(values.var())


def test_amplitude_and_phase_of_a_known_wave():
    series = stats.fourier(5 + 3 * np.cos(2 * np.pi * 2 * (np.arange(1, 13) - 4) / 12))
    assert (series.mean, series.amplitude[2], series.table()["peak"][2], series.share[2]) == pytest.approx(
        (5, 3, 4, 1)
    )


@pytest.mark.parametrize(("freq", "per_year"), [("MS", 12), ("D", 365.25)])
def test_planted_harmonics_are_found(freq, per_year):
    dates = pd.date_range("1980-01-01", "2019-12-31", freq=freq)
    angle = 2 * np.pi * np.arange(len(dates)) / per_year
    x = np.cos(angle) + 0.6 * np.sin(3 * angle) + np.random.default_rng(0).normal(size=len(dates))
    assert stats.significant_harmonics(pd.Series(x, dates), alpha=0.01).harmonics == [1, 3]


@pytest.mark.parametrize("method", ["hotelling", "fisher"])
def test_a_wave_without_noise_has_one_harmonic(method):
    x = pd.Series(
        np.sin(2 * np.pi * np.arange(120) / 12), pd.date_range("2000-01-01", periods=120, freq="MS")
    )
    assert stats.significant_harmonics(x, method=method).harmonics == [1]


def test_the_nyquist_harmonic_is_left_out_unless_asked_for():
    means = hl.season_table(hl.aggregate(hl.load("flat_brook"), "month")).mean()
    assert (stats.fisher_g_test(means).m, stats.fisher_g_test(means, nyquist=True).m) == (5, 6)
