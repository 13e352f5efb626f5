"""Estimators of theta = (location, scale, shape), for one sample or for many rows of samples at once.

A sample lies along the last axis, which every estimate keeps with length one. Where no member of the
family matches a sample, its estimates are NaN.
"""

from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from ...records._internal import with_progress
from .families import Family, quietly
from .l_moments import sample_l_moments
from .standard_forms import Exponential, Gamma, Gumbel, Normal, Numbers, Pareto, StandardForm, Triple


def bisect(
    root_is_above: Callable[[Numbers], Numbers], size: tuple[int, ...], low: float, high: float, steps: int
) -> np.ndarray:
    """Many roots at once. Halving arcsinh is as good for a root near 0 as for one near 10¹²."""
    left, width = np.full(size, np.arcsinh(low)), np.arcsinh(high) - np.arcsinh(low)
    for _ in range(steps):
        width /= 2
        left = np.where(root_is_above(np.sinh(left + width)), left + width, left)
    return np.sinh(left + width / 2)


def solve(f: Callable[[Numbers], Numbers], target: Numbers, low: float, high: float) -> Numbers:
    """Where the monotonic ``f`` equals each target; NaN if nowhere from low to high."""
    at_low, at_high = f(np.float64(low)), f(np.float64(high))
    root = bisect(lambda x: (f(x) < target) == (at_low < at_high), np.shape(target), low, high, 50)
    return np.where((at_low < target) == (target < at_high), root, np.nan)


def summarise(y: np.ndarray, method: str) -> Triple:
    """The centre, spread and asymmetry of a sample: mean, sd and skew, or l₁, l₂ and t₃."""
    if method == "l_moments":
        l1, l2, l3 = sample_l_moments(y)
        return l1, l2, l3 / l2
    n, mean = y.shape[-1], y.mean(-1, keepdims=True)
    deviation = y - mean
    square = deviation**2
    sd = np.sqrt(square.sum(-1, keepdims=True) / (n - 1))
    return mean, sd, n * (square * deviation).sum(-1, keepdims=True) / ((n - 1) * (n - 2) * sd**3)


def shape_statistic(summary: Triple, bound: float | None) -> Numbers:
    """What tells the shape: the asymmetry or, where the lower bound is known, the relative spread."""
    centre, spread, asymmetry = summary
    return asymmetry if bound is None else spread / (centre - bound)


def place(summary: Triple, standard: Triple, bound: float | None) -> tuple[Numbers, Numbers]:
    """The location and scale that carry a standard form's centre and spread to the sample's."""
    if bound is None:
        scale = summary[1] / standard[1]
        return summary[0] - scale * standard[0], scale
    scale = (summary[0] - bound) / standard[0]
    return np.full_like(scale, bound), scale


@quietly
def match(family: Family, summary: Triple, method: str, bound: float | None) -> Triple:
    """The member of the family whose moments, or L-moments, are those of ``summary``."""
    form = family.form
    theory = form.moments if method == "moments" else form.l_moments
    shape = np.zeros_like(summary[0])
    if family.has_shape:
        limits = form.moment_range if method == "moments" else form.shape_range
        # In standard form a lower bound lies at zero.
        origin = None if bound is None else 0.0
        shape = solve(lambda s: shape_statistic(theory(s), origin), shape_statistic(summary, bound), *limits)
    return *place(summary, theory(shape), bound), shape


@quietly
def estimate(family: Family, x: np.ndarray, method: str, bound: float | None = None) -> Triple:
    """Theta by any method. Where the likelihood has no maximum, the L-moment estimates stand."""
    y = family.transform(x)
    if method == "mixed_moments":
        return _mixed_moments(x)
    if method != "likelihood":
        return match(family, summarise(y, method), method, bound)
    theta = np.array(maximise_likelihood(family, y, bound))
    if np.isnan(theta).any():
        theta = np.where(np.isnan(theta), estimate(family, x, "l_moments", bound), theta)
    return theta[0], theta[1], theta[2]


def _mixed_moments(x: np.ndarray) -> Triple:
    """Log-Pearson III with the sample's mean, variance and mean logarithm.

    If ln x = μ + a(g − b), with g a gamma variate of shape b, then ln E[xʳ] = rμ + b·h(ra), where
    h(a) = −ln(1 − a) − a. The ratio of the cases r = 2 and r = 1 depends on a alone.
    """

    def h(a: Numbers) -> Numbers:
        """h(a) / a², by its series where the formula cancels."""
        return np.where(np.abs(a) < 1e-4, 1 / 2 + a / 3 + a**2 / 4, (-np.log1p(-a) - a) / a**2)

    log_mean = np.log(x).mean(-1, keepdims=True)
    ratio = x / np.exp(log_mean)
    mean = ratio.mean(-1, keepdims=True)
    first, second = np.log(mean), np.log(ratio.var(-1, ddof=1, keepdims=True) + mean**2)
    a = solve(lambda a: 4 * h(2 * a) / h(a), second / first, -1e3, 0.5 - 1e-12)
    log_sd = np.sqrt(first / h(a))
    return log_mean, log_sd, 2 * a / log_sd


@quietly
def maximise_likelihood(family: Family, y: np.ndarray, bound: float | None) -> Triple:
    """The likelihood equations solved, or else searched; NaN where there is no maximum."""
    form, mean = family.form, y.mean(-1, keepdims=True)
    zero, sd, least = np.zeros_like(mean), y.std(-1, keepdims=True), y.min(-1, keepdims=True)
    if isinstance(form, Normal):
        return mean, sd, zero
    if isinstance(form, Exponential):
        location = least if bound is None else zero + bound
        return location, mean - location, zero
    if isinstance(form, Gamma):
        target = -np.log(y / mean).mean(-1, keepdims=True)
        shape = solve(lambda k: np.log(k) - special.digamma(k), target, *form.likelihood_range)
        return np.where(np.isnan(shape), np.nan, 0), mean / shape, shape
    if isinstance(form, Gumbel):
        z = (y - least) / sd

        def balance(scale: Numbers) -> Numbers:
            return scale + np.average(z, -1, np.exp(-z / scale), keepdims=True)

        scale = solve(balance, z.mean(-1, keepdims=True), 1e-6, 10)
        return least - sd * scale * np.log(np.exp(-z / scale).mean(-1, keepdims=True)), sd * scale, zero

    # In standard units the search is the same whatever the unit of the data.
    start = np.concatenate(match(family, summarise(y, "l_moments"), "l_moments", bound), axis=-1)
    origin = mean
    if isinstance(form, Pareto):  # its likelihood rises with the location, up to the smallest value
        origin = least if bound is None else zero + bound
    start[..., :1], start[..., 1:2] = (start[..., :1] - origin) / sd, start[..., 1:2] / sd
    rows = zip(((y - origin) / sd).reshape(-1, y.shape[-1]), start.reshape(-1, 3), strict=True)
    found = np.array(
        [_search(form, z, theta) for z, theta in with_progress(list(rows), "Refitting", patience=5)]
    )
    location, scale, shape = found.T.reshape(3, *mean.shape)
    return origin + sd * location, sd * scale, shape


def _search(form: StandardForm, z: np.ndarray, start: np.ndarray) -> np.ndarray:
    """Climb from the L-moment estimates to the nearest maximum of the likelihood."""
    low, high = form.likelihood_range
    pinned = isinstance(form, Pareto)

    def misfit(location: float, scale: float, shape: float) -> float:
        return np.log(scale) - form.log_pdf((z - location) / scale, shape).mean()

    def unpack(free: np.ndarray) -> Triple:
        return 0.0 if pinned else free[2], np.exp(free[0]), free[1]

    def cost(free: np.ndarray) -> float:
        value = misfit(*unpack(free)) if low < free[1] < high else np.inf
        return value if np.isfinite(value) else np.inf

    if np.isnan(start).any():
        return np.full(3, np.nan)
    free = np.array([np.log(start[1]), start[2], start[0]][: 2 if pinned else 3])
    for _ in range(100):  # a smaller shape moves the bound away, until every value is possible
        if np.isfinite(cost(free)):
            break
        free[1] *= 0.8
    simplex = free + 0.05 * np.eye(len(free) + 1, len(free), -1)
    options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-10, "maxfev": 2000}
    best = optimize.minimize(cost, free, method="Nelder-Mead", options=options)
    location, scale, shape = unpack(best.x)
    lower, upper = location + scale * form.quantile(np.array([0.0, 1.0]), shape)
    on_a_value = upper - z.max() < 1e-7 or (not pinned and z.min() - lower < 1e-7)
    inside = low + 1e-3 < shape < high - 1e-3
    if best.success and inside and not on_a_value and best.fun <= misfit(*start):
        return np.array([location, scale, shape])
    return np.full(3, np.nan)
