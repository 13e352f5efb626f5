import warnings

import lmoments3
import numpy as np
import pandas as pd
import pytest
from lmoments3 import distr
from scipy import stats as scipy_stats

import hydrolessons as hl
from hydrolessons import HydroWarning, InputError
from hydrolessons.stats import Distribution, fit_distribution, l_moments

FLOODS = np.array(
    [212, 340, 185, 460, 275, 198, 820, 305, 251, 390, 167, 566, 230, 288, 1140, 322, 204, 415, 263, 356.0]
)
LEFT_SKEWED = np.array([31, 58, 66, 71, 74, 77, 79, 82, 84, 88.0])
P = np.array([0.01, 0.1, 0.5, 0.9, 0.99])
METHODS = ["moments", "l_moments", "likelihood"]
KNOWN = [  # ours, and the same in scipy's terms
    ("normal", {"mean": 10, "sd": 2}, scipy_stats.norm(10, 2)),
    ("lognormal", {"log_mean": 2, "log_sd": 0.5}, scipy_stats.lognorm(0.5, 0, np.exp(2))),
    ("lognormal3", {"location": 10, "scale": 2, "shape": 0.4}, scipy_stats.lognorm(0.4, 5, 5)),
    ("exponential", {"location": 3, "scale": 2}, scipy_stats.expon(3, 2)),
    ("gamma", {"scale": 2, "shape": 3}, scipy_stats.gamma(3, 0, 2)),
    ("gumbel", {"location": 10, "scale": 2}, scipy_stats.gumbel_r(10, 2)),
    ("gev", {"location": 10, "scale": 2, "shape": 0.1}, scipy_stats.genextreme(-0.1, 10, 2)),
    ("gev", {"location": 10, "scale": 2, "shape": -0.3}, scipy_stats.genextreme(0.3, 10, 2)),
    ("gev", {"location": 10, "scale": 2, "shape": 0}, scipy_stats.gumbel_r(10, 2)),
    ("generalised_pareto", {"location": 3, "scale": 2, "shape": -0.2}, scipy_stats.genpareto(-0.2, 3, 2)),
    ("pearson3", {"mean": 10, "sd": 2, "skew": -1}, scipy_stats.pearson3(-1, 10, 2)),
    ("pearson3", {"mean": 10, "sd": 2, "skew": 0.002}, scipy_stats.pearson3(0.002, 10, 2)),
    ("pearson3", {"mean": 10, "sd": 2, "skew": 0}, scipy_stats.norm(10, 2)),
    ("log_pearson3", {"log_mean": 2, "log_sd": 0.5, "log_skew": 0}, scipy_stats.lognorm(0.5, 0, np.exp(2))),
]
FAMILIES = sorted({family for family, *_ in KNOWN})


def quiet_fit(*args, **kwargs):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", HydroWarning)
        return fit_distribution(*args, **kwargs)


@pytest.mark.parametrize(("family", "parameters", "oracle"), KNOWN)
def test_agrees_with_scipy(family, parameters, oracle):
    ours, x = Distribution(family, parameters), np.append(oracle.ppf(P), [-50, 500])
    assert ours.quantile(P) == pytest.approx(oracle.ppf(P), rel=1e-6)
    assert ours.cdf(x) == pytest.approx(oracle.cdf(x), abs=1e-6)
    assert ours.pdf(x) == pytest.approx(oracle.pdf(x), abs=1e-6)
    assert ours.return_period(ours.return_level(50)) == pytest.approx(50)
    assert scipy_stats.kstest(ours.sample((50, 100), seed=1).ravel(), oracle.cdf).pvalue > 0.001


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("family", "parameters", "oracle"), KNOWN)
def test_recovers_known_parameters(family, parameters, oracle, method):
    fit = fit_distribution(oracle.ppf((np.arange(5000) + 0.5) / 5000), family, method)
    assert fit.method == method
    assert fit.parameters == pytest.approx(parameters, rel=0.01, abs=0.01)


@pytest.mark.parametrize("name", ["potomac_peaks", "susquehanna_peaks", "nueces_peaks", "left skewed"])
def test_l_moment_fits_agree_with_lmoments3(name):
    x = LEFT_SKEWED if name == "left skewed" else hl.load(name).dropna().to_numpy()
    ours = l_moments(x)
    assert [ours.mean, ours.l_scale, ours.l_skew, ours.l_kurtosis] == pytest.approx(
        lmoments3.lmom_ratios(x, 4)
    )
    oracles = {
        **{"normal": distr.nor, "lognormal3": distr.gno, "exponential": distr.exp, "gamma": distr.gam},
        **{"gumbel": distr.gum, "gev": distr.gev, "generalised_pareto": distr.gpa, "pearson3": distr.pe3},
    }
    for family, oracle in oracles.items():
        expected = oracle.ppf(P[1:], **oracle.lmom_fit(x))
        assert fit_distribution(x, family, "l_moments").quantile(P[1:]) == pytest.approx(expected, rel=1e-3)
    for family, oracle in {"lognormal": distr.nor, "log_pearson3": distr.pe3}.items():
        expected = np.exp(oracle.ppf(P, **oracle.lmom_fit(np.log(x))))
        assert fit_distribution(x, family, "l_moments").quantile(P) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("name", ["potomac_peaks", "nueces_peaks", "ten values", "ties"])
def test_likelihood_beats_its_start_in_any_unit(name, family):
    samples = {"ten values": LEFT_SKEWED, "ties": FLOODS.round(-2)}
    x = samples[name] if name in samples else hl.load(name)
    fit = quiet_fit(x, family, "likelihood")
    assert fit.log_likelihood >= fit_distribution(x, family, "l_moments").log_likelihood
    for factor in (35.3147, 1000):
        level = quiet_fit(x * factor, family, "likelihood").return_level(100)
        assert level == pytest.approx(factor * fit.return_level(100), rel=1e-5)


@pytest.mark.parametrize(
    ("family", "oracle", "fixed"),
    [
        ("gumbel", scipy_stats.gumbel_r, {}),
        ("gamma", scipy_stats.gamma, {"floc": 0}),
        ("lognormal3", scipy_stats.lognorm, {}),
        ("pearson3", scipy_stats.pearson3, {}),
    ],
)
def test_likelihood_finds_scipys_maximum(family, oracle, fixed):
    x = hl.load("susquehanna_peaks").to_numpy() / 1000
    best = oracle.logpdf(x, *oracle.fit(x, **fixed)).sum()
    fit = fit_distribution(x, family, "likelihood")
    assert fit.log_likelihood == pytest.approx(best, abs=1e-4)
    assert fit.aic == pytest.approx(2 * len(fit.parameters) - 2 * best, abs=1e-3)


def test_gev_on_a_sample_that_defeats_a_default_start():
    assert fit_distribution(FLOODS, "gev", "l_moments").return_level(100) == pytest.approx(1533.8, abs=0.05)
    assert fit_distribution(FLOODS, "gev", "likelihood").return_level(100) == pytest.approx(1899.9, abs=0.05)


def test_an_unbounded_likelihood_says_so():
    with pytest.warns(HydroWarning, match="no maximum"):
        fit = fit_distribution(hl.load("nueces_peaks"), "pearson3", "likelihood")
    assert fit.method == "l_moments"
    assert "no maximum" in repr(fit)


def test_pearson3_with_negative_skew():
    fit = fit_distribution(LEFT_SKEWED, "pearson3", "moments")
    assert fit.parameters == pytest.approx({"mean": 71, "sd": 16.607, "skew": -1.7325}, rel=1e-4)
    assert fit.quantile([0.01, 0.5, 0.99]) == pytest.approx([13.50, 75.53, 89.65], abs=0.005)
    assert fit.cdf(fit.quantile(P)) == pytest.approx(P)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", ["lognormal3", "pearson3"])
def test_either_sign_of_skew_and_none(family, method):
    x = hl.load("susquehanna_peaks")
    mirrored = -fit_distribution(-x, family, method).quantile(1 - P)
    assert mirrored == pytest.approx(fit_distribution(x, family, method).quantile(P), rel=1e-5)
    symmetric = scipy_stats.norm.ppf((np.arange(99) + 0.5) / 99)
    normal = fit_distribution(symmetric, "normal", method).quantile(P)
    assert fit_distribution(symmetric, family, method).quantile(P) == pytest.approx(normal, abs=1e-4)


def test_mixed_moments_keep_the_mean_variance_and_mean_logarithm():
    log_mean, log_sd, skew = fit_distribution(FLOODS, "lp3", "mixed_moments").parameters.values()
    logs = scipy_stats.pearson3(skew, log_mean, log_sd)
    mean, square = (logs.expect(lambda y, r=r: np.exp(r * y), lb=0, ub=40) for r in (1, 2))
    assert (log_mean, mean) == pytest.approx((np.log(FLOODS).mean(), FLOODS.mean()))
    assert square - mean**2 == pytest.approx(FLOODS.var(ddof=1))


@pytest.mark.parametrize("family", ["gamma", "lognormal", "log_pearson3"])
def test_zeros_are_refused_or_given_their_probability(family):
    x = np.array([0, 0, 0, 4, 9, 15, 22, 31, 48, 80.0])
    with pytest.raises(InputError, match="3 zeros.*allow_zeros=True"):
        fit_distribution(x, family)
    fit = fit_distribution(x, family, allow_zeros=True)
    assert fit.cdf([-1, 0]) == pytest.approx([0, 0.3])
    assert fit.quantile([0.2, 0.65]) == pytest.approx([0, fit_distribution(x[3:], family).quantile(0.5)])
    assert (fit.sample(20_000, 1) == 0).mean() == pytest.approx(0.3, abs=0.01)
    assert x.tolist() == [0, 0, 0, 4, 9, 15, 22, 31, 48, 80]


def test_a_known_lower_bound_is_kept():
    fit = fit_distribution(FLOODS, "exponential", "likelihood", lower_bound=0)
    assert fit.parameters == pytest.approx({"location": 0, "scale": FLOODS.mean()})
    assert fit.n_parameters == 1
    shape, _, scale = scipy_stats.genpareto.fit(FLOODS, floc=150)
    fit = fit_distribution(FLOODS, "gpd", "likelihood", lower_bound=150)
    assert fit.parameters == pytest.approx({"location": 150, "scale": scale, "shape": shape}, rel=1e-3)


def test_gaps_labels_and_spellings():
    x = pd.Series([*FLOODS, np.nan], range(1990, 2011))
    fit = fit_distribution(x, "Log-Pearson type III", "L-moments")
    assert (fit.family, fit.method, fit.n) == ("log_pearson3", "l_moments", 20)
    assert fit.cdf(x).isna().to_dict() == x.isna().to_dict()
    assert fit_distribution(x, "generalized pareto").family == "generalised_pareto"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit_distribution(FLOODS, "gev").return_level(1), "more than 1 year"),
        (lambda: fit_distribution(FLOODS, "gev").return_level([10, 0.01]), "got 0.01"),
        (lambda: fit_distribution(FLOODS, "gev").quantile(99), "from 0 to 1"),
        (lambda: fit_distribution(FLOODS, "gumble"), "Did you mean 'gumbel'"),
        (lambda: fit_distribution(FLOODS, "gev", "mixed_moments"), "log_pearson3"),
        (lambda: fit_distribution(FLOODS - 200, "lognormal"), "3 negative values"),
        (lambda: fit_distribution(FLOODS, "exponential", lower_bound=200), "smallest value"),
        (lambda: fit_distribution([1, 2, np.nan], "normal"), "at least 4"),
        (lambda: fit_distribution([5] * 10, "normal"), "constant"),
        (lambda: fit_distribution([1] * 9 + [7], "gev"), "nearly all are equal"),
        (lambda: fit_distribution([1] * 9 + [7], "pearson3"), "nearly all are equal"),
        (lambda: Distribution("gumbel", {"mean": 1, "sd": 2}), "location, scale"),
        (lambda: Distribution("normal", {"mean": 1, "sd": 0}), "above 0"),
        (lambda: Distribution("normal", {"mean": 1, "sd": 1}).aic, "needs data"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
