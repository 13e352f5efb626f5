"""Two distributions for peaked noise, and trimming (Yevjevich 1972, chapter 6).

Both are a ``Distribution``, so they work in ``chi_square_test`` and in the plots.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.polynomial import Polynomial
from scipy import special, stats

from ...records import InputError
from ...records._internal import Values, as_sample, check_count, check_number, unit_of
from .._result import Rows
from .distributions import Distribution
from .families import Family
from .standard_forms import Numbers, StandardForm, Triple

_Z = np.linspace(-7, 7, 14_001)


@dataclass(frozen=True)
class _DoubleGamma:
    peak: float
    left_share: float
    left_shape: float
    left_scale: float
    right_shape: float
    right_scale: float

    def cdf(self, x: Numbers, _: Numbers) -> Numbers:
        left = stats.gamma.sf(self.peak - x, self.left_shape, scale=self.left_scale)
        right = stats.gamma.cdf(x - self.peak, self.right_shape, scale=self.right_scale)
        return self.left_share * left + (1 - self.left_share) * right

    def quantile(self, p: Numbers, _: Numbers) -> Numbers:
        left = special.gammainccinv(self.left_shape, np.minimum(p / self.left_share, 1))
        right = special.gammainccinv(self.right_shape, np.minimum((1 - p) / (1 - self.left_share), 1))
        return self.peak - self.left_scale * left + self.right_scale * right

    def log_pdf(self, x: Numbers, _: Numbers) -> Numbers:
        left = stats.gamma.logpdf(self.peak - x, self.left_shape, scale=self.left_scale)
        right = stats.gamma.logpdf(x - self.peak, self.right_shape, scale=self.right_scale)
        return np.where(x <= self.peak, left + np.log(self.left_share), right + np.log1p(-self.left_share))

    def draw(self, rng: np.random.Generator, size: Any, _: Numbers) -> np.ndarray:
        left = rng.random(size) < self.left_share
        distance = rng.standard_gamma(np.where(left, self.left_shape, self.right_shape))
        return self.peak + np.where(left, -self.left_scale, self.right_scale) * distance


@dataclass(frozen=True)
class _PolynomialNormal:
    """A fitted polynomial may turn back, so the chances are added over its rising and falling branches."""

    curve: Polynomial

    def _branches(self, x: Numbers) -> list[tuple[np.ndarray, np.ndarray, Numbers]]:
        """For each branch: its z in the order of rising x, those x, and the z at which it reaches ``x``."""
        turns = np.flatnonzero(np.diff(np.diff(self.curve(_Z)) > 0)) + 1
        branches = []
        for first, last in zip([0, *turns], [*turns, len(_Z) - 1], strict=True):
            z = _Z[first : last + 1]
            z = z if self.curve(z[-1]) > self.curve(z[0]) else z[::-1]
            branches.append((z, self.curve(z), np.interp(x, self.curve(z), z)))
        return branches

    def cdf(self, x: Numbers, _: Numbers) -> Numbers:
        return sum(np.abs(special.ndtr(at) - special.ndtr(z[0])) for z, _, at in self._branches(x))

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        x = np.sort(self.curve(_Z))
        return np.interp(p, self.cdf(x, shape), x)

    def log_pdf(self, x: Numbers, _: Numbers) -> Numbers:
        slope = self.curve.deriv()
        parts = [
            np.where((x < reach[0]) | (x > reach[-1]), 0, stats.norm.pdf(at) / np.abs(slope(at)))
            for _, reach, at in self._branches(x)
        ]
        return np.log(np.sum(parts, axis=0))

    def draw(self, rng: np.random.Generator, size: Any, _: Numbers) -> np.ndarray:
        return self.curve(rng.standard_normal(size))


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _NoiseShape(Distribution):
    """A distribution whose parameters are more than a location, a scale and a shape."""

    n_fixed: int = 0

    def __post_init__(self) -> None:
        """The fitting functions below make the parameters, so there is nothing to check."""

    @cached_property
    def _family(self) -> Family:
        form: object
        if self.family == "double_gamma":
            title, form = "double-branch gamma", _DoubleGamma(**self.parameters)
        else:
            title = "polynomial-transformed normal"
            form = _PolynomialNormal(Polynomial(list(self.parameters.values())))
        return Family(title, cast(StandardForm, form), ("location", "scale", ""))

    @property
    def _theta(self) -> Triple:
        return 0.0, 1.0, 0.0

    @property
    def n_parameters(self) -> int:
        return len(self.parameters) - self.n_fixed

    def _title(self) -> str:
        return f"{self._family.title.capitalize()} distribution (n = {self.n})"

    def _rows(self) -> Rows:
        return self.parameters.items()


def trim(x: Values, share: float = 0.005) -> np.ndarray:
    """The values in rising order, without the lowest and the highest ``share`` of them.

    Yevjevich (1972, section 6.1) fits to these, so that a few freak values do not set the parameters, and
    tests the fit on all. The fitted spread and tails then come out too small.
    """
    values = np.sort(as_sample(x))
    k = int(len(values) * check_number(share, "share", 0, 0.5))
    return values[k : len(values) - k]


def fit_double_gamma(x: Values, *, exponential: bool = False) -> Distribution:
    """Two gamma densities back to back, which meet in a sharp peak (Yevjevich 1972, section 6.6).

    The ``peak`` is found by halving the sample again and again, each time keeping the densest half, which
    needs no class width. ``left_share`` of the values lie at or below it. Each branch's shape and scale
    are fitted to the distances from the peak by likelihood, with a shape of at most 1, since a larger one
    would put a hole at the peak. ``exponential=True`` fixes both shapes at 1.
    """
    values = as_sample(x, at_least=20)
    densest = np.sort(values)
    while len(densest) > 2:
        half = (len(densest) + 1) // 2
        widths = densest[half - 1 :] - densest[: len(densest) - half + 1]
        # Rounded, so that the choice among equal widths does not depend on the unit.
        first = np.argmin(np.round(widths / values.std(), 10))
        densest = densest[first : first + half]
    peak = float(densest.mean())
    parameters = {"peak": peak, "left_share": float(np.mean(values <= peak))}
    for side, distance in (("left", peak - values[values < peak]), ("right", values[values > peak] - peak)):
        if len(np.unique(distance)) < 3:
            raise InputError(
                f"Under 3 different values lie to the {side} of the peak, so there is only one branch. "
                "Use fit_distribution(x, 'pearson3')."
            )
        shape = 1.0 if exponential else min(float(stats.gamma.fit(distance / distance.mean(), floc=0)[0]), 1)
        parameters |= {f"{side}_shape": float(shape), f"{side}_scale": float(distance.mean() / shape)}
    return _NoiseShape(
        "double_gamma",
        parameters,
        method="likelihood",
        values=values,
        unit=unit_of(x),
        n_fixed=2 if exponential else 0,
    )


def fit_polynomial_normal(x: Values, degree: int | None = None) -> Distribution:
    """x = b₀ + b₁z + … + b_m z^m, where z is standard normal (Yevjevich 1972, section 6.2).

    The polynomial is fitted by least squares to the limits of up to 200 classes of equal probability,
    against the normal's. By default its degree is 2, 3 or 4, by his rule: a further term must remove over
    1 % of the remaining misfit. Beyond the outermost limits it is an extrapolation, and may turn back.
    """
    values = as_sample(x, at_least=30)
    classes = int(np.clip(len(values) // 10, 12, 200))
    p = np.arange(1, classes) / classes
    z, limits = special.ndtri(p), np.quantile(values, p, method="hazen")
    if limits[0] == limits[-1]:
        raise InputError("Nearly all the values are equal, so no curve can be fitted. Fit the others alone.")
    if degree is None:
        v2, v3, v4 = (np.mean((limits - Polynomial.fit(z, limits, m)(z)) ** 2) for m in (2, 3, 4))
        degree = 2 if v2 - v3 <= 0.01 * v2 and v2 - v4 <= 0.02 * v2 else 3 if v3 - v4 <= 0.01 * v3 else 4
    b = Polynomial.fit(z, limits, check_count(degree, "degree", 1, 9)).convert().coef
    parameters = {f"b{k}": float(value) for k, value in enumerate(b)}
    return _NoiseShape(
        "polynomial_normal", parameters, method="least_squares", values=values, unit=unit_of(x)
    )
