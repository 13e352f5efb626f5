"""Reservoir behaviour and yield, against a plain loop and the sequent peak."""

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons.stats import reservoir_behaviour, reservoir_yield, sequent_peak, storage_yield

TRACES = pd.DataFrame(
    np.random.default_rng(1).lognormal(size=(240, 4)), pd.date_range("2001", periods=240, freq="MS")
)


def test_behaviour_is_the_plain_loop():
    demand = 1.3 + 0.5 * np.cos(np.arange(240))
    result = reservoir_behaviour(TRACES, demand, 3)
    for name in TRACES:
        content, rows = 3, []
        for inflow, wanted in zip(TRACES[name], demand, strict=True):
            release = min(wanted, content + inflow)
            spill = max(0, content + inflow - release - 3)
            content += inflow - release - spill
            rows.append((content, spill, wanted - release))
        made = [result.content[name], result.spill[name], result.shortfall[name]]
        np.testing.assert_allclose(np.transpose(made), rows, atol=1e-12)
        short = np.array(rows)[:, 2]
        assert result.time_reliability[name] == np.mean(short == 0) < 1
        assert result.annual_reliability[name] == np.mean(short.reshape(20, 12).sum(axis=1) == 0)
        assert result.volume_reliability[name] == pytest.approx(1 - short.sum() / demand.sum())


def test_a_list_by_hand():
    result = reservoir_behaviour([5, 1, 0, 4], 3, 4)
    assert (list(result.content), list(result.shortfall)) == ([4, 2, 0, 1], [0, 0, 1, 0])
    assert result.annual_reliability is None
    assert "75.00 %" in repr(result)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_the_sequent_peak_just_survives_and_yields_its_demand(scale):
    flow, demand = TRACES[0] * scale, 1.2 * scale
    storage = sequent_peak(flow, demand)
    assert storage_yield(flow, demand).iloc[0] == storage
    assert reservoir_behaviour(flow, demand, storage).time_reliability == 1
    assert reservoir_behaviour(flow, demand, 0.999 * storage).time_reliability < 1
    assert reservoir_yield(flow, storage) == pytest.approx(demand, rel=1e-6)
    assert reservoir_yield(flow, 0) == pytest.approx(flow.min(), rel=1e-5)


@pytest.mark.parametrize("measure", ["time", "volume", "annual"])
def test_storage_and_yield_lie_on_the_edge_of_the_reliability(measure):
    storages = storage_yield(TRACES, [0, 1.4], reliability=0.95, measure=measure)
    yields = reservoir_yield(TRACES, 3, reliability=0.95, measure=measure)
    assert (storages.loc[0] == 0).all()
    for name in TRACES:
        storage, demand = storages.loc[1.4, name], yields[name]
        cases = [(1.4, storage * 1.0001), (demand * 0.9999, 3), (1.4, storage * 0.999), (demand * 1.001, 3)]
        shares = [
            getattr(reservoir_behaviour(TRACES[name], *case), f"{measure}_reliability") for case in cases
        ]
        assert min(shares[:2]) >= 0.95 > max(shares[2:])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reservoir_behaviour([1, np.nan, 2], 1, 1), "missing"),
        (lambda: reservoir_behaviour([1, -1, 2], 1, 1), "negative"),
        (lambda: reservoir_behaviour([1, 2], -1, 1), "demand"),
        (lambda: reservoir_yield([1, 2], -1), "storage"),
        (lambda: reservoir_yield([1, 2], 1, reliability=95), "0.95"),
        (lambda: storage_yield([1, 2], 1, measure="annual"), "dates"),
        (lambda: storage_yield([1, 2], [1, np.nan]), "demands"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(hl.InputError, match=message):
        call()
