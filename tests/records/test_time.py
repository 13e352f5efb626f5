"""Time is read from whatever index holds it."""

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
NILE = hl.load("nile")
DAYS = hl.load("flat_brook")
MONTHS = hl.aggregate(DAYS, "month")
YEARS = NILE.index.year


@pytest.mark.parametrize(
    "labels",
    [
        YEARS,
        YEARS.rename(None),
        YEARS.astype(float),
        YEARS.astype(str),
        YEARS.astype(object),
        YEARS + 0.5,
        pd.CategoricalIndex(YEARS),
        [f"WY{year}" for year in YEARS],
        [f"{year - 1}/{year % 100:02d}" for year in YEARS],
        pd.period_range("1871", periods=100, freq="Y-SEP"),
        pd.date_range("1871-09-30", periods=100, freq="YE-SEP"),
        pd.interval_range(1871, 1971),
    ],
    ids=lambda labels: repr(labels[0]),
)
def test_the_nile_falls_however_its_years_are_written_and_ordered(labels):
    backwards = pd.Series(NILE.to_numpy(), labels)[::-1]
    assert "downward" in stats.mann_kendall(backwards).verdict
    slope = stats.sen_slope(backwards)
    assert (slope.slope, slope.per) == (pytest.approx(-0.26), "year")
    assert stats.jump_test(backwards).after == 1898


@pytest.mark.parametrize(
    "layout",
    [
        "%Y-%m",
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
        "%b %Y",
        "%B %Y",
        "%Y%m",
        "%Y%m%d",
        "%b-%y",
        "%m/%d/%y",
        "%Y-%j",
        "%Y-%m-%dT00:00+02:00",
    ],
)
def test_months_as_text(layout):
    written = MONTHS.set_axis(MONTHS.index.strftime(layout))[::-1]
    pd.testing.assert_frame_equal(hl.season_table(written), hl.season_table(MONTHS))


@pytest.mark.parametrize(
    "labels",
    [
        100 * MONTHS.index.year + MONTHS.index.month,
        np.round(MONTHS.index.year + (MONTHS.index.month - 1) / 12, 2),
        MONTHS.index.year + (MONTHS.index.month - 0.5) / 12,
        pd.MultiIndex.from_arrays([MONTHS.index.year, MONTHS.index.month]),
        pd.MultiIndex.from_arrays([MONTHS.index.month_name(), MONTHS.index.year]),
        pd.MultiIndex.from_product([["gauge"], MONTHS.index]),
    ],
    ids=["195004", "start", "middle", "year and month", "name and year", "station and date"],
)
def test_months_as_numbers(labels):
    written = MONTHS.set_axis(labels).drop(labels[30])[::-1]
    pd.testing.assert_frame_equal(hl.season_table(written), hl.season_table(MONTHS.drop(MONTHS.index[30])))


@pytest.mark.parametrize(
    "record",
    [hl.aggregate(DAYS, "quarter"), MONTHS[MONTHS.index.month.isin(range(4, 11))]],
    ids=["quarter", "month"],
)
def test_a_slope_is_per_year_with_years_and_their_parts(record, request):
    grouped = record.groupby([record.index.year, getattr(record.index, request.node.callspec.id)]).mean()
    assert stats.linear_trend(grouped).slope == pytest.approx(stats.linear_trend(record).slope)


def test_days_as_decimal_years():
    days = DAYS["2003":"2005"]
    decimal = days.index.year + (days.index.day_of_year - 1) / (365 + days.index.is_leap_year)
    pd.testing.assert_series_equal(hl.aggregate(days.set_axis(decimal), "month"), MONTHS["2003":"2005"])


def test_row_numbers_and_names_are_no_time():
    newest_first = pd.DataFrame({"year": YEARS, "flow": NILE.to_numpy()})[::-1].reset_index(drop=True)
    assert stats.sen_slope(newest_first.sort_values("year")["flow"]).slope == pytest.approx(-0.26)
    from_october = MONTHS.groupby(MONTHS.index.month).mean().loc[[10, 11, 12, *range(1, 10)]]
    for labels in (from_october.index, list("ONDJFMAMJJAS")):
        assert stats.fourier(from_october.set_axis(labels)).a.equals(stats.fourier(from_october.tolist()).a)


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (np.arange(721, 621, -1), "sort_index"),
        ([f"summer of {year}" for year in YEARS], "pd.to_datetime"),
        (
            pd.MultiIndex.from_product([range(2001, 2011), range(1, 11)], names=["water_year", "month"]),
            "water years",
        ),
        (np.repeat(YEARS[:50], 2)[::-1], "1871|1920 occurs more than once"),
        ([np.nan, *YEARS[1:]], "no year"),
    ],
)
def test_labels_that_may_be_time_but_cannot_be_read_are_refused(labels, cause):
    with pytest.raises(hl.InputError, match=cause):
        stats.mann_kendall(pd.Series(NILE.to_numpy(), labels))


def test_a_result_lines_up_with_a_record_labelled_in_text():
    written = MONTHS.set_axis(MONTHS.index.strftime("%b %Y"))
    for method in (stats.remove_trend, lambda x: stats.moving_average(x, 3), hl.models.LogTransform().apply):
        np.testing.assert_allclose(written - method(written), MONTHS - method(MONTHS))


@pytest.mark.parametrize("anchor", ["QS-DEC", "QE-NOV"])
def test_quarters_from_december_keep_their_months(anchor):
    quarters = DAYS["1945-12":"2024-11"].resample(anchor).mean()
    with pytest.raises(hl.InputError, match="3 months from March.*start_month"):
        hl.aggregate(quarters, "year")
    years = hl.aggregate(quarters, "year", start_month=12)
    assert years["1946"].item() == pytest.approx(DAYS["1945-12":"1946-11"].mean())

    traces = hl.fit(quarters).generate(80, 50, seed=1)
    for month in (3, 6, 9, 12):
        season = DAYS[(DAYS.index.month - month) % 12 < 3]
        assert traces[traces.index.month == month].mean(axis=None) == pytest.approx(season.mean(), rel=0.05)


def test_calendar_quarters_dated_by_their_end_and_one_month_of_each_year_are_as_they_seem():
    quarters = DAYS.resample("QE").mean()
    assert hl.aggregate(quarters, "year")["1946"].item() == pytest.approx(DAYS["1946"].mean())
    octobers = MONTHS[MONTHS.index.month == 10]
    assert hl.season_table(octobers).loc[1946, 1] == MONTHS["1946-10-01"]


def test_an_empty_slice_is_called_empty():
    for method in (stats.moments, hl.fit, lambda x: hl.aggregate(x, "year")):
        with pytest.raises(hl.InputError, match="took a slice"):
            method(MONTHS["2000":"1990"])


def test_late_years_can_be_sliced_as_generate_says():
    traces = hl.fit(MONTHS).generate(300, seed=1)
    assert len(traces.loc[pd.Timestamp("2300") : pd.Timestamp("2310-12-31")]) == 132
