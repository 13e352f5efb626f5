"""Split years into months, or months into days, with shapes borrowed from the record."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from ..records._calendar import DAY, MONTH, YEAR, Step
from ..records._errors import InputError, check_choice
from ..records._inputs import Dated, Seed, as_generator, as_record, as_table, unit_of
from ._model import check_memory
from ._screening import require_not_negative

__all__ = ["disaggregate"]

SHIFT_DAYS = 7
_CANDIDATES = 8
_PERIODS_AT_ONCE = 60_000


@dataclass(frozen=True)
class _Shelf:
    """The observed windows that can stand for one kind of period (a 29-day February, say), driest first.

    Sizes are in units of the stations' mean flows, averaged over the stations.
    """

    shapes: np.ndarray  # window × station × step, each with a mean of 1
    size: np.ndarray
    entry: np.ndarray  # the step before the window, relative to its size
    exit: np.ndarray  # the window's last step, likewise
    reach: float  # how many windows on either side count as about the same size


@dataclass(frozen=True)
class Shapes:
    """A record, cut into the windows from which longer periods borrow their shapes."""

    coarse: Step
    fine: Step
    scale: np.ndarray
    shelves: dict[int, _Shelf]

    @classmethod
    def fit(cls, record: pd.DataFrame, fine: Step, coarse: Step) -> "Shapes":
        scale = record.mean().to_numpy()
        periods = coarse.number(coarse.years(2003, 2))  # a common and a leap year hold every kind of period
        examples = dict(zip(_kind(coarse, periods).tolist(), periods, strict=True))
        shelves = {kind: _shelve(record / scale, fine, coarse, period) for kind, period in examples.items()}
        return cls(coarse, fine, scale, shelves)

    def split(self, means: np.ndarray, periods: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """From period × station × trace means to a step × (station, trace) array with exactly those means."""
        _, n_stations, n_traces = means.shape
        edges = self.fine.number(self.coarse.start(np.append(periods, periods[-1] + 1)))
        edges -= edges[0]
        kinds, result = _kind(self.coarse, periods), np.empty((n_stations, n_traces, edges[-1]))
        yesterday, block = None, max(12, _PERIODS_AT_ONCE // n_traces)
        for first in range(0, len(periods), block):
            rows = slice(first, first + block)
            size = (means[rows] / self.scale[:, None]).mean(axis=1)
            chosen, yesterday = self._choose(size, kinds[rows], yesterday, rng)
            for i, windows in enumerate(chosen, first):
                shapes = self.shelves[kinds[i]].shapes.take(windows, axis=0).swapaxes(0, 1)
                np.multiply(shapes, means[i, :, :, None], out=result[..., edges[i] : edges[i + 1]])
        return result.reshape(-1, edges[-1]).T

    def _choose(
        self, size: np.ndarray, kinds: np.ndarray, yesterday: np.ndarray | None, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray | None]:
        """Draw a few windows of about the right size, and keep the one that best joins the period before."""
        shape = (*size.shape, _CANDIDATES)
        candidates, entry, exit_ = np.empty(shape, np.intp), np.empty(shape), np.empty(shape)
        for kind in np.unique(kinds):
            shelf, rows = self.shelves[kind], kinds == kind
            n = len(shelf.size)
            place = np.searchsorted(shelf.size, size[rows])[..., None]
            place = np.abs(place + rng.uniform(-shelf.reach, shelf.reach, (*place.shape[:2], _CANDIDATES)))
            # Reflected at both ends, so that the driest and wettest windows are used as often as the rest.
            windows = np.minimum(n - np.abs(n - place), n - 1).astype(np.intp)
            candidates[rows] = windows
            entry[rows], exit_[rows] = (
                ends.take(windows) * size[rows, :, None] for ends in (shelf.entry, shelf.exit)
            )
        # Square roots weigh a jump in a drought and in a flood more evenly, and unlike logarithms take zeros.
        entry, exit_ = np.sqrt(entry), np.sqrt(exit_)
        best, offsets = np.zeros(size.shape, np.intp), _CANDIDATES * np.arange(size.shape[1])
        for i in range(len(size)):
            if yesterday is not None:
                best[i] = np.abs(entry[i] - yesterday[:, None]).argmin(axis=1)
            yesterday = exit_[i].take(offsets + best[i])
        return np.take_along_axis(candidates, best[..., None], axis=2)[..., 0], yesterday


def _kind(coarse: Step, periods: np.ndarray) -> np.ndarray:
    """One number for each pair of season and length."""
    return 1000 * (periods % coarse.per_year) + coarse.days(periods)


def _shelve(record: pd.DataFrame, fine: Step, coarse: Step, period: int) -> _Shelf:
    days = fine.days(np.arange(*fine.number(coarse.start(np.array([period, period + 1])))))
    own = np.arange(coarse.number(record.index[:1])[0], coarse.number(record.index[-1:])[0] + 1)
    starts = fine.number(coarse.start(own[(own - period) % coarse.per_year == 0])) - fine.number(
        record.index[:1]
    )
    shifts = np.arange(-SHIFT_DAYS, SHIFT_DAYS + 1) if fine == DAY else np.zeros(1, int)
    starts = (starts[:, None] + shifts).ravel()
    starts = starts[(starts >= 0) & (starts + len(days) <= len(record))]
    values = record.to_numpy()
    windows = (
        sliding_window_view(values, len(days), axis=0)[starts] if len(starts) else np.empty((0, 1, len(days)))
    )
    means = windows @ days / days.sum()
    size = means.mean(axis=1)
    if np.isfinite(size).sum() < 3:
        raise InputError(
            f"The record has under 3 stretches of {days.sum()} days without a gap at the start of "
            f"{coarse.name} {period % coarse.per_year + 1}, too few to borrow shapes from. Use a longer record, "
            "or a longer time step."
        )
    # A dry window has no shape to lend. Where all are dry, a flow can only be spread evenly.
    keep = np.flatnonzero(size > 0)
    if not len(keep):
        return _Shelf(np.ones((1, *windows.shape[1:])), np.ones(1), np.ones(1), np.ones(1), 0)
    keep = keep[np.argsort(size[keep], kind="stable")]
    windows, means, size = windows[keep], means[keep, :, None], size[keep]
    before = values[np.maximum(starts[keep] - 1, 0)].mean(axis=1)
    before = np.where(np.isnan(before), windows[..., 0].mean(axis=1), before)
    shapes = np.divide(windows, means, out=np.ones_like(windows), where=means > 0)
    reach = min(np.sqrt(len(keep) * len(shifts)) / 2, len(keep))
    return _Shelf(shapes, size, before / size, windows[..., -1].mean(axis=1) / size, reach)


def disaggregate(
    coarse: Dated, record: pd.Series | pd.DataFrame, *, how: str = "mean", seed: Seed = None
) -> Dated:
    """Split annual or monthly values into the shorter steps of ``record``, so that they add up exactly.

    Each period borrows the shape of an observed one of about the same size (for days, from within a week
    of the same date), preferring one that joins on to the period before. No new shape can appear.

    Parameters
    ----------
    coarse
        A series or a table of traces, by calendar year or by month. For several stations its columns are
        the record's stations, or (station, trace) pairs; all stations then borrow from the same dates.
    record
        Observed months or days.
    how
        "mean" for flows and "sum" for totals: ``hl.aggregate`` with the same ``how`` gives ``coarse`` back.
    """
    check_choice(how, ("mean", "sum"), "how")
    (table, step), (observed, fine) = as_table(coarse), as_table(record)
    if (step, fine) not in ((YEAR, MONTH), (YEAR, DAY), (MONTH, DAY)):
        raise InputError(
            f"Cannot split the step {step.name!r} into {fine.name!r}. Give years or months first, and then a "
            "record of months or days."
        )
    if not (table.to_numpy() >= 0).all():
        raise InputError(
            "The values to split must have no gaps and cannot be negative. Leave those periods out."
        )
    for name in observed:
        require_not_negative(as_record(observed[name])[0])
    stations = list(observed.columns)
    if len(stations) > 1:
        found = table.columns.get_level_values(0)
        if list(found) != list(np.repeat(stations, len(found) // len(stations))):
            raise InputError(f"The columns to split must be the record's stations, in its order: {stations}.")
    periods = step.number(table.index)
    dates = fine.start(np.arange(*fine.number(step.start(periods[[0, -1]] + [0, 1]))))
    check_memory(len(dates), table.shape[1])
    means = table.to_numpy().reshape(len(table), len(stations), -1)
    values = Shapes.fit(observed, fine, step).split(means, periods, as_generator(seed))
    if how == "sum":
        which = step.number(dates) - periods[0]
        made = np.add.reduceat(values, np.flatnonzero(np.diff(which, prepend=-1)))
        values *= (table.to_numpy() / np.where(made > 0, made, 1))[which]
    result = pd.DataFrame(values, dates, table.columns, copy=False)
    result = result.iloc[:, 0].rename(coarse.name) if isinstance(coarse, pd.Series) else result
    result.attrs = {"unit": unit_of(record if how == "sum" else coarse)}
    return result
