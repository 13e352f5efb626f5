import numpy as np
import pytest

import hydrolessons as hl

MONTHS = hl.aggregate(hl.load("flat_brook"), "month")
MODEL = hl.fit(MONTHS)
TRACES = MODEL.generate(80, 300, seed=1)


def test_observed_statistics_are_the_records():
    observed = hl.validate(MONTHS, TRACES).table["observed"]
    assert observed["storage for 70 % demand"] == pytest.approx(
        hl.stats.sequent_peak(MONTHS, 0.7 * MONTHS.mean()) / 12 / MONTHS.mean()
    )
    median = MONTHS.groupby(MONTHS.index.month).transform("median")
    assert observed["longest drought"] == hl.stats.drought_runs(MONTHS, median)["length"].max()
    assert observed["sd of annual means"] == pytest.approx(MONTHS.resample("YS").mean().std())
    assert observed["lag-one correlation"] == pytest.approx(0.38, abs=0.005)


def test_a_record_from_the_model_itself_seldom_fails():
    results = [hl.validate(own, TRACES.iloc[:, :100]) for _, own in MODEL.generate(80, 30, seed=2).items()]
    assert 0.01 < np.mean([len(result.failed) / len(result.table) for result in results]) < 0.1


def test_the_drought_of_the_1960s_is_flagged():
    failed = hl.validate(MONTHS, TRACES).failed
    assert "storage for 70 % demand" in failed and "mean" not in failed


@pytest.mark.parametrize(
    ("spoil", "statistic"),
    [
        (lambda x: 1.3 * x, "mean"),
        (lambda x: x.apply(np.roll, shift=4), "misfit of seasonal means"),
        (lambda x: x[:] * 0 + np.random.default_rng(0).permuted(x.to_numpy(), axis=1), "lag-one correlation"),
        (lambda x: x - 0.4, "share of negative values"),
    ],
)
def test_a_wrong_model_fails(spoil, statistic):
    assert statistic in hl.validate(MONTHS, spoil(TRACES)).failed


def test_traces_of_another_length_are_cut_or_joined():
    assert len(hl.validate(MONTHS, MODEL.generate(170, 20, seed=1)).samples) == 40
    with pytest.warns(hl.HydroWarning, match="joined"):
        assert len(hl.validate(MONTHS, MODEL.generate(40, 60, seed=1)).samples) == 30


def test_few_traces_get_no_verdict():
    with pytest.warns(hl.HydroWarning, match="more traces"):
        assert set(hl.validate(MONTHS, TRACES.iloc[:, :5]).table["verdict"]) == {"too few traces"}


def test_another_step_is_refused():
    with pytest.raises(hl.InputError, match="one step"):
        hl.validate(hl.load("flat_brook"), TRACES)


def test_a_dry_year_with_a_gap_is_scaled_and_never_negative():
    record = MONTHS.copy()
    record["1965"] = 0.01 * MONTHS.groupby(MONTHS.index.month).transform("mean")["1965"]
    record["1965-07":"1965-10"] = np.nan  # the wet months' departures exceed the whole year's mean
    driest = hl.validate(record, TRACES).table.loc["driest year", "observed"]
    assert driest == pytest.approx(0.01 * MONTHS.mean(), rel=0.01)


def test_the_extremes_are_the_records():
    observed, years = hl.validate(MONTHS, TRACES).table["observed"], MONTHS.groupby(MONTHS.index.year)
    expected = {
        "driest five years": years.mean().rolling(5).mean().min(),
        "driest year": years.mean().min(),
        "mean annual maximum": years.max().mean(),
        "mean annual minimum": years.min().mean(),
        "largest value": MONTHS.max(),
    }
    assert observed[list(expected)].to_dict() == pytest.approx(expected)
