import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats

import hydrolessons as hl
from hydrolessons import HydroWarning, InputError, stats


@pytest.fixture
def gauges():
    return hl.load("virginia_gauges").rename(columns={"mean_flow_m3s": "mean", "max_daily_flow_m3s": "flood"})


def test_leave_one_out_equals_refitting(gauges):
    fit = stats.regional_regression(gauges["flood"], gauges[["mean"]])
    x, y = np.log(gauges[["mean", "flood"]].to_numpy().T)
    refitted = [np.polyval(np.polyfit(np.delete(x, i), np.delete(y, i), 1), x[i]) for i in range(len(x))]
    assert fit.coefficients.tolist() == pytest.approx(np.polyfit(x, y, 1)[::-1])
    assert fit.leave_one_out["predicted"].tolist() == pytest.approx(np.exp(refitted))
    assert fit.leave_one_out_error == pytest.approx(np.sqrt(np.mean((y - refitted) ** 2)))


def test_gaps_and_extrapolation_are_announced(gauges):
    with pytest.warns(HydroWarning, match="rows have a gap"):
        fit = stats.regional_regression(gauges["flood"].where(gauges["mean"] > 1), gauges["mean"])
    assert fit.n == (gauges["mean"] > 1).sum()
    with pytest.warns(HydroWarning, match="outside the fitted range"):
        fit.predict({"mean": 5000})


@pytest.mark.parametrize("unit", [1, 1e12])
def test_stepwise_drops_a_proxy_once_the_causes_are_in(unit):
    a, b, blur, noise = np.random.default_rng(1).normal(size=(4, 200))
    candidates = pd.DataFrame({"proxy": a + b + 0.5 * blur, "a": unit * a, "b": b})
    fit = stats.stepwise_regression(a + b + 0.3 * noise, candidates, alpha=0.01)
    assert fit.steps[0].startswith("add proxy")
    assert fit.steps[-1].startswith("remove proxy")
    assert [unit * fit.coefficients["a"], fit.coefficients["b"]] == pytest.approx([1, 1], abs=0.07)


def test_stepwise_may_choose_nothing_and_stops_at_a_perfect_fit():
    x = pd.DataFrame({"t": np.arange(8.0), "twice": 2 * np.arange(8.0)})
    nothing = stats.stepwise_regression([1, 3, 3, 1, 1, 3, 3, 1], x)
    assert nothing.predictors == []
    assert nothing.predict(x)["predicted"].tolist() == pytest.approx([2] * 8)
    assert len(stats.stepwise_regression(3 * x["t"], x).predictors) == 1


def test_box_cox_is_scipys_in_any_unit_and_can_be_undone():
    x = hl.load("potomac_peaks")
    values, power = scipy_stats.boxcox(x.to_numpy())
    found = stats.box_cox(x)
    assert [found.power, stats.box_cox(1000 * x).power] == pytest.approx([power, power], abs=1e-5)
    assert found.transform(x).tolist() == pytest.approx(values, rel=1e-4)
    assert found.inverse(found.transform(x)).to_dict() == pytest.approx(x.to_dict())


def test_errors_name_the_cause(gauges):
    with pytest.raises(InputError, match="same rows"):
        stats.regional_regression(gauges["flood"][::-1], gauges[["mean"]])
    with pytest.raises(InputError, match="'lon_deg' has 177 values of zero or less"):
        stats.regional_regression(gauges["flood"], gauges[["lon_deg"]])
    with pytest.raises(InputError, match="combination"):
        stats.regional_regression(gauges["flood"], gauges[["mean"]].assign(cfs=35.3 * gauges["mean"]))
    with pytest.raises(InputError, match="Add a constant"):
        stats.box_cox([0, 1, 2, 3, 4])
    with pytest.raises(InputError, match="beyond -2"):
        stats.BoxCox(0.5).inverse([-3, 1])
