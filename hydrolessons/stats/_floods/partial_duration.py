"""The partial-duration series: every independent peak over a threshold."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    DAY,
    MONTH,
    Step,
    as_record,
    check_choice,
    check_count,
    check_number,
    name_seasons,
    warn,
)
from .._distributions.distributions import Distribution, fit_distribution
from .._distributions.families import FAMILIES, canonical
from .._result import Result, Rows


@dataclass(frozen=True, repr=False, eq=False)
class PartialDuration(Result):
    """The dated ``peaks`` over ``threshold``, found in ``n_years`` of record, gaps not counted."""

    peaks: pd.Series
    threshold: float
    n_years: float
    cautions: tuple[str, ...] = ()

    @property
    def events_per_year(self) -> float:
        return len(self.peaks) / self.n_years

    def fit(self, family: str = "generalised_pareto", method: str | None = None) -> Distribution:
        """The peaks' distribution, "generalised_pareto" or "exponential", from the threshold up.

        It knows how often peaks come, so its return levels are in years, like those of annual maxima.
        """
        name = canonical(family, FAMILIES, "family")
        check_choice(name, ("generalised_pareto", "exponential"), "family for peaks over a threshold:")
        fit = fit_distribution(self.peaks, name, method, lower_bound=self.threshold)
        return replace(fit, events_per_year=self.events_per_year, cautions=self.cautions + fit.cautions)

    def _title(self) -> str:
        return f"Partial-duration series ({len(self.peaks)} peaks)"

    def _rows(self) -> Rows:
        yield "threshold", self.threshold
        yield "years of record", self.n_years
        yield "events a year", self.events_per_year
        yield "mean excess", self.peaks.mean() - self.threshold
        yield "largest", self.peaks.max()


def partial_duration(record: pd.Series, threshold: float, *, separation: int = 7) -> PartialDuration:
    """The highest value of each flood that rises above a threshold.

    One flood can stay above the threshold for days, or dip below it and return. Counting each day would
    make dependent values pass for independent ones, so they are declustered: a flood ends only after
    ``separation`` steps (days, in a daily record) without an exceedance. With ``separation=0`` every
    exceedance counts. A gap keeps its place in time, and adds nothing to the length of the record. Where
    some months are measured much less than others, each month's floods are counted against its own years.

    A threshold that leaves two to four peaks a year is usual. See *Statistical techniques for data
    analysis*, 4.10.
    """
    record, step = as_record(record)
    threshold, separation = check_number(threshold, "threshold"), check_count(separation, "separation", 0)
    above = np.flatnonzero(record > threshold)
    if not len(above):
        raise InputError(
            f"No value exceeds {threshold:g}; the largest is {record.max():g}. Lower the threshold."
        )
    flood = np.cumsum(np.diff(above, prepend=above[0]) > separation)
    highest = pd.Series(record.to_numpy()[above], above).groupby(flood).idxmax()
    peaks = record.iloc[highest.to_numpy()]
    return PartialDuration(peaks, threshold, *_years_of_record(record, step, peaks))


def _years_of_record(record: pd.Series, step: Step, peaks: pd.Series) -> tuple[float, tuple[str, ...]]:
    """The years in which these peaks came. Eighty summers are eighty years of floods, and not forty."""
    measured = record.dropna().index
    days = step.days(step.number(measured))
    parts = MONTH if step == DAY else step
    numbers = parts.number(parts.years(2001, 4))
    usual_days = np.bincount(numbers % parts.per_year, parts.days(numbers)) / 4
    years = np.bincount(parts.season(measured), days, parts.per_year) / usual_days

    # A record's part years at either end can leave a month two years short of another.
    thin = (years < min(0.8 * years.max(), years.max() - 2)) | ((years == 0) & (years.max() > 1.5))
    if not thin.any():
        return float(days.sum() / 365.25), ()
    # A month that is open for a few days each year has been watched in all those years.
    if step == DAY:
        days_open = pd.Series(DAY.season(measured)).groupby(MONTH.season(measured)).nunique()
        years[days_open.index] *= np.floor(usual_days[days_open.index]) / days_open
    events_per_year = np.sum(1 / years[parts.season(peaks.index)])
    caution = warn(
        f"The record lacks many or all of its values {name_seasons(thin, parts)}. Each month's floods are "
        "counted against the years in which it was measured. Any that come while the gauge is always closed are "
        "missing, and the design floods are then too low.",
        "closed",
    )
    return float(len(peaks) / events_per_year), (caution,)
