"""An impossible or powerless result says so, in the result itself, or is refused."""

import copy
import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl
from hydrolessons import stats

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
DAYS, NILE = hl.load("flat_brook"), hl.load("nile")


def test_a_negative_flood_limit_is_printed_with_its_caution():
    fit = stats.fit_distribution(hl.load("guadalupe_peaks"), "gev")
    with pytest.warns(hl.HydroWarning, match="100 years is negative"):
        limits = stats.return_level_limits(fit, method="analytic")
    assert limits.loc[100, "lower"] == pytest.approx(-2003, abs=1)
    for table in (limits, limits.round(), pickle.loads(pickle.dumps(limits)), copy.deepcopy(limits)):
        assert (
            "bootstrap" in table.cautions[0]
            and "impossible" in repr(table)
            and "impossible" in table._repr_html_()
        )
    advised = stats.return_level_limits(fit)
    assert advised["lower"].min() > 0 and advised.cautions == () and "caution" not in repr(advised)


def test_a_corrected_correlation_beyond_one_is_still_a_number():
    rho = stats.kendall_correction(0.9, 10)
    assert rho == pytest.approx(9.1 / 6) and isinstance(rho, float) and f"{rho:.2f}" == "1.52"
    assert "no correlation" in rho.cautions[0] and "no correlation" in repr(rho)
    assert repr(stats.kendall_correction(0.5, 13)) == repr(7 / 9)


def test_a_prediction_keeps_its_caution():
    line = stats.regional_regression([1.0, 2.1, 2.9, 4.2, 5.0], {"area": [1, 2, 3, 4, 5]})
    assert line.predict({"area": 3}).cautions == ()
    assert "outside the fitted range" in repr(line.predict({"area": 50}))


@pytest.mark.parametrize(
    "test",
    [
        lambda n: stats.trend_test(NILE.cumsum() + NILE, alpha=0.01, n_simulations=n),
        lambda n: stats.jump_test(NILE, alpha=0.01, n_simulations=n),
        lambda n: stats.pettitt(NILE, alpha=0.01, permutations=n),
        lambda n: stats.goodness_of_fit(hl.load("nueces_peaks"), "normal", alpha=0.01, n_simulations=n),
    ],
)
def test_too_few_simulations_to_reject_are_refused(test):
    with pytest.raises(hl.InputError, match="can reject at alpha=0.01.*at least 99"):
        test(98)
    assert test(99).reject


def test_the_test_of_constancy_shifts_as_often_as_its_level_needs():
    z = hl.models.PeriodicAR([0.9] * 6 + [0.0] * 6).simulate(60, seed=1)
    assert stats.constancy_test(
        pd.Series(z, pd.date_range("1950", periods=720, freq="MS")), alpha=0.001
    ).reject


@pytest.mark.parametrize(("test", "too_few"), [(stats.mann_kendall, 4), (stats.pettitt, 7)])
def test_a_test_that_cannot_reject_so_few_values_says_so(test, too_few):
    assert any("never reject" in caution for caution in test(np.arange(too_few)).cautions)
    assert not any("never reject" in caution for caution in test(np.arange(12)).cautions)


def test_a_law_of_low_flows_does_not_answer_from_the_wet_tail():
    lows = stats.low_flows(DAYS)
    for minima in (lows, 35.3 * lows.dropna(), hl.aggregate(DAYS, "year", "min")):
        fit = stats.fit_distribution(minima, "log_pearson3")
        for question in (fit.return_level, fit.return_period, partial(stats.return_level_limits, fit)):
            with pytest.raises(hl.InputError, match=r"\.quantile\(1 / T\)"):
                question(10)
    assert "wet end" in stats.plotting_positions(lows).cautions[0]
    fit = stats.fit_distribution(lows, "log_pearson3")
    assert fit.quantile(0.1) == pytest.approx(0.2095, abs=5e-5) == fit.return_level(1 / 0.9)
    assert -stats.fit_distribution(-lows, "gev").return_level(10) == pytest.approx(0.21, abs=0.02)


def test_a_trace_without_a_drought_counts_in_a_mean_over_traces():
    traces = pd.DataFrame({"a": [5, 1, 1, 5], "b": [5, 5, 5, 5], "c": [1, 5, 5, 1]})
    runs = stats.drought_runs(traces, 3)
    assert runs.groupby("trace")["deficit"].max().to_dict() == {"a": 4, "b": 0, "c": 2}
    assert runs["intensity"].mean() == 2 and "1 of the 3 traces" in runs.cautions[0]
    assert stats.drought_runs(traces[["a", "c"]], 3).cautions == ()
    assert stats.drought_runs(traces, 0)["length"].tolist() == [0, 0, 0]


def test_a_fit_by_l_moments_is_not_told_to_try_them():
    with pytest.raises(hl.InputError, match="no finite level") as refusal:
        stats.return_level_limits(
            stats.fit_distribution([1, 1.1, 1.2, 1e5, 1e9], "log_pearson3", "l_moments"), 1e6
        )
    assert "L-moments" not in str(refusal.value)


def test_a_tests_details_are_offered_for_completion():
    assert {"slope", "rho", "p_value"} <= set(dir(stats.trend_test(NILE)))


def test_the_sequent_peak_is_the_textbooks_loop():
    inflows = np.random.default_rng(1).gamma(2, size=(300, 20))
    deficit = storage = np.zeros(20)
    for inflow in inflows:
        deficit = np.maximum(0, deficit + 1.7 - inflow)
        storage = np.maximum(storage, deficit)
    np.testing.assert_allclose(stats.sequent_peak(inflows, 1.7), storage)
