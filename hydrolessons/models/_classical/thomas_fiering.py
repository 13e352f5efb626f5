"""The simplest periodic model: Thomas and Fiering's."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...records._internal import YEAR, check_choice
from ...stats import Distribution, seasonal_moments
from .._model import Decision, Source
from .._screening import fitting_record, screen
from .._stages.periodic_ar import PeriodicAR, span
from .._stages.seasons import Seasons
from .._stages.transform import LogTransform
from .periodic_model import PeriodicModel, tail_caution, transformed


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

    @property
    def _biased_lag_one(self) -> float | None:
        return float(self.dependence.correlations[0, 0]) if self._source.step == YEAR else None

    def _with_lag_one(self, rho: float, record: pd.Series) -> "ThomasFieringModel":
        def noise_per_flow_skew(r: float) -> float:
            return (1 - r**3) / (1 - r**2) ** 1.5

        skew = self.noise_skew
        if skew is not None:
            skew = skew * noise_per_flow_skew(rho) / noise_per_flow_skew(self.dependence.correlations[0, 0])
        decision = Decision("memory", f"r = {rho:.2f}", "It is corrected for the bias of a short record.")
        return replace(
            self,
            dependence=PeriodicAR(np.array([rho])),
            noise_skew=skew,
            decisions=(*self.decisions, decision),
        )
