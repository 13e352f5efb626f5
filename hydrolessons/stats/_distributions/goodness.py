"""Does a distribution fit? The classical tests, and a bootstrap that allows for fitted parameters."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...records import InputError
from ...records._internal import Seed, Values, as_generator, as_sample, check_count, warn
from .._result import TestResult, check_simulations
from .distributions import Distribution, fit_distribution
from .estimators import estimate
from .families import METHODS, canonical
from .standard_forms import Triple

_STATISTICS = {
    "anderson_darling": ("Anderson–Darling", "A²"),
    "kolmogorov_smirnov": ("Kolmogorov–Smirnov", "D"),
    "chi_square": ("Chi-square", "χ²"),
}

# Each statistic takes u = F(x) in rising order along the last axis: uniform values, if F is right.


def _anderson_darling(u: np.ndarray) -> np.ndarray:
    n = u.shape[-1]
    u = np.where(u <= 0, 0.1 / n, np.where(u >= 1, 1 - 0.1 / n, u))
    weight = (2 * np.arange(1, n + 1) - 1) / n
    return -n - (weight * (np.log(u) + np.log1p(-u[..., ::-1]))).sum(-1)


def _largest_gap(u: np.ndarray) -> np.ndarray:
    n = u.shape[-1]
    return np.abs(u - (np.arange(n) + 0.5) / n).max(-1) + 0.5 / n


def _class_counts(u: np.ndarray, n_classes: int) -> np.ndarray:
    below = [(u <= j / n_classes).sum(-1) for j in range(1, n_classes + 1)]
    return np.diff(np.stack(below, axis=-1), prepend=0)


def _chi_square(u: np.ndarray, n_classes: int) -> np.ndarray:
    expected = u.shape[-1] / n_classes
    return ((_class_counts(u, n_classes) - expected) ** 2).sum(-1) / expected


def _choose_classes(n_classes: int | None, n: int, n_parameters: int) -> int:
    fewest = n_parameters + 2
    if n_classes is None:
        return max(fewest, min(n // 5, round(2 * n**0.4)))
    return check_count(n_classes, "n_classes", fewest, max(n, fewest))


def check_distribution(distribution: Any) -> Distribution:
    if not isinstance(distribution, Distribution):
        raise InputError(
            f"Expected a Distribution, but got {str(distribution)[:40]!r}. "
            "Make one with hl.stats.fit_distribution(x, 'gumbel'), or hl.stats.Distribution."
        )
    return distribution


def _uniform(x: Values, distribution: Distribution) -> np.ndarray:
    if check_distribution(distribution).zero_probability:
        raise InputError("These tests are for continuous distributions. Fit and test x[x > 0] alone.")
    return distribution.cdf(np.sort(as_sample(x)))


def _hypotheses(distribution: Distribution) -> tuple[str, str]:
    title = distribution._family.title
    return f"the values follow the {title} distribution", f"the values do not follow the {title} distribution"


def batches(n_simulations: int, n: int) -> Iterator[tuple[int, int]]:
    """Shapes of arrays of simulated samples, a million values at a time."""
    rows = max(1, 1_000_000 // n)
    return ((min(rows, n_simulations - done), n) for done in range(0, n_simulations, rows))


def goodness_of_fit(
    x: Values,
    family: str,
    *,
    method: str | None = None,
    statistic: str = "anderson_darling",
    n_classes: int | None = None,
    lower_bound: float | None = None,
    n_simulations: int = 499,
    alpha: float = 0.05,
    seed: Seed = 0,
) -> TestResult:
    """Test whether independent values come from a family, allowing for the fitted parameters.

    A fitted curve lies closer to its sample than the true one does, so the printed tables reject too
    seldom. This parametric bootstrap draws samples from the fit, *refits each one*, and counts those that
    fit as badly as the data: p = (1 + their number) / (1 + the number of samples).

    Parameters
    ----------
    family, method, lower_bound
        As in `fit_distribution`. Three parameters by likelihood need a search for every sample, which
        takes some seconds in all.
    statistic
        "anderson_darling", which weighs the tails; "kolmogorov_smirnov"; or "chi_square", on
        ``n_classes`` classes of equal probability.
    seed
        Fixed by default, so that the same data get the same verdict.

    Notes
    -----
    How large A² runs depends on the shape, which is only estimated. So with three parameters, one more
    sample is drawn from each refit, and the p-value is corrected by the drift between the two rounds (the
    fast double bootstrap).

    The test rejects too often under persistence, after rounding to a few distinct values, and (10 % or so)
    where three parameters are fitted by moments to values with a skew near 2 or more.

    Returns
    -------
    TestResult
        The null hypothesis is that the family fits.

    Examples
    --------
    >>> floods = hl.load("potomac_peaks")
    >>> [hl.stats.goodness_of_fit(floods, family).reject for family in ("normal", "gev")]
    [True, False]

    References
    ----------
    Lesson 07; *Statistical techniques for data analysis*, 4.6, for the classical tests.
    """
    statistic = canonical(statistic, _STATISTICS, "statistic")
    n_simulations = check_simulations(n_simulations, alpha)
    as_sample(x, at_least=8)
    fit = fit_distribution(x, family, method, lower_bound=lower_bound)
    kind, method, rng = fit._family, str(fit.method), as_generator(seed)
    classes = _choose_classes(n_classes, fit.n, fit.n_parameters)

    def misfit(u: np.ndarray) -> np.ndarray:
        if statistic == "chi_square":
            return _chi_square(u, classes)
        return _anderson_darling(u) if statistic == "anderson_darling" else _largest_gap(u)

    def simulate(theta: Triple, size: tuple[int, int]) -> tuple[Triple, np.ndarray]:
        samples = np.sort(kind.draw(rng, size, theta))
        refitted = np.array(estimate(kind, samples, method, fit._bound))
        # The data could be fitted, so they are compared with the samples that can.
        fitted = np.isfinite(refitted).all(axis=(0, 2))
        theta = tuple(refitted[:, fitted])
        return theta, misfit(kind.cdf(samples[fitted], theta))

    observed = critical = float(misfit(_uniform(x, fit)))
    rounds = [simulate(fit._theta, size) for size in batches(n_simulations, fit.n)]
    simulated = np.concatenate([values for _, values in rounds])
    if (1 + len(simulated)) * alpha < 1 - 1e-9:
        raise InputError(f"Only {len(simulated)} simulated samples could be refitted. Try another family.")
    worse = (simulated >= observed).sum()
    if statistic == "anderson_darling" and kind.has_shape and fit.family != "gamma" and worse:
        share = (worse + 0.5) / (len(simulated) + 1)
        second = [simulate(theta, (len(values), fit.n))[1] for theta, values in rounds]
        critical = np.quantile(np.concatenate(second), 1 - share, method="weibull")
    p_value = (1 + (simulated >= critical * (1 - 1e-12)).sum()) / (1 + len(simulated))
    name, symbol = _STATISTICS[statistic]
    details: dict[str, Any] = {"fitted_by": METHODS[method], "n_simulations": len(simulated)}
    if statistic == "chi_square":
        details["n_classes"] = classes
    title = f"{name} test, by bootstrap"
    return TestResult(
        title, *_hypotheses(fit), symbol, observed, p_value, fit.n, alpha, details, fit.cautions
    )


def anderson_darling_statistic(x: Values, distribution: Distribution) -> float:
    """A² = −n − (1/n) Σ (2i − 1) [ln F(x₍ᵢ₎) + ln(1 − F(x₍ₙ₊₁₋ᵢ₎))].

    A value outside the distribution's support counts as one with a chance of 1/(10n), which keeps A²
    finite. `goodness_of_fit` gives the p-value.
    """
    return float(_anderson_darling(_uniform(x, distribution)))


def kolmogorov_smirnov(x: Values, distribution: Distribution, *, alpha: float = 0.05) -> TestResult:
    """The classical test of D, the largest gap between the sample's and the distribution's CDF.

    Its p-value is exact for a distribution chosen without seeing the data. With parameters fitted to
    the same values it almost never rejects, and warns: use `goodness_of_fit` then.
    """
    from scipy.stats import kstwo

    u = _uniform(x, distribution)
    gap, cautions = float(_largest_gap(u)), []
    if np.isin(as_sample(x), distribution.values).mean() > 0.5:
        cautions.append(
            warn(
                "The parameters were fitted to these values, so this p-value is far too large. "
                "goodness_of_fit allows for that."
            )
        )
    p_value, name = kstwo.sf(gap, len(u)), "Kolmogorov–Smirnov test"
    return TestResult(name, *_hypotheses(distribution), "D", gap, p_value, len(u), alpha, {}, tuple(cautions))


def chi_square_test(
    x: Values, distribution: Distribution, *, n_classes: int | None = None, alpha: float = 0.05
) -> TestResult:
    """The classical χ² = Σ (observed − expected)² / expected, on k classes of equal probability.

    It has k − 1 degrees of freedom, less one for each fitted parameter. By default k is 2n^0.4, but with
    at least five values expected in a class. Parameters fitted to the values, not to the class counts,
    make it reject a little too often when k is small. See Yevjevich (1972), 6.2–6.5.
    """
    from scipy.stats import chi2

    u = _uniform(x, distribution)
    n = len(u)
    classes = _choose_classes(n_classes, n, distribution.n_parameters)
    freedom = classes - 1 - distribution.n_parameters
    value, cautions = float(_chi_square(u, classes)), []
    if n < 5 * classes:
        cautions.append(
            warn(
                f"A class expects {n / classes:.2g} values, and the χ² table needs five. Use goodness_of_fit."
            )
        )
    details = {
        "degrees_of_freedom": freedom,
        "expected": n / classes,
        "observed": _class_counts(u, classes).tolist(),
    }
    p_value, words = chi2.sf(value, freedom), _hypotheses(distribution)
    return TestResult("Chi-square test", *words, "χ²", value, p_value, n, alpha, details, tuple(cautions))
