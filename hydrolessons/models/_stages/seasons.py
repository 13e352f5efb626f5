"""The seasonal stage: take out a periodic mean and spread, and put them back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import Dated, Step, as_record, as_table, check_choice, unit_of
from ...stats import fourier, significant_harmonics
from ...stats._internal import Result, Rows, harmonic_list, show, years_by_season
from .._model import Decision

Harmonics: TypeAlias = str | int | Iterable[int]


@dataclass(frozen=True, repr=False, eq=False)
class Seasons(Result):
    """A seasonal ``mean`` μ_τ and ``sd`` σ_τ, indexed by season from 1, and z = (x − μ_τ) / σ_τ."""

    mean: pd.Series
    sd: pd.Series
    mean_harmonics: list[int]
    sd_harmonics: list[int]
    unit: str
    _step: Step

    @classmethod
    def fit(
        cls,
        record: pd.Series,
        mean_harmonics: Harmonics = "significant",
        sd_harmonics: Harmonics = "significant",
        *,
        restandardise: bool = True,
    ) -> "Seasons":
        """Describe each season's mean and sd by harmonics.

        Parameters
        ----------
        mean_harmonics, sd_harmonics
            "significant" (by ``significant_harmonics``), a list, a count, or "all", which gives each
            season its own sample value: the non-parametric method. If the significant harmonics would
            take the sd near zero where the record's is not, the next largest are added until they do not.
        restandardise
            Smooth curves leave z with a mean not quite 0 and a sd not quite 1. This shifts and scales
            the curves so that both are exact (Yevjevich 1972, equation 3.13).

        Returns
        -------
        Seasons
            The curves μ_τ and σ_τ. ``remove`` gives z = (x − μ_τ) / σ_τ, and ``restore`` undoes it.

        Examples
        --------
        >>> months = hl.aggregate(hl.load("flat_brook"), "month")
        >>> seasons = hl.models.Seasons.fit(months, mean_harmonics=2, sd_harmonics=1)
        >>> print(seasons.n_parameters, f"{seasons.remove(months).std():.2f}")
        8 1.00

        References
        ----------
        Lesson 03; Yevjevich (1972), 3.3–3.4.
        """
        record, step = as_record(record)
        years = years_by_season(record, at_least=2)
        if (years.max() == years.min()).all():
            raise InputError(
                "Every year of the record is the same, so nothing is left once the seasons are out."
            )

        mean, of_mean = _curve(record, years.mean(), mean_harmonics, "mean")
        sd, of_sd = _curve(record, years.std(), sd_harmonics, "sd")
        if sd.min() <= 1e-9 * sd.max():
            raise InputError(
                f"The fitted standard deviation is zero or below in season {sd.idxmin()}, so it cannot be divided "
                "by. Take logarithms first, use other sd_harmonics, or use hl.fit's default model, which "
                "takes seasons that are always dry."
            )
        seasons = cls(mean, sd, of_mean, of_sd, unit_of(record), step)
        if restandardise:
            z = seasons.remove(record)
            seasons = replace(seasons, mean=mean + z.mean() * sd, sd=z.std() * sd)
        return seasons

    @property
    def n_parameters(self) -> int:
        """Two constants, and two coefficients for each harmonic (one for the Nyquist harmonic)."""
        return 2 + sum(1 if 2 * j == len(self.mean) else 2 for j in self.mean_harmonics + self.sd_harmonics)

    def remove(self, record: Dated) -> Dated:
        """Standardise a record, or a table of traces."""
        table, mean, sd = self._aligned(record)
        return _shaped_like(record, (table - mean) / sd, "standardised")

    def restore(self, z: Dated) -> Dated:
        """Put the seasons back into dated standardised values: x = μ_τ + σ_τ z."""
        table, mean, sd = self._aligned(z)
        return _shaped_like(z, mean + sd * table, self.unit)

    def _aligned(self, data: Dated) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
        table, step = as_table(data)
        if step != self._step:
            raise InputError(
                f"These seasons were fitted with the step {self._step.name!r}, but the values have the step "
                f"{step.name!r}. Bring both to one step with hl.aggregate."
            )
        season = step.season(table.index)
        return table, self.mean.to_numpy()[season, None], self.sd.to_numpy()[season, None]

    def _title(self) -> str:
        return f"Seasons ({len(self.mean)} to the year, {self.n_parameters} parameters)"

    def _rows(self) -> Rows:
        for name, curve, kept in (
            ("mean", self.mean, self.mean_harmonics),
            ("sd", self.sd, self.sd_harmonics),
        ):
            yield name, f"{curve.min():.4g} to {curve.max():.4g} {self.unit}".strip()
            yield "  harmonics", "all" if len(kept) == len(curve) // 2 > 0 else kept


def _curve(
    record: pd.Series, values: pd.Series, harmonics: Harmonics, of: str
) -> tuple[pd.Series, list[int]]:
    if isinstance(harmonics, str):
        check_choice(harmonics, ("significant", "all"), "choice of harmonics")
    if len(values) == 1:
        return values.rename(of), []
    series = fourier(values)
    if not isinstance(harmonics, str):
        kept = harmonic_list(harmonics, len(values))
    elif harmonics == "all":
        kept = harmonic_list(None, len(values))
    else:
        kept = significant_harmonics(record, of=of).harmonics if series.variance.any() else []
        spare = series.variance.drop(kept).sort_values().index.tolist()
        while of == "sd" and spare and (series.curve(kept).to_numpy() < values.to_numpy() / 4).any():
            kept = sorted([*kept, spare.pop()])
    return series.curve(kept).set_axis(values.index).rename(of), kept


def _shaped_like(original: Dated, table: pd.DataFrame, unit: str) -> Dated:
    result = table.iloc[:, 0].rename(original.name) if isinstance(original, pd.Series) else table
    result.attrs = {"unit": unit}
    return result


def seasons_decision(seasons: Seasons, *asked: Harmonics) -> Decision:
    """What a model says of its seasons, given the choices of harmonics that it was asked for."""
    if len(seasons.mean) == 1:
        return Decision("seasons", "None", "The record is annual.")
    choice = f"Harmonics of the mean: {show(seasons.mean_harmonics)}; of the sd: {show(seasons.sd_harmonics)}"
    by_test = all(str(harmonics) == "significant" for harmonics in asked)
    return Decision("seasons", choice, "They pass the year-by-year test at 5 %." if by_test else "As asked.")
