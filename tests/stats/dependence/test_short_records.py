import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrolessons as hl
from hydrolessons.models import ARMA


def test_kendalls_formula_on_the_papers_examples():
    assert hl.stats.expected_acf(0.5, 25)[1] == pytest.approx(0.40, abs=0.005)
    assert hl.stats.kendall_correction(0.705, 97) == pytest.approx(0.7385, abs=5e-5)  # printed as 0.748


def test_st_lawrence(reference_data):
    flow = pd.read_csv(reference_data / "published" / "st_lawrence_ogdensburg_annual.csv")["flow_m3s"]
    assert hl.stats.acf(flow, 1, estimator="pearson")[1] == pytest.approx(0.705, abs=5e-4)
    # The paper does not say at which lag it stopped.
    assert hl.stats.fit_correlogram(flow)[0] == pytest.approx(0.780, abs=0.005)


def test_corrections_remove_the_bias_of_simulated_records():
    records = ARMA([0.5]).simulate(40, 600, seed=1).T
    r = np.array([hl.stats.acf(x, 2, estimator="pearson") for x in records])
    assert r.mean(axis=0) == pytest.approx(hl.stats.expected_acf(0.5, 40, 2).to_numpy(), abs=0.02)
    assert np.mean([hl.stats.kendall_correction(r1, 40) for r1 in r[:, 1]]) == pytest.approx(0.5, abs=0.02)
    jackknifed = np.mean([hl.stats.jackknife_acf(x, 2) for x in records], axis=0)
    assert jackknifed == pytest.approx([1, 0.5, 0.25], abs=0.025)


def test_a_correction_beyond_one_warns():
    with pytest.warns(hl.HydroWarning, match="no correlation"):
        hl.stats.kendall_correction(0.9, 15)


@pytest.mark.parametrize("phi", [[0.7], [1.0, -0.4], [0.4, 0.1, 0.3]])
def test_correlogram_fit_recovers_coefficients(phi):
    x = ARMA(phi).simulate(100_000, seed=2)
    assert hl.stats.fit_correlogram(x, len(phi), max_lag=12) == pytest.approx(phi, abs=0.03)


def test_corrected_variance_is_unbiased_with_gaps():
    records = ARMA([0.8], noise_sd=0.6).simulate(20, 2000, seed=3)
    records[5:10] = np.nan
    assert np.nanvar(records, axis=0, ddof=1).mean() < 0.8
    assert np.mean([hl.stats.corrected_variance(x, 0.8) for x in records.T]) == pytest.approx(1, abs=0.04)


def test_hazens_factor_removes_most_of_the_bias_of_skew():
    samples = stats.pearson3.rvs(2, size=(600, 30), random_state=4)
    assert stats.skew(samples, axis=1, bias=False).mean() < 1.65
    assert np.mean([hl.stats.corrected_skew(x) for x in samples]) == pytest.approx(2, abs=0.12)


def test_rescaled_range():
    assert hl.stats.rescaled_range([1, 1, 3, 3]) == pytest.approx(2)
    # The exact mean for n independent normal values.
    n, i = 50, np.arange(1, 50)
    exact = np.sqrt((n - i) / i).sum() * np.exp(stats.chi2.logpdf(1, n) - stats.chi2.logpdf(1, n - 1))
    samples = np.random.default_rng(5).normal(size=(1000, n))
    exact *= np.sqrt(2 / np.pi)
    assert np.mean([hl.stats.rescaled_range(x) for x in samples]) == pytest.approx(exact, rel=0.02)
    assert hl.stats.hurst_coefficient(hl.load("nile")) == pytest.approx(0.87, abs=0.006)
    with pytest.raises(hl.InputError, match="gaps"):
        hl.stats.rescaled_range([1, 2, np.nan, 4, 3])
