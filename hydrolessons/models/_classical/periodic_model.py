"""What the classical periodic models share, and the simplest of them: Thomas and Fiering's."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy import special, stats

from ...records._errors import check_choice, warn
from ...stats._distributions.distributions import Distribution
from ...stats._moments import seasonal_moments
from .._model import Decision, Model, Source
from .._screening import fitting_record, screen
from .._stages.periodic_ar import PeriodicAR, span
from .._stages.seasons import Seasons
from .._stages.transform import LogTransform

__all__ = ["ThomasFieringModel"]

_WARM_UP = 24  # steps at least: the start has the right variance already, and needs only the skew


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PeriodicModel(Model):
    """y = μ_τ + σ_τ z, where y is the flow or its logarithm, and z is a periodic autoregression.

    Attributes
    ----------
    transform, seasons, dependence, noise
        The four stages. The noise's draws are shifted and scaled to mean 0 and variance 1.
    noise_skew
        Each season's skew of the noise, or None if one distribution serves all.
    floor
        Whether values below zero are raised to zero. The recursion itself runs on unfloored values.
    """

    transform: LogTransform | None
    seasons: Seasons
    dependence: PeriodicAR
    noise: Distribution
    noise_skew: np.ndarray | None
    floor: bool

    @cached_property
    def _noise_moments(self) -> tuple[float, float]:
        z = np.linspace(-6.5, 6.5, 2601)
        x, weights = self.noise.quantile(special.ndtr(z)), stats.norm.pdf(z)
        mean = np.average(x, weights=weights)
        return mean, np.sqrt(np.average((x - mean) ** 2, weights=weights))

    def _draws(self, season: np.ndarray, n_traces: int, rng: np.random.Generator) -> np.ndarray:
        size = (len(season), n_traces)
        if self.noise_skew is None:
            mean, sd = self._noise_moments
            return (self.noise.sample(size, rng) - mean) / sd
        skew = self.noise_skew[season, None]
        if self.noise.family != "lognormal3":
            return stats.pearson3.rvs(skew, size=size, random_state=rng)
        cv = 2 * np.sinh(np.arcsinh(np.where(skew == 0, 1e-9, skew) / 2) / 3)  # solves cv³ + 3 cv = skew
        log_sd = np.sqrt(np.log1p(cv**2))
        return np.expm1(log_sd * rng.standard_normal(size) - log_sd**2 / 2) / cv

    def _simulate(self, dates: pd.DatetimeIndex, n_traces: int, rng: np.random.Generator) -> np.ndarray:
        step = self._source.step
        season = step.season(dates)
        padded = np.r_[np.tile(np.arange(step.per_year), -(-_WARM_UP // step.per_year)), season]
        x = self.dependence._run(self._draws(padded, n_traces, rng), padded, rng)[-len(season) :]
        x *= self.seasons.sd.to_numpy()[season, None]
        x += self.seasons.mean.to_numpy()[season, None]
        if self.transform:
            x = np.exp(x) - self.transform.shift
        return np.maximum(x, 0) if self.floor else x

    def _with_negatives_counted(self, record: pd.Series) -> Self:
        if record.min() < 0:
            choice, reason = "Kept", "The record has some itself."
        else:
            step = self._source.step
            dates = step.years(2001, max(10_000 // step.per_year, 20))
            x = replace(self, floor=False)._simulate(dates, 20, np.random.default_rng(0))
            share = np.mean(x < 0)
            choice = "Raised to zero" if self.floor else "Kept"
            reason = f"{100 * share:.2g} % of values fall below zero"
            if self.floor and share:
                reason += (
                    f", and this adds {-100 * np.minimum(x, 0).mean() / record.mean():.2g} % to the mean"
                )
            reason += "."
        return replace(self, decisions=(*self.decisions, Decision("negative values", choice, reason)))


def transformed(
    record: pd.Series, transform: str | LogTransform
) -> tuple[LogTransform | None, pd.Series, Decision]:
    """The transform that was asked for, the record after it, and the decision."""
    if not isinstance(transform, LogTransform):
        if check_choice(transform, ("none", "log"), "transform") == "none":
            return None, record, Decision("transform", "None", "The values are modelled as they are.")
        transform = LogTransform()
    reason = "The model keeps their moments, and so not quite those of the flows."
    return transform, transform.apply(record), Decision("transform", transform._name, reason)


def tail_caution(logs: LogTransform | None, noise: str) -> tuple[str, ...]:
    if logs is None or noise == "normal":
        return ()
    return (
        warn("Under logarithms, noise that is not normal can give absurd floods. Check the largest values."),
    )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ThomasFieringModel(PeriodicModel):
    """x_t = m_τ + r_τ (s_τ / s_{τ−1}) (x_{t−1} − m_{τ−1}) + s_τ √(1 − r_τ²) e_t.

    Every season has its own sample mean, sd and correlation with the season before: 36 parameters for
    months. The attributes are the stages: ``transform``, ``seasons``, ``dependence``, ``noise`` and
    ``noise_skew``.
    """

    _NAME = "Thomas–Fiering model"

    @classmethod
    def fit(
        cls,
        record: pd.Series,
        *,
        transform: str | LogTransform = "none",
        noise: str = "normal",
        floor: bool = True,
    ) -> "ThomasFieringModel":
        """Take each season's parameters from the record, without smoothing or tests.

        Parameters
        ----------
        transform
            "none", "log", or a ``LogTransform`` with a shift, which zeros need.
        noise
            "normal", or "pearson3" with the skew (g_τ − r_τ³ g_{τ−1}) / (1 − r_τ²)^1.5, which gives each
            season its sample skew g_τ.
        floor
            Raise negative values to zero, unless the record has some itself. False shows them.
        """
        check_choice(noise, ("normal", "pearson3"), "noise")
        record, step = fitting_record(record)
        stationarity, cautions = screen(record, step)
        logs, y, why_transform = transformed(record, transform)
        seasons, dependence = Seasons.fit(y, "all", "all", restandardise=False), PeriodicAR.fit(y)
        r, skew = dependence.correlations[:, 0], None
        why_noise = Decision("noise", "Normal", "The seasons' own skew is not kept.")
        if noise == "pearson3":
            g = seasonal_moments(y)["skew"].to_numpy()
            skew = (g - r**3 * np.roll(g, 1)) / (1 - r**2) ** 1.5
            why_noise = Decision("noise", f"Pearson III, skew {span(skew)}", "This keeps each season's skew.")
        decisions = (
            stationarity,
            why_transform,
            Decision("seasons", "Each season's own mean and sd", f"That is {2 * len(r)} parameters."),
            Decision("dependence", f"Periodic AR(1), r = {span(r)}", "Each season has its own."),
            why_noise,
        )
        standard = {"mean": 0.0, "sd": 1.0} | ({} if skew is None else {"skew": float(skew.mean())})
        return cls(
            _source=Source.of(record, step),
            decisions=decisions,
            cautions=cautions + dependence.cautions + tail_caution(logs, noise),
            transform=logs,
            seasons=seasons,
            dependence=dependence,
            noise=Distribution(noise, standard),
            noise_skew=skew,
            floor=bool(floor and record.min() >= 0),
        )._with_negatives_counted(record)
