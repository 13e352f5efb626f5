"""Two things that have dates are matched by date."""

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
MONTHS = hl.aggregate(hl.load("flat_brook"), "month")
PATTERN = [2, 2, 2, 2, 2, 2, 4, 4, 4, 2, 2, 2]


def summers(start, n, usual, summer):
    dates = pd.date_range(start, periods=n, freq="MS")
    return pd.Series(np.where(dates.month.isin([7, 8, 9]), summer, usual), dates, dtype=float)


FLOW = summers("2000-10", 24, 5, 1)  # three months that each lack 4 − 1


@pytest.mark.parametrize(
    "demand",
    [
        summers("2000-01", 24, 2, 4),
        summers("2000-01", 60, 2, 4)[::-1],
        summers("2000-01", 60, 2, 4).to_period(),
        summers("2000-01", 60, 2, 4).resample("ME").mean(),
        summers("2000-10", 24, 2, 4).to_numpy(),
        PATTERN,
        pd.Series(PATTERN, range(1, 13))[::-1],
        pd.Series([2] * 9 + [4] * 3, [f"{name[:4]}." for name in FLOW.index[:12].month_name()]),
        summers("2000-01", 12, 2, 4).groupby(lambda date: date.month_name()).mean(),
        summers("2000-01", 12, 2, 4).pipe(lambda x: x.groupby(x.index.rename("date").month).mean()),
    ],
    ids=[
        "from January",
        "reversed",
        "periods",
        "month ends",
        "steps",
        "twelve",
        "numbered",
        "shortened",
        "named",
        "grouped",
    ],
)
def test_a_seasonal_demand_meets_its_own_season(demand):
    assert stats.sequent_peak(FLOW, demand) == 9
    assert stats.sequent_peak(pd.DataFrame({1: FLOW, 2: FLOW + 1}), demand).tolist() == [9, 6]
    assert stats.drought_runs(FLOW, demand)["deficit"].tolist() == [9, 9]
    assert stats.reservoir_behaviour(FLOW, demand, 6).shortfall.sum() == 6


def test_twelve_values_serve_days_too():
    assert stats.sequent_peak(FLOW.resample("D").ffill()[:"2002-06"], PATTERN) == 3 * (31 + 31 + 30)


def test_twelve_values_for_twelve_steps_go_with_the_steps():
    with pytest.warns(hl.HydroWarning, match="do not start in January"):
        assert stats.sequent_peak(FLOW[:12], summers("2000-10", 12, 2, 4).tolist()) == 9


def test_years_are_matched_by_year():
    flow, demand = pd.Series([5, 1, 5], [2001, 2002, 2003]), pd.Series([0, 0, 4, 0], [2004, 2003, 2002, 2001])
    assert stats.sequent_peak(flow, demand) == 3


@pytest.mark.parametrize(
    ("flow", "demand", "cause"),
    [
        (FLOW, summers("2000-01", 24, 2, 4) + np.arange(24) / 100, "no value for 2002-01-01"),
        (FLOW, summers("2000-01", 60, 2, 4).resample("D").ffill(), "different steps"),
        (FLOW, pd.Series(PATTERN, list("ONDJFMAMJJAS")), "which month"),
        (FLOW.to_numpy(), PATTERN, "for a dated flow twelve"),
        (FLOW[::-1], summers("2000-10", 24, 2, 4).to_numpy(), "not in order of time"),
    ],
)
def test_a_demand_that_cannot_be_matched_is_refused(flow, demand, cause):
    with pytest.raises(hl.InputError, match=cause):
        stats.sequent_peak(flow, demand)


def test_two_records_are_matched_by_time_whichever_way_it_is_written():
    annual = hl.aggregate(MONTHS, "year")
    by_year = (2 * annual).set_axis(annual.index.year)[10:][::-1]
    assert stats.cross_correlation(annual, by_year, 0)[0] == pytest.approx(1)
    assert stats.double_mass(by_year, annual).iloc[-1].tolist() == pytest.approx(
        [annual[10:].sum(), by_year.sum()]
    )
    with pytest.raises(hl.InputError, match="different steps"):
        stats.double_mass(annual, MONTHS)


@pytest.mark.parametrize(
    "plot", [hl.plots.flow_duration, lambda x, traces: hl.plots.seasons(x, traces=traces)]
)
def test_a_record_is_not_drawn_over_traces_of_another_step(plot):
    with pytest.raises(hl.InputError, match="different steps"):
        plot(MONTHS, hl.aggregate(MONTHS.to_frame(), "quarter"))


def test_water_years_dated_by_their_start_meet_those_named_after_their_end():
    named = hl.aggregate(MONTHS, "year", start_month=10).dropna()
    dated = pd.Series(named.to_numpy(), pd.date_range("1945-10", periods=len(named), freq="YS-OCT"))
    for x, y in [(named, dated), (dated, named), (dated, dated.set_axis(list(dated.index)))]:
        assert stats.cross_correlation(x, y, 0)[0] == pytest.approx(1)
        assert stats.sequent_peak(x, y) == 0


def test_hours_in_two_time_zones_are_matched_by_the_moment():
    dates = pd.date_range("2000", periods=200, freq="h", tz="UTC")
    hours = pd.Series(np.random.default_rng(1).gamma(2, size=200), dates)
    assert stats.cross_correlation(hours, hours.tz_convert("Etc/GMT-9"), 0)[0] == pytest.approx(1)
    assert stats.sequent_peak(hours, hours.tz_convert("Etc/GMT-9")) == 0
