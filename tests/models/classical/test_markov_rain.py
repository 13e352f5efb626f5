from dataclasses import replace

import numpy as np
import pytest

import hydrolessons as hl
from hydrolessons.models._classical.markov_rain import wet_days

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
RAIN = hl.load("fort_collins")["1960":]


@pytest.fixture(scope="module")
def model():
    return hl.fit(RAIN, "markov_rain")


def test_the_chain_without_a_loop_is_the_chain_with_one():
    rng = np.random.default_rng(0)
    p01, p11, u = rng.random(500), rng.random(500), rng.random((500, 20))
    wet, days = np.zeros(20, bool), []
    for t in range(500):
        wet = u[t] < np.where(wet, p11[t], p01[t])
        days.append(wet)
    np.testing.assert_array_equal(wet_days(p01, p11, u), days)


def test_known_parameters_are_recovered_through_gaps(model):
    truth = model.parameters.assign(p01=np.linspace(0.15, 0.5, 12), p11=np.linspace(0.7, 0.3, 12), shape=0.8)
    record = replace(model, parameters=truth).generate(600, seed=1)[1]
    record[np.random.default_rng(2).random(len(record)) < 0.1] = np.nan
    found = hl.fit(record, "markov_rain", method="likelihood").parameters
    np.testing.assert_allclose(found[["p01", "p11"]], truth[["p01", "p11"]], atol=0.025)
    np.testing.assert_allclose(found[["shape", "scale"]], truth[["shape", "scale"]], rtol=0.08)


def test_traces_keep_the_calendar_and_the_days_moments(model):
    traces = model.generate(40, 50, seed=1)
    assert len(traces["2000":"2000"]) == 366
    assert traces.attrs == {"unit": RAIN.attrs["unit"]}
    values = traces.to_numpy()
    assert values.min() == 0
    np.testing.assert_allclose(
        [values.mean(), values.std(), (values > 0).mean()],
        [RAIN.mean(), RAIN.std(), (RAIN > 0).mean()],
        rtol=0.03,
    )


def test_the_unit_does_not_matter(model):
    inches = hl.fit(RAIN / 25.4, "markov_rain", floor=False)
    np.testing.assert_allclose(inches.generate(2, seed=1) * 25.4, model.generate(2, seed=1))


def test_months_that_are_always_dry_stay_dry():
    model = hl.fit(RAIN.mask(RAIN.index.month == 7, 0), "markov_rain")
    traces = model.generate(20, 5, seed=1)
    assert not traces[traces.index.month == 7].any(axis=None)
    assert "too few wet days" in model.decisions[3].reason


def test_rain_below_the_threshold_is_accounted_for():
    with pytest.warns(hl.HydroWarning, match="traces lack"):
        values = hl.fit(RAIN, "markov_rain", threshold=2).generate(20, seed=1)[1]
    assert values[values > 0].min() >= 2


@pytest.mark.parametrize(
    ("record", "message"),
    [(RAIN + 1, "0 others"), (RAIN - 1, "negative"), (hl.aggregate(RAIN, "month"), "for days")],
)
def test_bad_records(record, message):
    with pytest.raises(hl.InputError, match=message):
        hl.fit(record, "markov_rain")
