"""Regional frequency analysis: pool the stations whose maxima differ only in scale.

Every function takes a table of annual maxima with one column to a station. Gaps are allowed.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    Seed,
    Values,
    as_generator,
    as_sample,
    check_count,
    require_not_negative,
    unit_of,
)
from .._distributions.distributions import Distribution, are_minima, as_return_periods, fit_distribution
from .._distributions.estimators import match
from .._distributions.families import FAMILIES, canonical
from .._distributions.l_moments import l_moments, sample_l_moments
from .._result import Result, Rows, TestResult, check_simulations


def _stations(maxima: pd.DataFrame, at_least: int) -> dict[object, np.ndarray]:
    if not isinstance(maxima, pd.DataFrame) or maxima.shape[1] < at_least or maxima.columns.has_duplicates:
        raise InputError(
            f"Expected a table of annual maxima with a column for each of at least {at_least} stations, "
            "each named once. Join records with pd.concat({'a': a, 'b': b}, axis=1)."
        )
    stations = {name: as_sample(column.rename(str(name)), 5) for name, column in maxima.items()}
    require_not_negative(
        maxima.astype(float), "a ratio to the mean flood", "give the maxima, not their logarithms"
    )
    return stations


def l_moment_ratios(maxima: pd.DataFrame) -> pd.DataFrame:
    """Each station's record length n, mean, L-CV, L-skew and L-kurtosis."""
    names = ("n", "mean", "l_cv", "l_skew", "l_kurtosis")
    found = [l_moments(values) for values in _stations(maxima, 1).values()]
    return pd.DataFrame({name: [getattr(one, name) for one in found] for name in names}, maxima.columns)


@dataclass(frozen=True, repr=False, eq=False)
class IndexFlood(Result):
    """A region's ``growth_curve``, the distribution of flood ÷ mean flood.

    ``stations`` is the table of `l_moment_ratios`, and the three ratios are its weighted means.
    """

    growth_curve: Distribution
    stations: pd.DataFrame
    l_cv: float
    l_skew: float
    l_kurtosis: float
    unit: str = ""

    def return_levels(self, return_periods: Values = (2, 10, 50, 100)) -> pd.DataFrame:
        """Each station's mean times the growth curve, with one column to a return period."""
        growth = self.growth_curve.return_level(as_return_periods(return_periods).ravel())
        columns = pd.Index(np.ravel(return_periods), name="return_period")
        table = pd.DataFrame(np.outer(self.stations["mean"], growth), self.stations.index, columns)
        table.attrs["unit"] = self.unit
        return table

    def _title(self) -> str:
        return f"Index flood ({len(self.stations)} stations, {self.stations['n'].sum()} station-years)"

    def _rows(self) -> Rows:
        yield "L-CV, L-skew, L-kurtosis", (self.l_cv, self.l_skew, self.l_kurtosis)
        yield "growth curve", self.growth_curve._family.title
        yield from self.growth_curve.parameters.items()
        chances = 1 / np.array([2, 10, 100])
        yield (
            "2, 10, 100 years",
            self.growth_curve.quantile(chances if self.growth_curve._of_minima else 1 - chances),
        )


def index_flood(maxima: pd.DataFrame, family: str = "gev") -> IndexFlood:
    """Fit one growth curve to a region, so that x_T = (a site's mean) × growth(T).

    The curve has a mean of 1 and the stations' L-moment ratios, averaged with their record lengths for
    weights. Check with `homogeneity_test` that they may be pooled. Stations that share storms carry less
    information than their station-years suggest. See *Statistical techniques for data analysis*, 4.10.5.
    """
    name = canonical(family, FAMILIES, "family")
    kind = FAMILIES[name]
    if kind.logs:
        raise InputError("A growth curve is fitted to the ratios, not their logarithms. Try 'lognormal3'.")
    _stations(maxima, 2)
    stations = l_moment_ratios(maxima)
    l_cv, l_skew, l_kurtosis = np.average(stations[["l_cv", "l_skew", "l_kurtosis"]], 0, stations["n"])
    theta = match(kind, (np.float64(1), l_cv, l_skew), "l_moments", 0.0 if name == "gamma" else None)
    if np.isnan(theta).any():
        raise InputError(f"No {kind.title} distribution has this region's L-moments. Try another family.")
    parameters = {k: float(value) for k, value in zip(kind.names, theta, strict=True) if k}
    curve = Distribution(name, parameters, _of_minima=are_minima(maxima))
    return IndexFlood(curve, stations, float(l_cv), float(l_skew), float(l_kurtosis), unit_of(maxima))


@dataclass(frozen=True, repr=False, eq=False)
class Langbein(Result):
    """The outcome of `langbein_test`.

    ``stations`` has each one's n, its ratio of the 10-year to the mean flood, the return period that
    its own curve gives to ``regional_ratio``, and the lower and upper limits for that period.
    """

    stations: pd.DataFrame
    regional_ratio: float

    @property
    def outside(self) -> list[object]:
        """The stations beyond their limits."""
        table = self.stations
        return list(table.index[~table["return_period"].between(table["lower"], table["upper"])])

    def _title(self) -> str:
        return f"Langbein's homogeneity test ({len(self.stations)} stations)"

    def _rows(self) -> Rows:
        yield "10-year ÷ mean flood", self.regional_ratio
        yield "outside the limits", self.outside


def langbein_test(maxima: pd.DataFrame) -> Langbein:
    """Langbein's classical test of whether stations share one ratio of the 10-year to the mean flood.

    Each station's mean flood times the region's mean ratio should be about its 10-year flood. On its own
    Gumbel curve, that flood's reduced variate should lie within 2.25 ± 6.33/√n.

    Those are two standard errors of a return period that is counted from the record. One read from a
    fitted curve, relative to the station's own mean, varies much less, so the test passes almost any region.
    `homogeneity_test` holds its level. See *Statistical techniques for data analysis*, 4.10.5.
    """
    fits = [fit_distribution(values, "gumbel", "moments") for values in _stations(maxima, 2).values()]
    n, mean = np.array([fit.n for fit in fits]), np.array([fit.values.mean() for fit in fits])
    ratio = np.array([fit.return_level(10) for fit in fits]) / mean
    y = -np.log(-np.log(1 - 1 / 10))
    margin = 2 * np.exp(y) / np.sqrt((10 - 1) * n)
    reduced = Distribution("gumbel", {"location": 0, "scale": 1})
    columns = {
        "n": n,
        "ratio": ratio,
        "return_period": [fit.return_period(ratio.mean() * m) for fit, m in zip(fits, mean, strict=True)],
        "lower": reduced.return_period(y - margin),
        "upper": reduced.return_period(y + margin),
    }
    return Langbein(pd.DataFrame(columns, maxima.columns), float(ratio.mean()))


def homogeneity_test(
    maxima: pd.DataFrame,
    family: str = "gev",
    *,
    n_simulations: int = 999,
    alpha: float = 0.05,
    seed: Seed = 0,
) -> TestResult:
    """Test whether the stations' L-CVs differ by more than chance.

    V, their standard deviation weighted by record length, is compared with that of regions simulated
    from the one growth curve. ``heterogeneity`` is V's distance from the simulated mean, in standard
    deviations, as in Hosking and Wallis's H. The simulated stations are independent; real ones that share
    storms agree better than that, so the test then rejects too seldom.
    """
    count = check_count(check_simulations(n_simulations, alpha), "n_simulations", 2)
    region, rng = index_flood(maxima, family), as_generator(seed)
    lengths = region.stations["n"].to_numpy()

    def spread(l_cv: np.ndarray) -> np.ndarray:
        deviation = l_cv - np.average(l_cv, -1, lengths, keepdims=True)
        return np.sqrt(np.average(deviation**2, -1, lengths))

    samples = (sample_l_moments(region.growth_curve.sample((count, n), rng), 2) for n in lengths)
    simulated = spread(np.hstack([l2 / l1 for l1, l2 in samples]))
    observed = float(spread(region.stations["l_cv"].to_numpy()))
    return TestResult(
        name="Test of regional homogeneity",
        null="the stations share one growth curve",
        alternative="the stations differ in L-CV",
        symbol="V",
        statistic=observed,
        p_value=(1 + (simulated >= observed).sum()) / (1 + count),
        n=int(lengths.sum()),
        alpha=alpha,
        details={"heterogeneity": float((observed - simulated.mean()) / simulated.std(ddof=1))},
    )
