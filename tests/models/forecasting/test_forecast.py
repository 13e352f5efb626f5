"""Forecasts and gap filling, against known truth and held-out values."""

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons.models import fill_gaps, forecast, hindcast

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")

FLOW = hl.aggregate(hl.load("flat_brook"), "month")
RHO = 0.7


def lognormal_river(n, freq="MS"):
    z = hl.models.ARMA([RHO], noise_sd=np.sqrt(1 - RHO**2)).simulate(n, 1, seed=1)[:, 0]
    return pd.Series(np.exp(0.5 * z), pd.date_range("1001", periods=n, freq=freq, unit="s"))


@pytest.mark.parametrize(("n", "freq"), [(12_000, "MS"), (4000, "YS")])
def test_forecast_is_that_of_a_known_lognormal_ar1(n, freq):
    record = lognormal_river(n, freq)
    record.iloc[-1] = np.exp(0.5)
    centre = 0.5 * RHO ** np.arange(1, 7)
    sd = 0.5 * np.sqrt(1 - RHO ** (2 * np.arange(1, 7)))
    truth = np.exp([centre, centre + sd**2 / 2, centre - 1.645 * sd, centre + 1.645 * sd]).T
    # Three standard errors of the logarithm of a 5 % quantile from 1,000 years.
    np.testing.assert_allclose(forecast(record, 6).table, truth, rtol=0.1)


def test_forecast_is_dated_and_free_of_the_unit():
    result = forecast(FLOW, 14)
    assert list(result.table.index) == list(pd.date_range("2025-01", periods=14, freq="MS"))
    assert result.upper.attrs["unit"] == "m3/s"
    assert "14 steps" in repr(result)
    np.testing.assert_allclose(forecast(FLOW * 1e-6, 14).table, result.table * 1e-6, rtol=1e-5)


def test_a_gap_at_the_end_is_a_longer_lead():
    gappy = FLOW.mask(FLOW.index >= "2024-10")
    pd.testing.assert_frame_equal(forecast(gappy, 2).table, forecast(FLOW[:"2024-09"], 5).table.iloc[3:])


def test_hindcast_is_the_forecast_and_does_not_look_ahead():
    table = hindcast(FLOW, [1, 3], start=2020).table
    made = forecast(FLOW[:"2021"], 3).table
    np.testing.assert_allclose(table.loc[(3, "2022-03-01"), made.columns], made.iloc[2])
    changed = hindcast(FLOW.mask(FLOW.index >= "2022-06", 9.0), 1, start=2020).table.loc[1]
    pd.testing.assert_frame_equal(changed[:"2022-06"].iloc[:, 1:], table.loc[1][:"2022-06"].iloc[:, 1:])


def test_hindcast_skill_and_coverage_on_known_truth():
    record = np.log(lognormal_river(1800)) + 10
    scores = hindcast(record.mask(np.arange(1800) % 37 == 0), 1).scores.loc[1]
    assert scores["coverage"] == pytest.approx(0.9, abs=0.03)
    assert scores["skill_climatology"] == pytest.approx(RHO**2, abs=0.08)
    assert scores["skill_persistence"] == pytest.approx((1 - RHO) / 2, abs=0.06)


@pytest.mark.parametrize("name", ["flat_brook", "baskatong", "fort_collins"])
def test_limits_hold_on_held_out_years(name):
    scores = hindcast(hl.aggregate(hl.load(name), "month"), [1, 3, 12]).scores
    np.testing.assert_allclose(scores["coverage"], 0.9, atol=0.04)


def test_an_ephemeral_stream_gets_zeros_and_nothing_below():
    dry = (FLOW - 1.5).clip(lower=0).mask(FLOW.index.month == 8, 0)
    table = forecast(dry, 12).table
    assert (table >= 0).all(axis=None)
    assert (table.loc["2025-08"] == 0).all(axis=None)
    assert (hindcast(dry, 1, start=2005).scores["coverage"] >= 0.87).all()
    assert (fill_gaps(dry.mask(np.arange(960) % 7 == 0), method="draw", seed=1).record >= 0).all()


def test_a_changing_river_is_flagged():
    assert "trend or a jump" in forecast(hl.load("nile"), 1).cautions[0]
    assert not forecast(FLOW, 1).cautions
    ramp = pd.Series(np.arange(1.0, 241), FLOW.index[:240])
    assert np.isfinite(forecast(ramp, 24).table).all(axis=None)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: forecast(FLOW[:60], 1), "10 years"),
        (lambda: forecast(np.log(FLOW), 1), "negative"),
        (lambda: forecast(FLOW, 0), "n_steps"),
        (lambda: forecast(FLOW, 1, level=90), "level"),
        (lambda: forecast(hl.load("flat_brook"), 1), "aggregate"),
        (lambda: fill_gaps(FLOW.mask(FLOW.index.month == 2)), "Season 2"),
        (lambda: fill_gaps(FLOW, method="linear"), "draw"),
        (lambda: hindcast(FLOW, 1, start=1946), "1955"),
        (lambda: hindcast(FLOW, []), "empty"),
        (lambda: hindcast(FLOW, 13, start=2024), "lead of 13"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(hl.InputError, match=message):
        call()


def test_one_missing_value_is_the_ar1_interpolation():
    record = lognormal_river(12_000)
    record.iloc[599:602] = [np.exp(0.5), np.nan, np.exp(0.3)]
    filled = fill_gaps(record, method="median").record.iloc[600]
    assert np.log(filled) == pytest.approx(RHO * 0.8 / (1 + RHO**2), abs=0.06)


def test_a_draw_keeps_the_variance_and_memory_that_the_mean_loses():
    truth = lognormal_river(6000)
    gaps = np.arange(6000) % 17 < 6
    mean, draw = (fill_gaps(truth.mask(gaps), method=method, seed=2) for method in ("mean", "draw"))
    assert np.log(mean.record[gaps]).std() < 0.35
    assert np.log(draw.record[gaps]).std() == pytest.approx(0.5, rel=0.06)
    assert hl.stats.acf(np.log(draw.record), 1)[1] == pytest.approx(RHO, abs=0.03)
    assert truth.between(mean.lower, mean.upper)[gaps].mean() == pytest.approx(0.9, abs=0.03)
    assert mean.cautions
    assert not draw.cautions


@pytest.mark.parametrize("record", [FLOW, hl.load("flat_brook")[:"1956"], hl.load("nile")])
@pytest.mark.parametrize("method", ["mean", "draw"])
def test_only_the_gaps_change(record, method):
    gaps = np.arange(len(record)) % 11 == 0
    gappy = record.mask(gaps)
    result = fill_gaps(gappy, method=method, seed=1)
    assert (result.filled == gaps).all()
    assert (result.record[~gaps] == record[~gaps]).all()
    assert (result.record > 0).all()
    assert gappy.isna().sum() == gaps.sum()
    assert (fill_gaps(record, method=method).record == record).all()


@pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
def test_a_forecast_from_a_record_low_or_high_says_so():
    spring, brook = (hl.aggregate(hl.load(name), "month") for name in ("silver_river", "flat_brook"))
    assert "lowest on record" in hl.models.forecast(spring[:"2000-10"], 1).cautions[-1]
    assert "highest on record" in hl.models.forecast(brook[:"2011-09"], 1).cautions[-1]
    assert not hl.models.forecast(brook[:"2001-10"], 1).cautions
