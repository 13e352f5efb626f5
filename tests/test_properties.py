"""What must hold for any record: no verdict hangs on the unit, and each stage can be undone."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hydrolessons as hl
from hydrolessons import models, stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
quick = settings(max_examples=12, deadline=None, derandomize=True, database=None)


@st.composite
def records(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    dates = pd.date_range(
        f"1990-{draw(st.integers(1, 12))}-01", periods=draw(st.integers(170, 300)), freq="MS"
    )
    logs = np.cos(dates.month.to_numpy() * np.pi / 6) + models.ARMA([0.5], noise_sd=0.4).simulate(
        len(dates), seed=rng
    )
    return pd.Series(np.exp(logs), dates).mask(rng.random(len(dates)) < draw(st.sampled_from([0, 0.05])))


@quick
@given(records(), st.sampled_from([1e-9, 35.31, 1e9]))
def test_a_change_of_unit_changes_no_verdict(record, factor):
    for test in (
        stats.mann_kendall,
        stats.linear_trend,
        stats.pettitt,
        stats.split_f_test,
        stats.trend_test,
        stats.jump_test,
        stats.ljung_box,
    ):
        assert test(factor * record).p_value == pytest.approx(test(record).p_value, rel=1e-6)
    for of in ("mean", "sd"):
        assert (
            stats.significant_harmonics(factor * record, of=of).harmonics
            == stats.significant_harmonics(record, of=of).harmonics
        )


@settings(quick, max_examples=3)
@given(records(), st.sampled_from([1e-9, 1e9]))
@pytest.mark.parametrize("model", ["normal_scores", "structural"])
def test_a_change_of_unit_only_rescales_the_traces(model, record, factor):
    traces, scaled = (hl.fit(x, model).generate(5, 3, seed=1) for x in (record, factor * record))
    np.testing.assert_allclose(scaled / factor, traces, rtol=1e-3)


@quick
@given(records(), st.sampled_from(["significant", "all", 0, 2]))
def test_standardising_and_undoing_it_returns_the_record(record, harmonics):
    transform = models.LogTransform(0.5)
    seasons = models.Seasons.fit(transform.apply(record), harmonics, harmonics)
    z = seasons.remove(transform.apply(record))
    assert (z.mean(), z.std()) == pytest.approx((0, 1), abs=1e-9)
    np.testing.assert_allclose(transform.undo(seasons.restore(z)), record)
