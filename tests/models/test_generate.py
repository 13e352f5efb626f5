"""What ``hl.fit`` and ``generate`` promise, whatever the model."""

import matplotlib.figure
import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl

DAYS = hl.load("flat_brook")
MONTHS = hl.aggregate(DAYS, "month")


@pytest.fixture(scope="module", params=["structural", "normal_scores", "borrowed_days"])
def model(request):
    return hl.fit(DAYS if request.param == "borrowed_days" else MONTHS, request.param)


def test_the_same_seed_gives_the_same_traces(model):
    first = model.generate(3, 4, seed=1)
    pd.testing.assert_frame_equal(first, model.generate(3, 4, seed=1))
    assert (first != model.generate(3, 4, seed=2)).all(axis=None)


def test_traces_have_a_real_calendar_and_the_unit(model):
    traces = model.generate(100, 20, seed=1)
    freq = "MS" if len(traces) == 1200 else "D"
    assert (traces.index == pd.date_range("2025-01-01", "2124-12-31", freq=freq)).all()
    assert traces.attrs["unit"] == "m3/s" and (traces > 0).all(axis=None)


def test_short_lone_traces_are_like_long_ones(model):
    alone = np.array([model.generate(1, 1, seed=seed)[1].mean() for seed in range(400)])
    together = hl.aggregate(model.generate(20, 300, seed=1), "year").to_numpy()
    assert alone.mean() == pytest.approx(together.mean(), rel=0.05)
    assert alone.std() == pytest.approx(together.std(), rel=0.15)


@pytest.mark.parametrize("arguments", [(0, 1), (1.5, 1), (10, -1), ("10", 1), (10, 1, -3), (10**6, 10**6)])
def test_impossible_requests_are_refused(model, arguments):
    with pytest.raises(hl.InputError, match="whole number|memory"):
        model.generate(*arguments)


def test_ten_thousand_years_can_be_used(tmp_path):
    traces = hl.fit(MONTHS).generate(10_000, 1, seed=1)
    assert len(traces) == 120_000 and "12024" in repr(traces)
    assert hl.aggregate(traces, "year").notna().sum().item() == 10_000
    assert len(hl.validate(MONTHS, traces).samples) == 125
    figure = matplotlib.figure.Figure()
    assert hl.plots.traces(traces, ax=figure.subplots()).get_xlim()[1] > 12_024
    traces.to_csv(tmp_path / "traces.csv")
    back = hl.read_record(tmp_path / "traces.csv")
    assert back.index.equals(traces.index) and np.allclose(back, traces[1])


@pytest.mark.parametrize("name", ["nile", "silver_river"])
def test_a_trend_or_jump_is_warned_of(name):
    with pytest.warns(hl.HydroWarning, match="may not be stationary"):
        assert "may not be stationary" in repr(hl.fit(hl.load(name)))


def test_an_ordinary_river_gets_no_caution(model):
    assert not model.cautions


@pytest.mark.parametrize("name", [None, "structural"])
def test_a_short_gappy_record_from_midyear_is_fitted_with_cautions(name):
    record = MONTHS["1990-06":"2000-08"].mask(lambda x: np.arange(len(x)) % 7 == 3)
    with pytest.warns(hl.HydroWarning):
        model = hl.fit(record, name)
    assert "only 9 years" in model.cautions[0] and "lacks 14 %" in model.cautions[1]
    np.testing.assert_allclose(
        hl.season_table(model.generate(5000, 1, seed=1)[1]).mean(), hl.season_table(record).mean(), rtol=0.08
    )


@pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
def test_unknown_names_and_options_are_not_swallowed():
    with pytest.raises(hl.InputError, match="Did you mean 'structural'"):
        hl.fit(MONTHS, "structual")
    with pytest.raises(hl.InputError, match="no option 'ordr'"):
        hl.fit(MONTHS, "structural", ordr=(1, 0))
    with pytest.raises(hl.InputError, match="negative values"):
        hl.fit(DAYS.mask(DAYS > 170, -999))


@pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
def test_parameter_uncertainty_doubles_the_variance_of_the_mean():
    model = hl.fit(MONTHS["1981":"2010"], uncertainty=30)
    ratio = model.generate(30, 2000, seed=1).mean().var() / model.best.generate(30, 2000, seed=1).mean().var()
    assert 1.5 < ratio < 2.8  # thirty refits know their variance to about a quarter


@pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
@pytest.mark.parametrize("model", ["structural", "yevjevich", "quimpo"])
def test_an_order_is_a_number_or_a_pair_in_every_model(model):
    record = DAYS["2010":] if model == "quimpo" else hl.aggregate(DAYS, "month")
    number, pair = (hl.fit(record, model, order=order).generate(2, seed=1) for order in (1, (1, 0)))
    assert number.equals(pair)
    if model != "structural":
        with pytest.raises(hl.InputError, match="AR only"):
            hl.fit(record, model, order=(1, 1))


def test_an_option_that_does_nothing_says_so():
    with pytest.warns(hl.HydroWarning, match="floor=False changes nothing"):
        hl.fit(hl.load("fort_collins"), "markov_rain", floor=False)
