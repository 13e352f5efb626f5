"""The classical tests for a trend, which assume independent values; and the trend's size."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from ...records import InputError
from ...records._internal import (
    Values,
    as_record,
    as_sample,
    check_alpha,
    check_choice,
    like,
    under_labels_of,
    unit_of,
)
from .._dependence.correlation import persistence_caution
from .._result import Result, Rows, TestResult, powerless_caution, show
from .kendall import kendall_s, ranked_slopes
from .time_axis import Timed, timed

_NULL = "the values are independent and have no trend"
_CURE = "hl.stats.trend_test allows for persistence."


def trend_words(sign: float) -> str:
    return f"there is {'an upward' if sign > 0 else 'a downward'} trend"


def _least_squares(times: np.ndarray, values: np.ndarray) -> tuple[float, np.ndarray]:
    t, x = times - times.mean(), values - values.mean()
    slope = t @ x / (t @ t)
    return float(slope), x - slope * t


def _caution(data: Timed, values: np.ndarray) -> tuple[str, ...]:
    residuals = _least_squares(data.times, values)[1]
    exact_line = np.ptp(residuals) <= 1e-9 * np.ptp(values)
    return () if exact_line else persistence_caution(data.in_place(residuals), _CURE)


def linear_trend(x: Values, *, alpha: float = 0.05) -> TestResult:
    """The t test of the least-squares slope. Details: ``slope`` and its ``standard_error``.

    The slope is per year for a record with dates or years, and per step otherwise.
    """
    data = timed(x, at_least=4)
    n = len(data.values)
    slope, residuals = _least_squares(data.times, data.values)
    error = np.sqrt(residuals @ residuals / (n - 2) / (n * data.times.var()))
    t = slope / error if error else np.copysign(np.inf, slope)
    return TestResult(
        "Regression test for trend",
        _NULL,
        "there is a trend",
        "t",
        t,
        2 * stats.t.sf(abs(t), n - 2),
        n,
        alpha,
        {"slope": slope, "standard_error": float(error)},
        _caution(data, data.values),
        _finding=trend_words(slope),
    )


def _normal_score(s: float, variance: float) -> float:
    return float((s - np.sign(s)) / np.sqrt(variance)) if variance else np.nan


def mann_kendall(x: Values, *, alpha: float = 0.05) -> TestResult:
    """The Mann–Kendall test: S = Σ_{i<j} sign(x_j − x_i), rises minus falls over all pairs.

    The variance allows for ties, and z = (S − sign S) / √variance has the continuity correction.
    With a lag-one correlation of 0.5 the test finds a trend in a quarter of trendless records;
    ``trend_test`` does not.

    Returns
    -------
    TestResult
        With S for its ``statistic``, and the details ``variance``, ``z`` and Kendall's ``tau`` (τ_b).

    Examples
    --------
    S is counted by sorting, which is quick on long records. It is this sum:

    >>> x = [3, 1, 4, 1, 5, 9, 2, 6]
    >>> int(sum(np.sign(x[j] - x[i]) for j in range(len(x)) for i in range(j)))
    11
    >>> hl.stats.mann_kendall(x).statistic
    11.0

    References
    ----------
    Lesson 02; *Statistical techniques for data analysis*, 4.11.1.
    """
    data = timed(x, at_least=4)

    n = len(data.values)
    s, variance, untied = kendall_s(data.values)
    z = _normal_score(s, variance)
    p_value = 2 * stats.norm.sf(abs(z))
    tau = s / np.sqrt(n * (n - 1) / 2 * untied)

    smallest_p = 2 * stats.norm.sf(_normal_score(untied, variance))
    return TestResult(
        "Mann–Kendall test",
        _NULL,
        "there is a trend",
        "S",
        s,
        p_value,
        n,
        alpha,
        {"variance": variance, "z": z, "tau": float(tau)},
        _caution(data, stats.rankdata(data.values)) + powerless_caution(smallest_p, alpha),
        _finding=trend_words(s),
    )


def seasonal_mann_kendall(record: pd.Series, *, alpha: float = 0.05) -> TestResult:
    """Mann–Kendall within each season, with the seasons' S and variances added up.

    It compares January with January, so the seasons do not disturb it. It still takes each month as
    independent of the last, which rivers are not.
    """
    record, step = as_record(record, at_least=8)
    by_season = record.groupby(step.season(record.index))
    if by_season.count().max() < 4:
        raise InputError("The seasonal test needs at least 4 years of values. Use a longer record.")
    s, variance, _ = np.sum([kendall_s(values.dropna().to_numpy()) for _, values in by_season], axis=0)
    z = _normal_score(s, variance)
    return TestResult(
        "Seasonal Mann–Kendall test",
        _NULL,
        "there is a trend",
        "S",
        s,
        2 * stats.norm.sf(abs(z)),
        record.count(),
        alpha,
        {"variance": float(variance), "z": z},
        _caution(timed(record, 8), by_season.rank(pct=True).dropna().to_numpy()),
        _finding=trend_words(s),
    )


def spearman_trend(x: Values, *, alpha: float = 0.05) -> TestResult:
    """Spearman's rank correlation of the values with time."""
    data = timed(x, at_least=4)
    rho, p_value = stats.spearmanr(data.times, data.values)
    cautions = _caution(data, stats.rankdata(data.values))
    return TestResult(
        "Spearman test for trend",
        _NULL,
        "there is a trend",
        "r_s",
        rho,
        p_value,
        len(data.values),
        alpha,
        {},
        cautions,
        _finding=trend_words(rho),
    )


def turning_points(x: Values, *, alpha: float = 0.05) -> TestResult:
    """Count peaks and troughs: independent values have 2 (n − 2) / 3, with variance (16 n − 29) / 90.

    Too few means persistence or a cycle; the test hardly notices a trend. A run of equal values counts
    as one value, and each stretch between gaps is counted by itself.
    """
    values = timed(x, at_least=8).series.to_numpy()
    count, expected, variance = 0, 0.0, 0.0
    for stretch in np.split(values, np.flatnonzero(np.isnan(values))):
        moves = np.sign(np.diff(stretch[~np.isnan(stretch)]))
        moves = moves[moves != 0]
        if (n := len(moves) + 1) >= 3:
            count += int(np.count_nonzero(np.diff(moves)))
            expected += 2 * (n - 2) / 3
            variance += (16 * n - 29) / 90 if n > 3 else 2 / 9
    z = (count - expected) / np.sqrt(variance) if variance else np.nan
    return TestResult(
        "Turning-point test",
        "the values come in random order",
        "their order has a pattern",
        "turning points",
        count,
        2 * stats.norm.sf(abs(z)),
        len(as_sample(values)),
        alpha,
        {"expected": expected, "z": float(z)},
    )


@dataclass(frozen=True, repr=False)
class SenSlope(Result):
    """The line ``intercept + slope × time``, with an interval from ``low`` to ``high`` for the slope.

    Time is the year (1950.0) for a dated record, and the step or integer label otherwise.
    """

    slope: float
    low: float
    high: float
    intercept: float
    per: str
    n: int
    alpha: float
    unit: str
    cautions: tuple[str, ...]

    def _title(self) -> str:
        return f"Sen's slope (n = {self.n})"

    def _rows(self) -> Rows:
        yield "slope", " ".join(filter(None, [show(self.slope), self.unit, "per", self.per]))
        yield f"{100 * (1 - self.alpha):g} % interval", f"{show(self.low)} to {show(self.high)}"


def sen_slope(x: Values, *, alpha: float = 0.05) -> SenSlope:
    """The median of (x_j − x_i) / (t_j − t_i) over all pairs: per year, or per step without dates or years.

    The interval holds the slopes that Mann–Kendall would not reject, so it too assumes independence.

    Returns
    -------
    SenSlope
        The ``slope``, its interval from ``low`` to ``high``, and the ``intercept``.

    Examples
    --------
    >>> hl.stats.sen_slope([1, 3, 5, 70, 9]).slope  # one wild value does not move it
    2.0

    References
    ----------
    Lesson 02.
    """
    data, alpha = timed(x, at_least=3), check_alpha(alpha)
    times, values = data.times, data.values

    n_pairs = len(values) * (len(values) - 1) // 2
    _, variance_of_s, _ = kendall_s(values)
    reach = stats.norm.isf(alpha / 2) * np.sqrt(variance_of_s)
    low_rank = max(round((n_pairs - reach) / 2) - 1, 0)
    high_rank = min(round((n_pairs + reach) / 2), n_pairs - 1)
    middle_ranks = [(n_pairs - 1) // 2, n_pairs // 2]

    low, *middle, high = ranked_slopes(times, values, [low_rank, *middle_ranks, high_rank])
    slope = float(np.mean(middle))
    intercept = float(np.median(values - slope * times))
    cautions = _caution(data, stats.rankdata(values))
    return SenSlope(
        slope, float(low), float(high), intercept, data.per, len(values), alpha, unit_of(x), cautions
    )


def remove_trend(x: Values, *, level: str = "mean") -> pd.Series:
    """Subtract the least-squares line, keeping its ``level`` at the record's "mean", "start" or "end".

    Low flows can come out negative; for flows, remove the trend from their logarithms.
    """
    data = timed(x, at_least=3)
    anchors = {"mean": data.times.mean(), "start": data.times[0], "end": data.times[-1]}
    anchor = anchors[check_choice(level, anchors, "level")]
    slope = _least_squares(data.times, data.values)[0]
    return under_labels_of(x, like(data.series, data.series.to_numpy() - slope * (data.all_times - anchor)))
