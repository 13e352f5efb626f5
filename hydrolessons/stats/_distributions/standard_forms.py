"""Each distribution in standard form: location 0, scale 1, and at most one shape.

Values and shapes broadcast, so that one call serves a thousand simulated samples.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from scipy import special

Numbers: TypeAlias = Any  # a float, or an array of them
Triple: TypeAlias = tuple[Numbers, Numbers, Numbers]


class StandardForm(ABC):
    """What fitting, testing and drawing need to know of a distribution."""

    shape_range = (0.0, 0.0)  # where L-moments are matched
    moment_range = (0.0, 0.0)  # where the skew is finite and rises with the shape
    likelihood_range = (0.0, 0.0)  # outside it the likelihood can grow without limit

    @abstractmethod
    def cdf(self, z: Numbers, shape: Numbers) -> Numbers: ...

    @abstractmethod
    def quantile(self, p: Numbers, shape: Numbers) -> Numbers: ...

    @abstractmethod
    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers: ...

    @abstractmethod
    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray: ...

    @abstractmethod
    def moments(self, shape: Numbers) -> Triple:
        """The mean, standard deviation and skew."""

    @abstractmethod
    def l_moments(self, shape: Numbers) -> Triple:
        """λ₁, λ₂ and τ₃."""


def _across_zero(formula: Callable[[Numbers], Numbers], shape: Numbers, width: float) -> Numbers:
    """A formula that is 0/0 at a shape of zero, bridged there by a straight line."""
    near = np.abs(shape) < width
    if not near.any():
        return formula(shape)
    low, high = formula(-width), formula(width)
    bridge = low + (high - low) * (shape + width) / (2 * width)
    return np.where(near, bridge, formula(np.where(near, width, shape)))


class Normal(StandardForm):
    def cdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return special.ndtr(z)

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        return special.ndtri(p)

    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return -(z**2 + np.log(2 * np.pi)) / 2

    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray:
        return rng.standard_normal(size)

    def moments(self, shape: Numbers) -> Triple:
        return 0.0, 1.0, 0.0

    def l_moments(self, shape: Numbers) -> Triple:
        return 0.0, 1 / np.sqrt(np.pi), 0.0


class Gumbel(StandardForm):
    def cdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return np.exp(-np.exp(-z))

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        return -np.log(-np.log(p))

    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return -z - np.exp(-z)

    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray:
        return rng.gumbel(size=size)

    def moments(self, shape: Numbers) -> Triple:
        return np.euler_gamma, np.pi / np.sqrt(6), 12 * np.sqrt(6) * special.zeta(3) / np.pi**3

    def l_moments(self, shape: Numbers) -> Triple:
        return np.euler_gamma, np.log(2), np.log2(9 / 8)


class Exponential(StandardForm):
    def cdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return -np.expm1(-np.maximum(z, 0))

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        return -np.log1p(-p)

    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return np.where(z < 0, -np.inf, -z)

    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray:
        return rng.standard_exponential(size)

    def moments(self, shape: Numbers) -> Triple:
        return 1.0, 1.0, 2.0

    def l_moments(self, shape: Numbers) -> Triple:
        return 1.0, 1 / 2, 1 / 3


class Stretched(StandardForm):
    """z = (exp(shape · y) − 1) / shape, where y follows ``base``. A positive shape stretches the top."""

    base: StandardForm

    @staticmethod
    def _stretch(y: Numbers, shape: Numbers) -> Numbers:
        return np.where(shape == 0, y, np.expm1(shape * y) / shape)

    @staticmethod
    def _reduce(z: Numbers, shape: Numbers) -> Numbers:
        """y, which is infinite beyond the distribution's bound."""
        return np.where(shape == 0, z, np.log1p(np.maximum(shape * z, -1)) / shape)

    def cdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return self.base.cdf(self._reduce(z, shape), 0)

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        return self._stretch(self.base.quantile(p, 0), shape)

    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers:
        y = self._reduce(z, shape)
        return np.where(np.isinf(y), -np.inf, self.base.log_pdf(y, 0) - shape * y)

    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray:
        return self._stretch(self.base.draw(rng, size, 0), shape)


class Lognormal3(Stretched):
    base = Normal()
    shape_range = moment_range = (-6.0, 6.0)
    likelihood_range = (-4.0, 4.0)

    def moments(self, shape: Numbers) -> Triple:
        variance = shape**2
        sd = np.sqrt(np.exp(variance) * special.exprel(variance))
        skew = np.sign(shape) * (np.exp(variance) + 2) * np.sqrt(np.expm1(variance))
        return shape / 2 * special.exprel(variance / 2), sd, skew

    def l_moments(self, shape: Numbers) -> Triple:
        def l_scale(s: Numbers) -> Numbers:
            return np.exp(s**2 / 2) * special.erf(s / 2) / s

        def l_skew(s: Numbers) -> Numbers:
            return (1 - 12 * special.owens_t(s / np.sqrt(2), 1 / np.sqrt(3))) / special.erf(s / 2)

        return self.moments(shape)[0], _across_zero(l_scale, shape, 1e-4), _across_zero(l_skew, shape, 1e-4)


class Gev(Stretched):
    base = Gumbel()
    shape_range, moment_range, likelihood_range = (-15.0, 0.9999), (-15.0, 0.33333), (-1.0, 3.0)

    def moments(self, shape: Numbers) -> Triple:
        def sd(xi: Numbers) -> Numbers:
            return np.sqrt(special.gamma(1 - 2 * xi) - special.gamma(1 - xi) ** 2) / np.abs(xi)

        def skew(xi: Numbers) -> Numbers:
            g1, g2, g3 = (special.gamma(1 - k * xi) for k in (1, 2, 3))
            return (g3 - 3 * g1 * g2 + 2 * g1**3) / (xi * sd(xi)) ** 3

        return self.l_moments(shape)[0], _across_zero(sd, shape, 1e-3), _across_zero(skew, shape, 1e-3)

    def l_moments(self, shape: Numbers) -> Triple:
        mean = _across_zero(lambda xi: (special.gamma(1 - xi) - 1) / xi, shape, 1e-5)
        two, three = (np.log(k) * special.exprel(shape * np.log(k)) for k in (2, 3))  # (k^ξ − 1) / ξ
        return mean, two * special.gamma(1 - shape), 2 * three / two - 3


class Pareto(Stretched):
    base = Exponential()
    shape_range, moment_range, likelihood_range = (-1e3, 0.9999), (-1e3, 0.33333), (-1.0, 3.0)

    def moments(self, shape: Numbers) -> Triple:
        mean, root = 1 / (1 - shape), np.sqrt(1 - 2 * shape)
        return mean, mean / root, 2 * (1 + shape) * root / (1 - 3 * shape)

    def l_moments(self, shape: Numbers) -> Triple:
        return 1 / (1 - shape), 1 / ((1 - shape) * (2 - shape)), (1 + shape) / (3 - shape)


class Gamma(StandardForm):
    shape_range = moment_range = likelihood_range = (1e-3, 1e12)

    def cdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return special.gammainc(shape, np.maximum(z, 0))

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        return special.gammaincinv(shape, p)

    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers:
        return np.where(z < 0, -np.inf, special.xlogy(shape - 1, z) - z - special.gammaln(shape))

    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray:
        return rng.standard_gamma(shape, size)

    def moments(self, shape: Numbers) -> Triple:
        return shape, np.sqrt(shape), 2 / np.sqrt(shape)

    def l_moments(self, shape: Numbers) -> Triple:
        l_skew = 6 * special.betainc(shape, 2 * shape, 1 / 3) - 3
        return shape, special.poch(shape, 0.5) / np.sqrt(np.pi), l_skew


class Pearson3(StandardForm):
    """A gamma variate g of shape 4/skew², as z = (g − shape) · skew/2: mean 0, sd 1, either sign of skew.

    Near a skew of zero that shape is too large to compute with. There the three-parameter lognormal
    with the same first three moments stands in; the two differ by about skew²/100.
    """

    shape_range = moment_range = (-100.0, 100.0)
    likelihood_range = (-2.0, 2.0)
    _SMALL = 3e-3

    def _split(self, skew: Numbers) -> Triple:
        """Where the skew is small, a skew that is not, and the gamma's shape."""
        small = np.abs(skew) < self._SMALL
        skew = np.where(small, 1.0, skew)
        return small, skew, 4 / skew**2

    def cdf(self, z: Numbers, shape: Numbers) -> Numbers:
        small, skew, alpha = self._split(shape)
        below = Gamma().cdf(alpha + 2 * z / skew, alpha)
        p = np.where(skew > 0, below, 1 - below)
        return np.where(small, Lognormal3().cdf(z + shape / 6, shape / 3), p) if small.any() else p

    def quantile(self, p: Numbers, shape: Numbers) -> Numbers:
        small, skew, alpha = self._split(shape)
        z = (Gamma().quantile(np.where(skew > 0, p, 1 - p), alpha) - alpha) * skew / 2
        return np.where(small, Lognormal3().quantile(p, shape / 3) - shape / 6, z) if small.any() else z

    def log_pdf(self, z: Numbers, shape: Numbers) -> Numbers:
        small, skew, alpha = self._split(shape)
        log_f = Gamma().log_pdf(alpha + 2 * z / skew, alpha) + np.log(alpha) / 2
        if small.any():
            return np.where(small, Lognormal3().log_pdf(z + shape / 6, shape / 3), log_f)
        return log_f

    def draw(self, rng: np.random.Generator, size: Any, shape: Numbers) -> np.ndarray:
        small, skew, alpha = self._split(shape)
        z = (rng.standard_gamma(alpha, size) - alpha) * skew / 2
        return np.where(small, Lognormal3().draw(rng, size, shape / 3) - shape / 6, z) if small.any() else z

    def moments(self, shape: Numbers) -> Triple:
        return 0.0, 1.0, shape

    def l_moments(self, shape: Numbers) -> Triple:
        def l_scale(skew: Numbers) -> Numbers:
            return special.poch(4 / skew**2, 0.5) / np.sqrt(np.pi) * np.abs(skew) / 2

        def l_skew(skew: Numbers) -> Numbers:
            return np.sign(skew) * Gamma().l_moments(4 / skew**2)[2]

        return 0.0, _across_zero(l_scale, shape, self._SMALL), _across_zero(l_skew, shape, self._SMALL)
