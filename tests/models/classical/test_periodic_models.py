import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrolessons as hl
from hydrolessons.models import ARMA, PeriodicAR

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
WAVE = np.cos(2 * np.pi * np.arange(12) / 12)
CORRELATIONS = np.column_stack([0.5 + 0.2 * WAVE, 0.45 + 0.1 * WAVE, 0.5 + 0 * WAVE])


def monthly(values):
    return pd.Series(values, pd.date_range("1001-01-01", periods=len(values), freq="MS", unit="s"))


def with_seasons(z):
    return monthly(np.resize(50 + 10 * WAVE, len(z)) + np.resize(4 + WAVE, len(z)) * z)


@pytest.fixture(scope="module")
def flow():
    return hl.aggregate(hl.load("flat_brook"), "month")


def test_periodic_ar_has_unit_variance_and_its_correlations_from_the_first_step():
    z = PeriodicAR(CORRELATIONS).simulate(2, 40_000, seed=1)
    assert z.var(axis=1) == pytest.approx(1, abs=0.03)
    for k in (1, 2, 3):
        assert (z[12:] * z[12 - k : -k]).mean(axis=1) == pytest.approx(CORRELATIONS[:, k - 1], abs=0.025)


def test_constant_correlations_give_yule_walker():
    process, plain = PeriodicAR(np.tile([0.6, 0.3, 0.2], (4, 1))), hl.models.yule_walker([0.6, 0.3, 0.2])
    assert process.phi[2] == pytest.approx(plain.phi)
    assert process.noise_sd == pytest.approx(plain.noise_sd)


def test_impossible_correlations_are_refused():
    with pytest.raises(hl.InputError, match="contradict"):
        PeriodicAR([[0.9, -0.5], [0.9, -0.5]])


def test_smoothing_strong_correlations_leaves_a_stationary_process():
    z = monthly(PeriodicAR(np.where(np.arange(12) == 4, 0.1, 0.99)).simulate(40, seed=2))
    assert hl.stats.fourier(hl.stats.seasonal_correlation(z)).curve(1).max() > 1
    made = PeriodicAR.fit(z, 3, harmonics=1).simulate(3, 20_000, seed=3)
    assert made.var(axis=1) == pytest.approx(1, abs=0.05)


def test_yevjevich_recovers_a_periodic_third_order_process():
    truth = PeriodicAR(CORRELATIONS)
    model = hl.fit(with_seasons(truth.simulate(3000, seed=4)), model="yevjevich")
    assert model.dependence.phi == pytest.approx(truth.phi, abs=0.04)
    assert model.seasons.mean.to_numpy() == pytest.approx(50 + 10 * WAVE, abs=0.3)
    assert model.seasons.sd.to_numpy() == pytest.approx(4 + WAVE, rel=0.04)


@pytest.mark.parametrize("correction", ["kendall", "jackknife", "correlogram", "none"])
def test_yevjevich_recovers_a_constant_second_order_process(correction):
    x = with_seasons(ARMA([0.4, 0.3]).simulate(24_000, seed=5))
    model = hl.fit(x, model="yevjevich", correction=correction, correlation_harmonics=0, noise="normal")
    assert model.dependence.phi == pytest.approx(np.tile([0.4, 0.3], (12, 1)), abs=0.06)


@pytest.mark.parametrize("noise", ["pearson3", "lognormal3"])
def test_yevjevich_recovers_and_generates_a_periodic_skew(noise):
    x = with_seasons(stats.pearson3.rvs(np.tile(0.5 + WAVE, 2000), random_state=6))
    model = hl.fit(x, model="yevjevich", noise=noise)
    assert model.noise_skew == pytest.approx(0.5 + WAVE, abs=0.15)
    made = hl.stats.seasonal_moments(model.generate(9000, seed=7)[1])
    assert made["skew"].to_numpy() == pytest.approx(0.5 + WAVE, abs=0.25)
    assert made["sd"].to_numpy() == pytest.approx(4 + WAVE, rel=0.06)


def test_thomas_fiering_keeps_each_months_statistics(flow):
    made = hl.fit(flow, model="thomas_fiering", noise="pearson3", floor=False).generate(40_000, seed=8)[1]
    ours, theirs = hl.stats.seasonal_moments(made), hl.stats.seasonal_moments(flow)
    for name, tolerance in (("mean", 0.02), ("sd", 0.04), ("skew", 0.15)):
        assert ours[name].to_numpy() == pytest.approx(theirs[name].to_numpy(), rel=tolerance)
    r = hl.stats.seasonal_correlation
    assert r(made).to_numpy() == pytest.approx(r(flow).to_numpy(), abs=0.025)


@pytest.mark.parametrize("name", ["thomas_fiering", "yevjevich"])
def test_floor_gaps_and_unit(flow, name):
    gappy = flow.mask(np.random.default_rng(9).random(len(flow)) < 0.1)
    model = hl.fit(gappy, model=name)
    traces, raw = (m.generate(80, 50, seed=1) for m in (model, hl.fit(gappy, model=name, floor=False)))
    assert traces.equals(raw.clip(lower=0))
    stated = float(model.decisions[-1].reason.split()[0])
    assert 100 * (raw < 0).to_numpy().mean() == pytest.approx(stated, abs=0.5)
    scaled = hl.fit(1e6 * gappy, model=name).generate(80, 50, seed=1)
    assert scaled.to_numpy() / 1e6 == pytest.approx(traces.to_numpy(), abs=1e-3)


@pytest.mark.parametrize("step", ["day", "3 days", "14 days", "quarter", "year"])
def test_every_interval_generates_on_the_calendar(step):
    record = hl.aggregate(hl.load("flat_brook"), step)
    traces = hl.fit(record, model="yevjevich", floor=False).generate(80, 20, seed=1, start_year=1945)
    assert traces.index.equals(record.index)
    assert traces.to_numpy().mean() == pytest.approx(record.mean(), rel=0.03)


def test_zeros_work_plain_and_are_explained_in_logs(flow):
    dry = (flow - 0.8).clip(lower=0)
    assert hl.fit(dry, model="yevjevich").generate(20, seed=1).min().item() == 0
    with pytest.raises(hl.InputError, match="shift"):
        hl.fit(dry, model="thomas_fiering", transform="log")
