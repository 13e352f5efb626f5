"""The variance density spectrum: three estimates of it, and its true form for an ARMA process.

Every density here is one-sided: its area from frequency 0 to the Nyquist frequency is the variance.
Frequencies are in cycles per year for a record on the calendar, and otherwise in cycles per step.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy import fft, signal, stats

from ...records import InputError
from ...records._internal import (
    DAY,
    Values,
    as_sequence,
    check_alpha,
    check_choice,
    check_count,
    check_number,
    has_time,
    infer_step,
    is_dated,
    to_floats,
    unit_of,
    warn,
)
from .._result import Result, Rows
from .correlation import lagged_sums

_WINDOWS = {"hanning": 0.5, "hamming": 0.54, "none": 1.0}  # a, in a + (1 − a) cos(πk/m)


@dataclass(frozen=True, repr=False, eq=False)
class Spectrum(Result):
    """An estimate of how a series' variance is spread over frequency.

    Attributes
    ----------
    density
        Variance per unit of frequency, indexed by frequency.
    degrees_of_freedom
        ν: each estimate scatters about the truth as χ²_ν / ν. It is half this at 0 and at the Nyquist
        frequency.
    per_year
        The number of steps in a year, or None if frequencies are in cycles per step.
    method, n, unit
        The estimator, and the number and unit of the values.
    """

    density: pd.Series
    degrees_of_freedom: float
    per_year: float | None
    method: str
    n: int
    unit: str
    cautions: tuple[str, ...] = ()

    @property
    def _band(self) -> np.ndarray:
        """1 for a whole band of frequencies, and ½ for those at either end."""
        f = self.density.index.to_numpy() / (self.per_year or 1)
        return np.where((f == 0) | (f > 0.5 - 1e-12), 0.5, 1)

    @property
    def variance(self) -> pd.Series:
        """The variance in each frequency's band: the density times the band's width."""
        f = self.density.index
        return (self.density * (f[1] - f[0]) * self._band).rename("variance")

    def limits(self, alpha: float = 0.05) -> pd.DataFrame:
        """``lower`` and ``upper`` confidence limits, ν Ŝ / χ²_ν, for one frequency at a time.

        They allow for scatter and not for smoothing, so they fail at and beside a sharp peak.
        """
        nu, alpha = self.degrees_of_freedom * self._band, check_alpha(alpha)
        scaled = nu * self.density.where(self.density >= 0)
        lower, upper = (scaled / stats.chi2.ppf(p, nu) for p in (1 - alpha / 2, alpha / 2))
        return pd.DataFrame({"lower": lower, "upper": upper})

    def _title(self) -> str:
        return f"{self.method} (n = {self.n})"

    def _rows(self) -> Rows:
        f, unit = self.density.index, f"cycles per {'year' if self.per_year else 'step'}"
        yield "frequencies", f"{len(f)}, from {f[0]:.4g} to {f[-1]:.4g} {unit}"
        yield "degrees of freedom", f"{self.degrees_of_freedom:.1f}"
        yield "largest density", f"{self.density.max():.4g}, at {self.density.idxmax():.4g} {unit}"
        yield "area (variance)", self.variance.sum()


def _per_year(series: pd.Series) -> float | None:
    """None unless the times are days, months, years or the like."""
    if has_time(series) and not is_dated(series):
        return float(1 / (series.index[1] - series.index[0]))
    if is_dated(series):
        with suppress(InputError):
            step = infer_step(series.index)
            return 365.25 if step == DAY else float(step.per_year)
    return None


def _spectrum(
    series: pd.Series, f: np.ndarray, density: np.ndarray, nu: float, method: str, *cautions: str
) -> Spectrum:
    """The result, from frequencies in cycles per step."""
    per_year = _per_year(series)
    rate = per_year or 1
    by_frequency = pd.Series(density / rate, pd.Index(f * rate, name="frequency"), name="density")
    return Spectrum(by_frequency, float(nu), per_year, method, int(series.count()), unit_of(series), cautions)


def _taper(window: str, n: int) -> np.ndarray:
    return signal.windows.general_hamming(n, _WINDOWS[check_choice(window, _WINDOWS, "window")], sym=False)


def periodogram(x: Values, *, window: str = "none") -> Spectrum:
    """Ŝ(j/n) = (2/n) |Σ (x_t − x̄) exp(−2πijt/n)|², at the harmonics j = 1 to n // 2 of the whole record.

    The result's ``variance`` is the line spectrum C_j² / 2, and adds up to the record's variance. Each
    value has 2 degrees of freedom however long the record is, so it never settles down.

    ``window="hanning"`` or ``"hamming"`` fades the record's ends, so that a strong cycle leaks less to
    distant frequencies; the area is then only about the variance. For gaps use ``blackman_tukey``.

    Returns
    -------
    Spectrum
        The ``density`` and ``variance`` at each frequency, in cycles per year if the record has dates or
        years.

    Examples
    --------
    >>> months = hl.aggregate(hl.load("flat_brook"), "month")
    >>> print(hl.stats.periodogram(months).density.idxmax().round(6))  # one cycle a year
    1.0

    References
    ----------
    Lesson 09; Quimpo (1967), 2.2.
    """
    series = as_sequence(x, at_least=4, gaps=False)
    taper = _taper(window, len(series))

    departures = series.to_numpy() - series.mean()
    transform = fft.rfft(taper * departures)
    density = 2 * np.abs(transform) ** 2 / (taper @ taper)
    return _spectrum(series, fft.rfftfreq(len(series))[1:], density[1:], 2, "Periodogram")


def blackman_tukey(
    x: Values, max_lag: int | None = None, *, window: str = "hanning", rule: str = "window"
) -> Spectrum:
    """Ŝ(f) = 2 (c₀ + 2 Σ w_k c_k cos 2πfk), from the autocovariances to lag m, at f = 0, 1/2m, …, ½.

    This is the estimate of Roesner and Yevdjevich (1966, equations 2.17–2.20) and Quimpo (1967, section
    2.5.1). The last lag counts half. Beside a strong peak it can be negative, and then it warns.

    Parameters
    ----------
    x
        Gaps keep their place, and each c_k is scaled up by the pairs that they took.
    max_lag
        m: more lags give finer detail and more scatter. By default about 2√n, in whole years if it can be.
    window
        "hanning", w_k = 0.5 + 0.5 cos(πk/m); "hamming", 0.54 + 0.46 cos(πk/m); or "none".
    rule
        For the degrees of freedom: "window", 2n / Σ w_k² over lags of both signs, which is 8n/3m for
        hanning; or "tukey", the papers' 2n/m − ⅔, which gives somewhat wider limits.
    """
    a = _WINDOWS[check_choice(window, _WINDOWS, "window")]
    check_choice(rule, ("window", "tukey"), "rule")
    series = as_sequence(x, at_least=8)
    n = int(series.count())
    if max_lag is None:
        max_lag = min(int(2 * np.sqrt(n)), n // 2)
        year = max(round(_per_year(series) or 1), 1)
        max_lag = max_lag // year * year or max_lag
    m = check_count(max_lag, f"The largest lag, for {n} values,", 2, n - 1)
    products, pairs = lagged_sums(series.to_numpy(), m)
    if pairs.min() == 0:
        raise InputError(f"Lag {pairs.argmin()} has no complete pair of values. Use a smaller max_lag.")
    k = np.arange(m + 1)
    covariance = products / pairs * (n - k) / n
    weights = a + (1 - a) * np.cos(np.pi * k / m)
    density = 2 * fft.dct(weights * covariance, type=1)
    nu = n / float(np.trapezoid(weights**2)) if rule == "window" else 2 * n / m - 2 / 3
    cautions = []
    if negative := np.count_nonzero(density < 0):
        cautions.append(
            warn(
                f"{negative} of the {m + 1} estimates are negative, which no spectrum can be. Take out any "
                "strong cycle first, use fewer lags, or use welch."
            )
        )
    return _spectrum(series, k / (2 * m), density, nu, f"Blackman–Tukey spectrum, {m} lags", *cautions)


def welch(x: Values, segment: int | None = None, *, window: str = "hanning") -> Spectrum:
    """The mean of the tapered periodograms of half-overlapping stretches, each ``segment`` values long.

    It is never negative. The default segment is a quarter of the record. Values after the last whole
    segment are not used, and the result's ``n`` counts those that are. Only the overall mean is taken
    out, so the slowest swings are kept. For gaps use ``blackman_tukey``.
    """
    series = as_sequence(x, at_least=16, gaps=False)
    n = len(series)
    length = n // 4 if segment is None else check_count(segment, f"The segment, for {n} values,", 4, n)
    taper, hop = _taper(window, length), length - length // 2
    count = 1 + (n - length) // hop
    series = series.iloc[: length + (count - 1) * hop]
    deviations = series.to_numpy() - series.mean()
    _, two_sided = signal.welch(deviations, window=taper, detrend=False, return_onesided=False)
    overlap = (taper[hop:] @ taper[:-hop] / (taper @ taper)) ** 2  # the correlation of neighbouring segments
    nu = 2 * count / (1 + 2 * overlap * (1 - 1 / count))
    f = fft.rfftfreq(length)
    return _spectrum(series, f, 2 * two_sided[: len(f)], nu, f"Welch spectrum, {count} segments of {length}")


def arma_spectrum(process: Any, frequencies: ArrayLike, *, per_year: float | None = None) -> pd.Series:
    """The true density of an ``ARMA`` process, 2σ_e² |1 + Σ θ_j u^j|² / |1 − Σ φ_i u^i|², u = exp(−2πif).

    ``frequencies`` are in cycles per step; or in cycles per year, if ``per_year`` gives the steps in one.
    """
    if not hasattr(process, "noise_sd") or not hasattr(process, "theta"):
        raise InputError("Give a process, such as hl.models.ARMA(phi=[0.6]) or the result of fit_arma.")
    process._require_stationary()
    rate = 1 if per_year is None else check_number(per_year, "per_year", 0)
    f = np.ravel(to_floats(frequencies))
    if not np.all((f >= 0) & (f / rate < 0.5 + 1e-9)):
        raise InputError(
            f"Frequencies must lie from 0 to the Nyquist frequency, {rate / 2:g}. If they are in cycles per "
            "year, give per_year too: 12 for months."
        )
    u = np.exp(-2j * np.pi * f / rate)
    gain = np.abs(polyval(u, process._ma) / polyval(u, process._ar)) ** 2
    return pd.Series(2 * process.noise_sd**2 * gain / rate, pd.Index(f, name="frequency"), name="density")
