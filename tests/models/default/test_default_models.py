import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrolessons as hl
from hydrolessons.models import ARMA, disaggregate

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")

BROOK, DELAWARE = hl.load("flat_brook"), hl.load("delaware")
RECORDS = {
    "rain-fed": BROOK,
    "snow-fed": hl.load("baskatong"),
    "spring-fed": hl.load("silver_river"),
    "ephemeral": (BROOK - 3).clip(lower=0),
    "gappy": BROOK.mask(np.random.default_rng(0).random(len(BROOK)) < 0.002).mask(BROOK.index.year == 1980),
    "rain": hl.load("fort_collins"),
}
RATIOS = {"mean": 0.03, "sd": 0.1, "sd of annual means": 0.15, "mean annual maximum": 0.15}


@pytest.mark.parametrize("step", ["day", "month"])
@pytest.mark.parametrize("kind", RECORDS)
def test_the_typical_trace_is_like_the_record(kind, step):
    record = hl.aggregate(RECORDS[kind], step)
    traces = hl.fit(record).generate(record.index.year.nunique(), 60 if step == "day" else 300, seed=1)
    table = hl.validate(record, traces).table
    for name, limit in RATIOS.items():
        assert table["median"][name] == pytest.approx(table["observed"][name], rel=limit), name
    for name in table.index.intersection(["share of zeros", "share of changes that rise"]):
        assert table["median"][name] == pytest.approx(table["observed"][name], abs=0.05), name
    assert (traces >= 0).all(axis=None) and record.max() < traces.max(axis=None) < 6 * record.max()


def test_seven_day_low_flows_of_a_flashy_river_are_kept():
    record = hl.load("leaf_river")["runoff_mm"]
    traces = hl.fit(record).generate(31, 60, seed=1)
    assert hl.stats.low_flows(traces).mean().median() == pytest.approx(
        hl.stats.low_flows(record).mean(), rel=0.1
    )


def test_days_do_not_jump_at_the_turn_of_the_month():
    change = np.sqrt(hl.fit(BROOK).generate(50, 20, seed=1)).diff().abs().mean(axis=1)
    assert change[change.index.day == 1].mean() < 1.3 * change.mean()


def test_known_memory_and_quantiles_are_recovered():
    dates = pd.date_range("1600-01-01", periods=12 * 600, freq="MS", unit="s")
    z = ARMA([0.6], noise_sd=0.8).simulate(len(dates), seed=0)
    model = hl.fit(pd.Series(stats.gamma(2).ppf(stats.norm.cdf(z)), dates))
    assert model.lag_one.mean().item() == pytest.approx(0.6, abs=0.03)
    assert model.long_memory.mean().item() == pytest.approx(0, abs=0.04)
    levels = [0.05, 0.5, 0.95, 0.999]
    np.testing.assert_allclose(
        np.quantile(model.generate(200, 100, seed=1), levels), stats.gamma(2).ppf(levels), rtol=0.1
    )


@pytest.mark.parametrize("step", ["day", "week", "month"])
def test_a_season_that_is_always_dry_stays_dry(step):
    record = hl.aggregate(BROOK["1980":].mask(lambda x: x.index.month.isin([7, 8, 9]), 0), step)
    traces = hl.fit(record).generate(30, 20, seed=1)
    assert (traces[traces.index.month == 8] == 0).all(axis=None) and traces.notna().all(axis=None)


def test_stations_keep_their_correlation_within_and_across_years():
    record = hl.aggregate(DELAWARE, "month")
    traces = hl.fit(record).generate(4000, 2, seed=1)
    assert traces.columns.names == ["station", "trace"]
    one = traces.xs(2, axis=1, level="trace")
    for view in (lambda x: x, np.log, lambda x: x.groupby(x.index.month).rank(pct=True)):
        np.testing.assert_allclose(view(one).corr(), view(record).corr(), atol=0.05)
    december_january = [
        np.corrcoef(np.log(x).iloc[11:-1:12].T, np.log(x).iloc[12::12].T) for x in (one, record)
    ]
    np.testing.assert_allclose(*december_january, atol=0.07)


def test_daily_stations_share_their_storms():
    one = hl.fit(DELAWARE).generate(200, 1, seed=1).xs(1, axis=1, level="trace")
    np.testing.assert_allclose(one.corr(), DELAWARE.corr(), atol=0.05)


@pytest.mark.parametrize("how", ["mean", "sum"])
@pytest.mark.parametrize(("coarse", "fine"), [("year", "month"), ("month", "day"), ("year", "day")])
@pytest.mark.parametrize("record", [RECORDS["ephemeral"], DELAWARE], ids=["one", "several"])
def test_disaggregation_adds_up_exactly(record, coarse, fine, how):
    totals = hl.aggregate(record.loc["1990":"2000"], coarse, how) * 1.3
    parts = disaggregate(totals, hl.aggregate(record, fine, how), how=how, seed=1)
    np.testing.assert_allclose(hl.aggregate(parts, coarse, how), totals, rtol=1e-12)
    assert (parts >= 0).all(axis=None)
