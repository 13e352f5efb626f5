"""Gap codes, negative values and stray values."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import hydrolessons as hl
from hydrolessons import models, stats
from hydrolessons.records._impossible import stray_values

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
DAYS = hl.load("flat_brook")
MONTHS = hl.aggregate(DAYS, "month")


def with_value(record, value, date="1953-05-01"):
    return record.mask(record.index == date, value)


@pytest.mark.parametrize("code", [-99, -999, -9999, -99.9, -999.99, 9999, -283.17])
@pytest.mark.parametrize(
    "method",
    [
        hl.fit,
        hl.analyse,
        stats.moments,
        stats.trend_test,
        lambda x: hl.aggregate(x, "year"),
        lambda x: stats.fit_distribution(x, "gev"),
        lambda x: hl.fit(x, "thomas_fiering"),
        lambda x: hl.fit(x, "structural"),
        lambda x: stats.sequent_peak(x, 2),
        lambda x: stats.drought_runs(x.to_frame(), 2),
    ],
)
def test_a_gap_code_is_refused(method, code):
    with pytest.raises(hl.InputError, match=f"{code} at 1953-05-01.*record.where"):
        method(with_value(MONTHS, code))


def test_a_code_is_seen_beside_another_or_among_real_negative_values_and_can_be_drawn():
    for record in (with_value(MONTHS, -888, "1960-01-01"), MONTHS - 2):
        with pytest.raises(hl.InputError, match="-999 at 1953-05-01"):
            stats.sequent_peak(with_value(record, -999), 2)
    ax = hl.plots.record(with_value(MONTHS, -999), ax=Figure().subplots())
    assert min(ax.lines[0].get_ydata()) == -999


def test_a_lone_loss_of_water_is_named():
    with pytest.warns(hl.HydroWarning, match="-28.3 at 1953-05-01"):
        stats.sequent_peak(with_value(MONTHS, -28.3), 2)


def test_a_real_value_of_minus_99_is_no_code():
    net_inflow = with_value((40 * MONTHS - 120).round(), -99).clip(lower=-99)
    assert hl.fit(net_inflow, "structural").generate(50, seed=1).min().item() < 0


def test_a_negative_value_does_not_change_the_model_without_a_word():
    [caution] = hl.fit(with_value(MONTHS, -1)).cautions
    assert "-1 at 1953-05-01" in caution and "structural" in caution
    assert "no floor at zero" in hl.fit(with_value(MONTHS, -1), "thomas_fiering").cautions[0]
    assert hl.fit(MONTHS - 2, "structural").cautions == ()


@pytest.mark.parametrize(
    "method",
    [
        lambda x: hl.fit(x, "normal_scores"),
        lambda x: models.forecast(x, 3),
        lambda x: models.acceptance_test(x, "markov_log"),
        lambda x: models.disaggregate(x, DAYS),
        lambda x: stats.storage_yield(x, 2),
        lambda x: stats.extend_record(x, MONTHS),
        lambda x: stats.fit_distribution(x, "gamma"),
        lambda x: stats.l_moment_ratios(x.to_frame()),
        lambda x: stats.constancy_test(x, "cv"),
        stats.screen_outliers,
        stats.box_cox,
        models.LogTransform().apply,
    ],
)
def test_negative_values_are_refused_in_one_wording(method):
    with pytest.raises(
        hl.InputError, match=r"1 negative value, -1 at 1953-05-01, which .* cannot take\. If that"
    ):
        method(with_value(MONTHS, -1))


def test_the_advice_for_negative_days_and_stations_can_be_followed():
    with pytest.raises(hl.InputError, match=r"fit hl.aggregate\(record, 'month'\) with model='structural'"):
        hl.fit(DAYS - 1)
    assert hl.fit(hl.aggregate(DAYS - 1, "month"), model="structural").floor is False
    with pytest.raises(hl.InputError, match="'net' has .* that station alone"):
        hl.fit(pd.DataFrame({"flow": MONTHS, "net": MONTHS - 1}))


@pytest.mark.parametrize(
    ("record", "date"), [(MONTHS, "1953-05-01"), (MONTHS, "1966-08-01"), (DAYS, "1958-09-10")]
)
def test_a_value_a_thousand_times_too_large_is_named_with_its_date(record, date):
    wrong = with_value(record, 1000 * record[date], date)
    assert f"{wrong[date]:.6g} at {date}" in hl.fit(wrong).cautions[0]


def test_a_year_in_the_wrong_unit_is_named():
    assert "1980-04-01" in hl.fit(MONTHS.mask(MONTHS.index.year == 1980, 1000 * MONTHS)).cautions[0]


def test_real_floods_and_storms_are_not_taken_for_slips():
    names = hl.datasets().query("step != 'none'").index
    records = [record for name in names for _, record in pd.DataFrame(hl.load(name)).items()]
    assert len(records) > 50 and not [record.name for record in records if stray_values(record)]
    assert stray_values(pd.Series(np.r_[np.arange(1.0, 30), 3000]))
