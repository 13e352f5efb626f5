"""Years with gaps, and gauges that close for a season."""

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import models, stats
from hydrolessons.stats._internal import annual_means

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
DAYS = hl.load("flat_brook")
MONTHS = hl.aggregate(DAYS, "month")


def summers(record):
    return record[record.index.month.isin(range(4, 11))]


def seasonal(pattern):
    dates = pd.date_range("1980", periods=240, freq="MS")
    return pd.Series(np.tile(pattern, 20) * np.repeat(np.linspace(0.9, 1.1, 20), 12), dates)


def test_a_dry_part_year_is_dry_and_not_negative():
    record = seasonal([0.1] * 4 + [10] * 8)
    record["1990"] = [np.nan] * 4 + [0.1] * 8
    assert annual_means(record, 10).series["1990"].item() == pytest.approx(0.1 * 8 / 12, rel=0.02)


def test_one_flood_in_the_dry_season_is_not_multiplied_into_a_missing_wet_one():
    record = seasonal([30] * 4 + [0.01] * 8)
    record["1990"] = [np.nan] * 4 + [0.01] * 7 + [4]
    assert annual_means(record, 10).series["1990"].item() == pytest.approx(10 + 4 / 12, rel=0.03)


def test_a_missing_wet_season_does_not_make_a_dry_year():
    record = seasonal([30] * 4 + [1] * 8)
    whole = hl.aggregate(record, "year")["1990"].item()
    record["1990-01":"1990-04"] = np.nan
    assert annual_means(record, 10).series["1990"].item() == pytest.approx(whole, rel=0.01)
    record["1990-05"] = np.nan
    assert annual_means(record, 10).series["1990"].isna().all()


def test_a_gauge_closed_each_winter_is_described_and_tested_on_the_rest():
    table = stats.seasonal_moments(summers(MONTHS))
    assert table["n"].tolist() == [0] * 3 + [80] * 7 + [0] * 2
    assert table.loc[4:10, "mean"].equals(stats.seasonal_moments(MONTHS).loc[4:10, "mean"])

    test, by_hand = stats.trend_test(summers(DAYS)), summers(DAYS).groupby(lambda date: date.year).mean()
    assert test.slope == pytest.approx(stats.trend_test(by_hand).slope)
    assert "never measured from 1 November to 31 March" in test.cautions[0]


@pytest.mark.parametrize("record", [MONTHS, DAYS["1985":]], ids=["months", "days"])
def test_its_traces_have_the_open_season_and_leave_the_rest_blank(record):
    model = hl.fit(summers(record))
    [caution] = model.cautions
    assert "never measured from" in caution and "November to" in caution

    traces = model.generate(80, 40, seed=1)
    assert traces.dropna(how="all").equals(summers(traces).dropna())
    assert traces.mean(axis=None) == pytest.approx(summers(record).mean(), rel=0.03)
    assert not {"mean", "sd", "misfit of seasonal means"} & set(hl.validate(summers(record), traces).failed)
    with pytest.raises(hl.InputError, match="never measured.*open season by itself"):
        stats.sequent_peak(traces, 1)


@pytest.mark.parametrize(
    "method",
    [
        stats.significant_harmonics,
        stats.seasonal_correlation,
        stats.periodogram,
        models.Seasons.fit,
        models.fill_gaps,
        lambda x: hl.fit(x, "structural"),
        lambda x: models.disaggregate(hl.aggregate(MONTHS, "year"), x),
    ],
)
def test_a_method_that_needs_the_whole_year_names_the_months(method):
    with pytest.raises(hl.InputError, match="never measured from November to March") as refusal:
        method(summers(MONTHS))
    assert "longer record" not in str(refusal.value)


def test_a_short_record_is_still_called_short():
    with pytest.raises(hl.InputError, match="longer record"):
        hl.fit(MONTHS[:50])


@pytest.mark.parametrize("open_from", ["03-01", "03-20"])
def test_two_floods_each_summer_are_two_a_year(open_from):
    dates = pd.date_range("1980", "2019-12-31")
    day = dates.strftime("%m-%d")
    flow = pd.Series(np.where(day.isin(["03-25", "07-15"]), 20 + dates.year % 7, 1.0), dates)
    found = stats.partial_duration(flow[(open_from <= day) & (day <= "08-31")], 10)
    assert found.events_per_year == pytest.approx(2, rel=0.005)
    assert "from September to" in found.cautions[0] and found.fit().cautions == found.cautions
    assert stats.partial_duration(flow, 10).cautions == ()


@pytest.mark.parametrize("step", ["5 days", "week", "14 days", "month"])
def test_a_whole_record_counts_its_own_years_at_any_step(step):
    found = stats.partial_duration(hl.aggregate(DAYS, step), 8, separation=1)
    assert (found.n_years, found.cautions) == (80, ())


def test_two_summers_are_two_years():
    assert stats.partial_duration(summers(DAYS["2000":"2001"]), 8).n_years == pytest.approx(2, rel=0.01)


def test_annual_figures_of_a_seasonal_gauge_are_not_blank_without_a_word():
    with pytest.warns(hl.HydroWarning, match="never measured.*min_coverage"):
        hl.aggregate(summers(DAYS), "year", "max")
    with pytest.raises(hl.InputError, match="never measured.*min_coverage"):
        stats.low_flows(summers(DAYS))


def test_a_seasonal_gauges_trend_test_warns_of_nothing_but_its_caution():
    with pytest.warns(hl.HydroWarning) as warned:
        test = stats.trend_test(summers(MONTHS))
    assert [str(warning.message) for warning in warned] == list(test.cautions)
