"""Fourier series of one period's values."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...records import InputError
from ...records._internal import Values, as_sequence, check_count, to_floats
from .._result import Result, Rows, show


def fourier_coefficients(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A_j and B_j, for j = 1 to ω // 2, along the last axis, whose positions are τ = 1 to ω."""
    period = values.shape[-1]
    c = 2 / period * np.fft.rfft(np.roll(values, 1, axis=-1))[..., 1:]  # the FFT counts τ = ω as 0
    if period % 2 == 0:
        c[..., -1] = c[..., -1].real / 2
    return c.real, 0.0 - c.imag


@dataclass(frozen=True, repr=False, eq=False)
class FourierSeries(Result):
    """v_τ = mean + Σ_j (A_j cos(2πjτ/ω) + B_j sin(2πjτ/ω)), for τ = 1 to ω.

    ``a``, ``b`` and the properties are Series indexed by the harmonic j, from 1 to ω // 2.
    """

    mean: float
    a: pd.Series
    b: pd.Series
    period: int

    @property
    def amplitude(self) -> pd.Series:
        """C_j = √(A_j² + B_j²)."""
        return np.hypot(self.a, self.b).rename("amplitude")

    @property
    def phase(self) -> pd.Series:
        """ψ_j in radians, from 0 to 2π, such that the harmonic is C_j cos(2πjτ/ω − ψ_j)."""
        return (np.arctan2(self.b, self.a) % (2 * np.pi)).rename("phase")

    @property
    def variance(self) -> pd.Series:
        """C_j² / 2; but A_j² for the Nyquist harmonic j = ω/2, which has no sine."""
        return (self.amplitude**2 / np.where(2 * self.a.index == self.period, 1, 2)).rename("variance")

    @property
    def share(self) -> pd.Series:
        """Each harmonic's part of the variance; ``.cumsum()`` is the cumulative periodogram."""
        if not self.variance.any():
            raise InputError("The values are constant, so there is no variance for harmonics to share.")
        return (self.variance / self.variance.sum()).rename("share")

    def table(self) -> pd.DataFrame:
        """One row a harmonic; ``peak`` is the τ of its first crest."""
        peak = (self.phase * self.period / (2 * np.pi * self.a.index)).rename("peak")
        return pd.concat([self.a, self.b, self.amplitude, peak, self.variance, self.share], axis=1)

    def curve(
        self, harmonics: int | Iterable[int] | None = None, *, at: ArrayLike | None = None
    ) -> pd.Series:
        """The mean plus some harmonics: a list of them, a count (2 for [1, 2]), or by default all.

        It is evaluated at τ = 1 to ω, or ``at`` any positions, whole or not.
        """
        j = np.array(harmonic_list(harmonics, self.period), dtype=int)
        tau = np.arange(1, self.period + 1) if at is None else np.atleast_1d(to_floats(at))
        angle = 2 * np.pi * np.outer(tau, j) / self.period
        waves = np.cos(angle) @ self.a.to_numpy()[j - 1] + np.sin(angle) @ self.b.to_numpy()[j - 1]
        return pd.Series(self.mean + waves, pd.Index(tau, name="season"))

    def _title(self) -> str:
        return f"Fourier series of {self.period} values"

    def _rows(self) -> Rows:
        yield "mean", self.mean
        if self.variance.any():
            for j, row in self.table().head(6).iterrows():
                yield (
                    f"harmonic {j}",
                    f"A = {show(row.A)}, B = {show(row.B)}, {100 * row.share:.1f} % of the variance",
                )
        if len(self.a) > 6:
            yield "…", f"{len(self.a) - 6} more in .table()"


def harmonic_list(harmonics: int | Iterable[int] | None, period: int) -> list[int]:
    """The harmonics that a list, a count or None (all of them) stands for."""
    highest = period // 2
    if harmonics is None:
        harmonics = highest
    if not isinstance(harmonics, Iterable):
        return list(
            range(1, check_count(harmonics, f"The number of harmonics of {period} values", 0, highest) + 1)
        )
    return sorted({check_count(j, f"A harmonic of {period} values", 1, highest) for j in harmonics})


def fourier(values: Values) -> FourierSeries:
    """The Fourier series through the ω values of one period, such as twelve monthly means.

    A_j = (2/ω) Σ v_τ cos(2πjτ/ω) and B_j = (2/ω) Σ v_τ sin(2πjτ/ω). For even ω the last harmonic's
    A is half of that. The harmonics' variances add up to that of the values (Parseval).

    Returns
    -------
    FourierSeries
        The ``mean``, and each harmonic's ``a``, ``b``, ``amplitude`` and ``share``. ``.curve(2)`` adds up
        the first two.

    Examples
    --------
    >>> v, tau = np.array([5, 8, 6, 3, 1, 1]), np.arange(1, 7)
    >>> print(f"{2 / 6 * np.sum(v * np.cos(2 * np.pi * tau / 6)):.3f}")  # A₁, by its sum
    -2.500
    >>> print(f"{hl.stats.fourier(v).a[1]:.3f}")
    -2.500

    References
    ----------
    Lesson 03; Yevjevich (1972), 3.3–3.4; Quimpo (1967), 2.2.
    """
    series = as_sequence(values, at_least=2, varying=False)
    if series.hasnans:
        raise InputError(
            f"{series.isna().sum()} of the {len(series)} values are missing, and a Fourier series needs the "
            "whole period. For a record with gaps, pass its seasonal means: seasonal_moments(record)['mean']."
        )

    # These sums are a discrete Fourier transform, which the FFT takes quickly for any ω.
    a, b = fourier_coefficients(series.to_numpy() - series.mean())
    j = pd.RangeIndex(1, len(a) + 1, name="harmonic")
    return FourierSeries(
        float(series.mean()), pd.Series(a, j, name="A"), pd.Series(b, j, name="B"), len(series)
    )
