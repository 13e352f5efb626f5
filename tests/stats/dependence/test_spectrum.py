import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import signal

import hydrolessons as hl
from hydrolessons.models import ARMA
from hydrolessons.stats import arma_spectrum, blackman_tukey, periodogram, welch

AR = ARMA([0.5])
X = AR.simulate(480, seed=1)
ESTIMATORS = [periodogram, blackman_tukey, welch]


@pytest.mark.parametrize("n", [479, 480])
def test_the_periodogram_is_the_line_spectrum_and_adds_up_to_the_variance(n):
    assert_allclose(periodogram(X[:n]).variance, hl.stats.fourier(X[:n]).variance)
    assert_allclose(periodogram(X[:n]).variance.sum(), X[:n].var())


@pytest.mark.parametrize(
    ("ours", "theirs"), [("none", "boxcar"), ("hanning", "hann"), ("hamming", "hamming")]
)
def test_against_scipy(ours, theirs):
    assert_allclose(
        periodogram(X, window=ours).density.iloc[:-1], signal.periodogram(X, window=theirs)[1][1:-1]
    )
    expected = signal.welch(X - X.mean(), window=theirs, nperseg=96, detrend=False)[1]
    assert_allclose(welch(X, 96, window=ours).variance, expected / 96)


@pytest.mark.parametrize(("window", "side"), [("hanning", 0.25), ("hamming", 0.23)])
def test_blackman_tukey_is_the_smoothing_of_roesner_and_yevdjevich(window, side):
    m, c = 50, hl.stats.autocovariance(X, 50).to_numpy()
    k, lag = np.arange(m + 1), np.arange(1, m)
    raw = c[0] + 2 * np.cos(np.pi * np.outer(k, lag) / m) @ c[1:m] + c[m] * np.cos(np.pi * k)
    smooth = np.convolve(np.pad(raw, 1, "reflect"), [side, 1 - 2 * side, side], "valid")
    found = blackman_tukey(X, m, window=window)
    assert_allclose(found.density, 2 * smooth)
    assert_allclose(found.variance.sum(), X.var())


def test_degrees_of_freedom():
    assert blackman_tukey(X, 48).degrees_of_freedom == pytest.approx(8 * 480 / (3 * 48))
    assert blackman_tukey(X[:360], 50, rule="tukey").degrees_of_freedom == pytest.approx(
        2 * (360 - 50 / 3) / 50
    )
    assert welch(X, 480).degrees_of_freedom == 2


@pytest.mark.parametrize("estimate", ESTIMATORS)
def test_the_limits_cover_the_truth(estimate):
    inside = []
    for x in AR.simulate(480, 150, seed=2).T:
        band = estimate(x).limits()
        inside.append(arma_spectrum(AR, band.index).between(band.lower, band.upper).mean())
    assert 0.935 < np.mean(inside) < 0.965


def test_an_arma_spectrum_is_the_transform_of_its_autocovariances():
    process = ARMA([1.0, -0.6], [0.4], noise_sd=2)
    f = np.linspace(0, 6, 2001)
    density = arma_spectrum(process, f, per_year=12)
    found = [np.trapezoid(density * np.cos(2 * np.pi * f * k / 12), f) for k in range(5)]
    assert_allclose(found, process.variance * process.acf(4), atol=1e-9)


@pytest.mark.parametrize("estimate", ESTIMATORS)
@pytest.mark.parametrize("step", ["month", "day"])
def test_dated_records_are_in_cycles_per_year_in_any_unit(estimate, step):
    logs = np.log(hl.aggregate(hl.load("flat_brook"), step))
    options = {"max_lag": 1461} if (estimate, step) == (blackman_tukey, "day") else {}
    found = estimate(logs, **options)
    assert found.density.idxmax() == pytest.approx(1, abs=0.01)
    assert_allclose(estimate(1000 * logs, **options).density, 1e6 * found.density, rtol=1e-6)


def test_gaps_keep_their_place():
    x = AR.simulate(40_000, seed=3)
    x[np.random.default_rng(3).random(len(x)) < 0.3] = np.nan
    found = blackman_tukey(x, 20).density
    assert_allclose(found, arma_spectrum(AR, found.index), rtol=0.15)
    for estimate in (periodogram, welch):
        with pytest.raises(hl.InputError, match="gaps"):
            estimate(x)


def test_negative_estimates_are_kept_and_named():
    with pytest.warns(hl.HydroWarning, match="negative"):
        found = blackman_tukey(np.cos(0.5 * np.arange(2000)), 40)
    assert found.limits().lower.isna().equals(found.density < 0)


def test_frequencies_beyond_nyquist_are_refused():
    with pytest.raises(hl.InputError, match="per_year"):
        arma_spectrum(AR, [1.0])


def test_the_plot_puts_the_model_on_the_estimates_scale():
    record = pd.Series(X, pd.date_range("1950", periods=480, freq="MS"))
    ax = hl.plots.spectrum(blackman_tukey(record), model=AR, ax=Figure().subplots())
    assert np.trapezoid(*ax.lines[1].get_data()[::-1]) == pytest.approx(AR.variance)
    assert "per year" in ax.get_xlabel()
