import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import stats


def test_a_drought_at_the_end_runs_on_if_the_record_repeats():
    inflow = [2, 3, 9, 9, 9, 9, 3, 1]
    assert (stats.sequent_peak(inflow, 5), stats.sequent_peak(inflow, 5, repeat=True)) == (6, 11)


def test_all_traces_at_once_agree_with_the_plain_recursion():
    inflow, demand = np.random.default_rng(0).gamma(2, size=(200, 5)), np.tile([1.0, 2.2], 100)
    deficit, peak = np.zeros(5), np.zeros(5)
    for flows, wanted in zip(inflow, demand, strict=True):
        deficit = np.maximum(0, deficit + wanted - flows)
        peak = np.maximum(peak, deficit)
    np.testing.assert_allclose(stats.sequent_peak(inflow, demand), peak)


@pytest.mark.parametrize(
    ("inflow", "demand", "options", "message"),
    [
        ([1, np.nan, 3], 1, {}, "cannot take gaps"),
        ([1, 2], 5, {"repeat": True}, "above the mean"),
        ([1, 2], [1, 2, 3], {}, "each of the 2"),
    ],
)
def test_refusals(inflow, demand, options, message):
    with pytest.raises(hl.InputError, match=message):
        stats.sequent_peak(inflow, demand, **options)


def test_drought_runs_do_not_cross_from_one_trace_to_the_next():
    runs = stats.drought_runs(pd.DataFrame({"a": [5, 1, 2, 5, 3], "b": [0, 4, 4, 4, 4]}), 4)
    assert runs.to_numpy().tolist() == [
        ["a", 1, 2, 5, 2.5, False],
        ["a", 4, 1, 1, 1, True],
        ["b", 0, 1, 4, 4, True],
    ]
    assert stats.drought_runs([5, 6], 4).empty


def test_seven_day_lows_agree_with_pandas():
    days = hl.load("flat_brook")
    assert stats.low_flows(days)["1966"].item() == pytest.approx(
        days.rolling(7).mean()["1965-04":"1966-03"].min()
    )
