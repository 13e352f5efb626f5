import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons.models import disaggregate

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
DAYS, RAIN = hl.load("flat_brook"), hl.load("fort_collins")
MONTHS = hl.aggregate(DAYS, "month")


@pytest.mark.parametrize("step", ["month", "year"])
def test_totals_borrow_the_shapes_of_their_own_size(step):
    totals = hl.aggregate(RAIN, step, "sum")
    days = disaggregate(totals, RAIN, how="sum", seed=1)
    assert (days > 0).mean() == pytest.approx((RAIN > 0).mean(), abs=0.01)
    np.testing.assert_allclose(hl.aggregate(days, step, "sum"), totals)


def test_totals_passed_as_means_get_a_warning():
    with pytest.warns(hl.HydroWarning, match="how='sum'"):
        disaggregate(hl.aggregate(RAIN, "month", "sum"), RAIN, seed=1)


@pytest.mark.parametrize("record", [MONTHS, DAYS], ids=["months", "days"])
@pytest.mark.parametrize("first", [4, 10])
def test_water_years_are_split_into_their_own_months(record, first):
    years = hl.aggregate(MONTHS, "year", start_month=first).dropna()
    years = pd.concat([years] * 20, axis=1, ignore_index=True)
    split = disaggregate(years, record, seed=1)
    assert (split.index[0].year, split.index[0].month) == (1945, first)
    np.testing.assert_allclose(hl.aggregate(split, "year", start_month=first), years)
    made, observed = (
        split.groupby(split.index.month).mean().mean(axis=1),
        record.groupby(record.index.month).mean(),
    )
    assert made.corr(observed) > 0.98 and np.corrcoef(np.roll(made, 1), observed)[0, 1] < 0.9


def test_water_years_from_pandas_and_from_a_model_keep_their_months():
    years = DAYS["1945-10":"2024-09"].resample("YS-OCT").mean()
    assert disaggregate(years, MONTHS, seed=1).index[0] == years.index[0]
    assert (
        disaggregate(
            hl.fit(hl.aggregate(MONTHS, "year", start_month=10)).generate(5, 2, seed=1), MONTHS, seed=1
        )
        .index[0]
        .month
        == 10
    )
    with pytest.raises(hl.InputError, match="start in October"):
        disaggregate(years.set_axis(list(years.index)), MONTHS)


@pytest.mark.parametrize("name", ["flat_brook", "fort_collins", "silver_river"])
def test_another_unit_gives_the_same_days(name):
    """These records are rounded, so many of their months are equal but for the arithmetic's last digit."""
    own, other = (hl.fit(factor * hl.load(name)).generate(30, 20, seed=1) / factor for factor in (1, 35.3147))
    np.testing.assert_allclose(own, other, rtol=1e-7)


@pytest.mark.parametrize("record", [MONTHS, DAYS], ids=["months", "days"])
def test_another_unit_gives_the_same_split(record):
    years = hl.fit(hl.aggregate(MONTHS, "year")).generate(50, 3, seed=1)
    own, other = (disaggregate(factor * years, factor * record, seed=1) / factor for factor in (1, 35.3147))
    np.testing.assert_allclose(own, other, rtol=1e-7)
