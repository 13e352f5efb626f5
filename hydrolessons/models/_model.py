"""What every fitted model shares: its account of itself, and ``generate``."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import psutil

from ..records import InputError
from ..records._internal import Seed, Step, as_generator, check_count, unit_of
from ..stats._internal import Result, Rows

_WORKING_COPIES = 3  # memory in use while generating, as a multiple of the result


class Decision(NamedTuple):
    """What one stage of a fit chose, and why."""

    stage: str
    choice: str
    reason: str


@dataclass(frozen=True)
class Source:
    """What a model remembers of its record."""

    step: Step
    first_year: int
    last_year: int
    unit: str
    stations: tuple[str, ...] = ()

    @classmethod
    def of(cls, record: pd.Series | pd.DataFrame, step: Step) -> "Source":
        years = record.dropna(how="all").index.year
        stations = tuple(record.columns) if record.ndim == 2 and record.shape[1] > 1 else ()
        return cls(step, int(years[0]), int(years[-1]), unit_of(record), stations)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Model(Result, ABC):
    """A model fitted to a record. Print it to see each stage's choice and the reason.

    Attributes
    ----------
    decisions
        Those choices, as (stage, choice, reason).
    cautions
        What about the record should make you trust the traces less.
    """

    _source: Source
    decisions: tuple[Decision, ...] = ()
    cautions: tuple[str, ...] = ()

    _NAME = "Model"

    @abstractmethod
    def _simulate(self, dates: pd.DatetimeIndex, n_traces: int, rng: np.random.Generator) -> np.ndarray:
        """Values for whole calendar years: one row a date, one column a trace, station after station."""

    def generate(
        self, n_years: int, n_traces: int = 1, seed: Seed = None, *, start_year: int | None = None
    ) -> pd.DataFrame:
        """Synthetic traces in the record's unit, one to a column, numbered from 1.

        The same ``seed`` gives the same traces. Their calendar begins in the year after the record
        ends, or in ``start_year``, but they are other possible histories and no forecast: they do not
        start from the record's last state. For several stations the columns are (station, trace) pairs.
        """
        source = self._source
        n_years, n_traces = check_count(n_years, "n_years"), check_count(n_traces, "n_traces")
        first = source.last_year + 1 if start_year is None else check_count(start_year, "start_year", 1, 9999)
        check_memory(n_years * source.step.per_year, n_traces * max(len(source.stations), 1))
        dates = source.step.years(first, n_years)
        columns = pd.RangeIndex(1, n_traces + 1, name="trace")
        if source.stations:
            columns = pd.MultiIndex.from_product([source.stations, columns], names=["station", "trace"])
        traces = pd.DataFrame(self._simulate(dates, n_traces, as_generator(seed)), dates, columns, copy=False)
        traces.attrs = {"unit": source.unit}
        return traces

    def _title(self) -> str:
        source = self._source
        return f"{self._NAME}, fitted to {source.first_year}–{source.last_year} (step: {source.step.name})"

    def _rows(self) -> Rows:
        return [(stage, f"{choice}. {reason}") for stage, choice, reason in self.decisions]


def check_memory(n_rows: int, n_columns: int) -> None:
    """Refuse work that would not fit, before the machine starts to swap."""
    needed, free = 8 * n_rows * (n_columns + 2) * _WORKING_COPIES, psutil.virtual_memory().available
    if needed > free:
        raise InputError(
            f"{n_rows * n_columns:,} values need about {needed // 10**9:,} GB of memory, and {free / 1e9:.1f} GB "
            "are free. Ask for fewer years or traces, or generate them in batches with different seeds."
        )
