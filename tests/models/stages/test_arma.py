import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.regression.linear_model import yule_walker as their_yule_walker
from statsmodels.tsa.arima.model import ARIMA

import hydrolessons as hl
from hydrolessons.models import ARMA, compare_orders, fit_arma, order_by_r_squared, yule_walker

AR1 = 100 + lfilter([1], [1, -0.7], np.random.default_rng(0).normal(size=2000))


@pytest.mark.parametrize("method", ["likelihood", "yule_walker", "least_squares"])
def test_a_fit_has_a_mean_and_the_usual_sign(method):
    fit = fit_arma(AR1, 1, method=method)
    assert (fit.mean, fit.phi[0]) == pytest.approx((99.91, 0.697), abs=0.006)
    trace = fit.simulate(100_000, seed=1)
    assert (trace.mean(), hl.stats.acf(trace, 1)[1]) == pytest.approx((99.91, 0.697), abs=0.03)


def test_the_residual_test_allows_for_the_fitted_coefficient():
    test = fit_arma(AR1, 1).ljung_box(10)
    assert (test.statistic, test.degrees_of_freedom, test.p_value) == pytest.approx((7.49, 9, 0.59), abs=0.03)


def test_likelihood_agrees_with_statsmodels_in_the_original_unit():
    x = 50 + 7 * lfilter([1, 0.4], [1, -0.6], np.random.default_rng(1).normal(size=1500))
    ours, theirs = fit_arma(x, 1, 1), ARIMA(x, order=(1, 0, 1)).fit()
    assert (ours.aic, ours.bic) == pytest.approx((theirs.aic, theirs.bic), abs=0.01)
    assert ours.standard_errors == pytest.approx(theirs.bse[1:3], rel=0.1)
    assert (ours.phi[0], ours.theta[0], ours.noise_sd / 7) == pytest.approx((0.6, 0.4, 1), abs=0.06)


def test_yule_walker_agrees_with_statsmodels():
    phi, sd = their_yule_walker(AR1, 3, method="mle", result_object=False)
    fit = fit_arma(AR1, 3, method="yule_walker")
    assert [*fit.phi, fit.noise_sd] == pytest.approx([*phi, sd])


@pytest.mark.parametrize("method", ["likelihood", "yule_walker", "least_squares"])
def test_gaps_do_not_shrink_the_memory(method):
    gappy = np.where(np.random.default_rng(2).random(2000) < 0.25, np.nan, AR1)
    fit = fit_arma(gappy, 1, method=method)
    assert fit.phi[0] == pytest.approx(0.7, abs=0.05)
    assert (fit.residuals().isna() == np.isnan(gappy)).all()


def test_theory_for_arma_1_1():
    process = ARMA([0.8], [-0.3], noise_sd=2)
    rho = (1 - 0.24) * 0.5 / (1 + 0.09 - 0.48)
    assert process.acf(2).tolist() == pytest.approx([1, rho, 0.8 * rho])
    assert process.variance == pytest.approx(4 * (1 + 0.09 - 0.48) / 0.36)
    assert ARMA([0.5, 0.2]).pacf(4)[2:].tolist() == pytest.approx([0.2, 0, 0], abs=1e-12)
    assert not ARMA([0.7, 0.4]).is_stationary and not ARMA(theta=[1.5]).is_invertible


def test_the_first_value_of_a_trace_has_the_full_variance():
    process = ARMA([0.95])
    assert process.simulate(1, 20_000, seed=0).var() == pytest.approx(process.variance, rel=0.03)


def test_the_true_order_is_chosen():
    process = ARMA([0.5, 0.3])
    assert compare_orders(process.simulate(1000, seed=0))["bic"].idxmin() == "AR(2)"
    assert [order_by_r_squared(ARMA(phi).acf(3)[1:]) for phi in ([0.6], [0.5, 0.3], [0.3, 0.2, 0.3])] == [
        1,
        2,
        3,
    ]


def test_refusals():
    with pytest.raises(hl.InputError, match="not stationary"):
        ARMA([1.0]).simulate(10)
    with pytest.raises(hl.InputError, match="No stationary process"):
        yule_walker([0.9, -0.5])
    with pytest.raises(hl.InputError, match="AR models only"):
        fit_arma(AR1, 1, 1, method="yule_walker")


@pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")
@pytest.mark.parametrize("name", ["baskatong", "silver_river", "flat_brook"])
def test_no_order_is_less_likely_than_one_that_it_contains(name):
    annual = hl.aggregate(hl.load(name), "year")
    found = {(p, q): hl.models.fit_arma(annual, p, q).log_likelihood for p in range(3) for q in range(3)}
    for (p, q), likelihood in found.items():
        assert likelihood >= max(found.get(lower, -np.inf) for lower in ((p - 1, q), (p, q - 1))) - 1e-3


def test_a_fit_on_the_edge_says_so():
    annual = hl.aggregate(hl.load("baskatong"), "year")
    with pytest.warns(hl.HydroWarning, match="MA root of size 1"):
        fit, table = hl.models.fit_arma(annual, 2, 1), hl.models.compare_orders(annual)
    assert "ARMA(2,1)" in fit.cautions[0] and fit.cautions[0] in table.cautions
    assert hl.fit(annual).cautions == ()  # it tries that order, and chooses another
