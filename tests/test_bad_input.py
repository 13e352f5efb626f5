"""Every method gives a bad series an error that names the cause, and leaves a good one as it was."""

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import models, stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")

METHODS = [
    stats.moments, stats.seasonal_moments, stats.acf, stats.pacf, stats.autocovariance, stats.correlogram,
    stats.ljung_box, stats.linear_trend, stats.mann_kendall, stats.seasonal_mann_kendall, stats.spearman_trend,
    stats.turning_points, stats.sen_slope, stats.remove_trend, stats.pettitt, stats.split_t_test, stats.split_f_test,
    stats.trend_test, stats.jump_test, stats.fisher_g_test, stats.significant_harmonics, stats.normal_scores,
    models.Seasons.fit, models.fit_arma, models.StructuralModel.fit, hl.fit,
]  # fmt: skip
GOOD = hl.aggregate(hl.load("flat_brook"), "month").iloc[:180]
BAD = {
    "has 0 values": GOOD.iloc[:0],
    "has 2 values": GOOD.iloc[:2],
    r"has 0 values \(and 180 missing\)": GOOD * np.nan,
    "is constant": GOOD * 0 + 3,
    "infinite": GOOD.mask(GOOD.max() == GOOD, np.inf),
    "holds 'Ice'": GOOD.astype(object).mask(GOOD.max() == GOOD, "Ice"),
}


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.__qualname__)
def test_bad_series_are_refused_and_good_ones_untouched(method):
    for message, series in BAD.items():
        with pytest.raises(hl.InputError, match=message):
            method(series)
    mine = GOOD.copy()
    method(mine)
    pd.testing.assert_series_equal(mine, GOOD)


@pytest.mark.parametrize("method", [stats.fisher_g_test, stats.fourier])
def test_methods_that_cannot_take_gaps_say_so(method):
    with pytest.raises(hl.InputError, match="missing"):
        method(GOOD.drop(GOOD.index[50]))


@pytest.mark.parametrize("method", [stats.significant_harmonics, hl.fit])
def test_methods_that_need_dates_say_how_to_add_them(method):
    with pytest.raises(hl.InputError, match="date_range"):
        method(GOOD.to_numpy())


def test_a_table_of_stations_is_not_taken_for_one_series():
    with pytest.raises(hl.InputError, match="port_jervis_m3s"):
        stats.mann_kendall(hl.load("delaware"))
