"""What a report is about: a record, at the step at which it is analysed."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ..models._internal import FEWEST_YEARS, fitting_record
from ..records import InputError, aggregate
from ..records._internal import DAY, MONTH, YEAR, Step, as_record, parse_step, unit_of, years_of_values
from ..stats._internal import show

MIN_COVERAGE = 0.8


@dataclass(frozen=True)
class Subject:
    """``record`` is the ``source`` at ``step``, from its first value to its last, combined as ``how`` says."""

    source: pd.Series
    source_step: Step
    record: pd.Series
    step: Step
    how: str

    @classmethod
    def of(cls, source: pd.Series, step: str | None, how: str | None) -> "Subject":
        source, source_step = as_record(source)
        if step is None:
            chosen = MONTH if source_step == DAY else source_step
        else:
            chosen = parse_step(step)
        is_depth = unit_of(source).removesuffix("/day") in ("mm", "cm", "in")
        how = how or ("sum" if is_depth else "mean")

        n_years = years_of_values(source, source_step)
        if n_years < FEWEST_YEARS - 0.01:
            raise InputError(
                f"The record is too short: it holds {n_years:.1f} years of values, and a model needs at least "
                f"{FEWEST_YEARS}. Find a longer one, or extend it from a neighbouring gauge (lesson 17)."
            )
        record = source
        if chosen != source_step:
            record = aggregate(source, chosen.name, how, min_coverage=MIN_COVERAGE)
        return cls(source, source_step, fitting_record(record, allow_closed=True)[0], chosen, how)

    @property
    def is_seasonal(self) -> bool:
        return self.step != YEAR

    @property
    def n_years(self) -> int:
        """The calendar years from its first value to its last."""
        years = self.record.index.year
        return int(years[-1] - years[0]) + 1

    @property
    def steps(self) -> str:
        return plural(self.step)

    @cached_property
    def staged(self) -> pd.Series:
        """What the structural model takes apart: the record, or its months if it is daily."""
        if self.step != DAY:
            return self.record
        return aggregate(self.record, "month", self.how, min_coverage=MIN_COVERAGE)

    def amount(self, value: float) -> str:
        """A value of the record's quantity, with its unit."""
        return f"{three_digits(value)} {unit_of(self.record).replace('m3', 'm³')}".strip()

    def aggregating(self, step: Step) -> str:
        """The Python expression that brings ``record`` to a step."""
        return f"hl.aggregate(record, {step.name!r}, {self.how!r}, min_coverage={MIN_COVERAGE})"


def three_digits(value: float) -> str:
    return show(float(f"{value:.3g}"))


def plural(step: Step) -> str:
    """The step as a plural noun, such as "months" or "periods of 14 days"."""
    return f"periods of {step.name}" if step.name[0].isdigit() else f"{step.name}s"
