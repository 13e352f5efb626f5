"""Carry the uncertainty of a model's parameters into its traces."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..records import HydroWarning, InputError
from ..records._internal import as_table
from ._model import Decision, Model


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class UncertainModel(Model):
    """The ``best`` fit, and ``refits`` to synthetic records as long as the real one: a parametric bootstrap.

    Each trace comes from one of the refits, chosen at random, so the traces differ both as histories of one
    river do and as the rivers that could have given the record do. ``hl.fit(record, uncertainty=True)``
    makes one. It does not cover a wrong kind of model, or a changing climate.
    """

    best: Model
    refits: tuple[Model, ...]

    def _title(self) -> str:
        return self.best._title()

    def _simulate(self, dates: pd.DatetimeIndex, n_traces: int, rng: np.random.Generator) -> np.ndarray:
        which = rng.integers(len(self.refits), size=n_traces)
        values = np.empty((len(dates), max(len(self._source.stations), 1), n_traces))
        for i in np.unique(which):
            chosen = np.flatnonzero(which == i)
            values[..., chosen] = (
                self.refits[i]._simulate(dates, len(chosen), rng).reshape(len(dates), -1, len(chosen))
            )
        return values.reshape(len(dates), -1)


def with_uncertainty(
    record: pd.Series | pd.DataFrame, fit: Callable[[pd.Series | pd.DataFrame], Model], n_refits: int
) -> UncertainModel:
    best, (table, step) = fit(record), as_table(record)
    source, rng, refused = best._source, np.random.default_rng(0), 0
    refits: list[Model] = []
    years = table.index.year
    dates = source.step.years(years[0], years[-1] - years[0] + 1)
    if step != source.step:
        raise InputError("Aggregate the record to the model's step first, and leave out the option step=.")
    while len(refits) < n_refits:
        made = (
            pd.DataFrame(best._simulate(dates, 1, rng), dates, table.columns)
            .reindex(table.index)
            .where(table.notna())
        )
        try:
            with warnings.catch_warnings(action="ignore", category=HydroWarning):  # the real record's stand
                refits.append(fit(made if source.stations else made.iloc[:, 0]))
        except InputError as error:
            if (refused := refused + 1) > n_refits:
                raise InputError(f"The model cannot be refitted to its own traces. {error}") from None
    reason = "The record is one sample, and another would have given other parameters."
    reason += f" {refused} more synthetic records could not be fitted." * bool(refused)
    decision = Decision(
        "parameters", f"Each trace uses one of {n_refits} refits to synthetic records", reason
    )
    return UncertainModel(
        _source=source,
        decisions=(*best.decisions, decision),
        cautions=best.cautions,
        best=best,
        refits=tuple(refits),
    )
