"""A record's own windows, as shapes that longer periods can borrow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from ...records import InputError
from ...records._internal import DAY, Step
from ...stats._internal import require_open_all_year

SHIFT_DAYS = 7
_CANDIDATES = 12
_VALUES_AT_ONCE = 20_000
_LARGEST_BEND = 2.0
_ROUNDING = 1e-12
_FIRST_WINS = _ROUNDING * np.arange(_CANDIDATES)  # among candidates that join equally well


@dataclass(frozen=True)
class _Shelf:
    """The observed windows that can stand for one kind of period (a 29-day February, say), driest first."""

    shapes: np.ndarray  # window × station × step, each with a mean of 1
    ends: np.ndarray  # window × station × 2: the step before the window and its last step, on that scale
    size: np.ndarray  # each window's mean, in units of the stations' mean flows, averaged over stations
    reach: float  # how many windows on either side count as about the same size
    weights: np.ndarray  # each step's share of the period
    taper: np.ndarray  # window × station × 2 × step: how far a bend at the start, and at the end, reaches in

    def lifted(self, power: float) -> "_Shelf":
        exponent = np.where(self.size < 1, power, 1)[:, None, None]
        shapes, ends = (np.where(x < 1, x**exponent, x) for x in (self.shapes, self.ends))
        means = (shapes @ self.weights)[..., None]
        return replace(self, shapes=shapes / means, ends=ends / means)


@dataclass(frozen=True)
class Shapes:
    """Splits ``coarse`` periods into ``fine`` steps. ``scale`` holds the stations' means."""

    coarse: Step
    fine: Step
    scale: np.ndarray
    shelves: dict[int, _Shelf]

    @classmethod
    def fit(cls, record: pd.DataFrame, fine: Step, coarse: Step, closed: Sequence[int] = ()) -> "Shapes":
        """The ``closed`` seasons of ``coarse`` need no shapes, since their means will be NaN."""
        scale = record.mean().to_numpy()
        ranks = record.rank()
        persistence = float(np.clip(ranks.corrwith(ranks.shift()).fillna(0).min(), 0, 1))
        periods = coarse.number(coarse.years(2003, 2))  # a common and a leap year hold every kind of period
        examples = dict(zip(_kind(coarse, periods).tolist(), periods, strict=True))
        scaled = record / scale
        shelves = {}
        for kind, period in examples.items():
            if period % coarse.per_year in closed:
                shelves[kind] = _even_shelf(len(scale), _step_lengths(fine, coarse, period))
            else:
                shelves[kind] = _shelve(scaled, fine, coarse, period, persistence)
        return cls(coarse, fine, scale, shelves)

    def lifted(self, power: float) -> "Shapes":
        """The same, with the troughs of the drier windows raised by a power below 1."""
        return replace(self, shelves={kind: shelf.lifted(power) for kind, shelf in self.shelves.items()})

    def split(self, means: np.ndarray, periods: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """From period × station × trace means to a step × (station, trace) array with exactly those means."""
        kinds = _kind(self.coarse, periods)
        means = means.swapaxes(1, 2)
        chosen = self._choose(means / self.scale, kinds, rng)
        bends = self._bends(means, kinds, chosen)
        edges = self.fine.number(self.coarse.start(np.append(periods, periods[-1] + 1)))
        edges -= edges[0]
        result = np.empty((means.shape[2], means.shape[1], edges[-1]))
        for i, kind in enumerate(kinds):
            shelf = self.shelves[kind]
            shape = shelf.shapes.take(chosen[i], axis=0).reshape(-1, len(shelf.weights))
            factor = (bends[i, :, :, None] @ shelf.taper.take(chosen[i], axis=0)).reshape(shape.shape)
            factor += 1
            shape *= factor
            shape *= (means[i].ravel() / (shape @ shelf.weights))[:, None]
            result[..., edges[i] : edges[i + 1]] = shape.reshape(*means[i].shape, -1).swapaxes(0, 1)
        return result.reshape(-1, edges[-1]).T

    def _choose(self, means: np.ndarray, kinds: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Draw a few windows of about the right size, and keep the one that best joins the period before."""
        size = means.mean(axis=2)
        chosen, yesterday = np.empty(size.shape, np.intp), None
        first_candidates = _CANDIDATES * np.arange(size.shape[1])  # each trace's, in a flat list of them all
        block = max(12, _VALUES_AT_ONCE // size.shape[1])
        for first in range(0, len(size), block):
            candidates, entry, exit_ = self._candidates(
                size[first : first + block], kinds[first : first + block], rng
            )
            for i, (start, end) in enumerate(zip(entry, exit_, strict=True)):
                best = first_candidates
                if yesterday is not None:
                    best = best + (np.abs(start - yesterday) + _FIRST_WINS).argmin(axis=1)
                chosen[first + i], yesterday = candidates[i].take(best), end.take(best)[:, None]
        return chosen

    def _candidates(
        self, size: np.ndarray, kinds: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Period × trace × candidate windows, and the square roots of the flows before and at the end of each.

        Square roots weigh a jump in a drought and in a flood more evenly, and unlike logarithms take zeros.
        """
        candidates, ends = (
            np.empty((*size.shape, _CANDIDATES), np.intp),
            np.empty((2, *size.shape, _CANDIDATES)),
        )
        for kind in np.unique(kinds):
            shelf, rows = self.shelves[kind], kinds == kind
            n, centre = len(shelf.size), np.searchsorted(shelf.size, size[rows])[..., None]
            place = rng.uniform(-shelf.reach, shelf.reach, (*centre.shape[:2], _CANDIDATES))
            place += centre
            # Reflected at both ends, so that the driest and wettest windows are drawn as often as the rest.
            np.abs(place, out=place)
            np.minimum(place, 2 * n - place, out=place)
            candidates[rows] = windows = np.minimum(place.astype(np.intp), n - 1)
            roots = np.sqrt(shelf.ends.mean(axis=1)).T.take(windows, axis=1)
            roots *= np.sqrt(size[rows, :, None])
            ends[:, rows] = roots
        return candidates, ends[0], ends[1]

    def _bends(self, means: np.ndarray, kinds: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        """The relative change at each period's start and end that makes neighbours meet halfway."""
        ends = np.empty((*means.shape, 2))
        for kind in np.unique(kinds):
            rows = kinds == kind
            ends[rows] = self.shelves[kind].ends[chosen[rows]] * means[rows, ..., None]
        before, after = ends[:-1, ..., 1], ends[1:, ..., 0]
        ratio = np.divide(before, after, out=np.ones_like(before), where=(before > 0) & (after > 0))
        ratio = np.clip(np.sqrt(ratio), 1 / _LARGEST_BEND, _LARGEST_BEND)
        bends = np.zeros_like(ends)
        bends[1:, ..., 0], bends[:-1, ..., 1] = ratio - 1, 1 / ratio - 1
        return bends


def _kind(coarse: Step, periods: np.ndarray) -> np.ndarray:
    """One number for each pair of season and length."""
    return 1000 * (periods % coarse.per_year) + coarse.days(periods)


def _step_lengths(fine: Step, coarse: Step, period: int) -> np.ndarray:
    return fine.days(np.arange(*fine.number(coarse.start(np.array([period, period + 1])))))


def _even_shelf(n_stations: int, days: np.ndarray) -> _Shelf:
    even = np.ones((1, n_stations, len(days)))
    return _Shelf(even, even[..., :2], np.ones(1), 0, days / days.sum(), _taper(even, 0))


def _shelve(record: pd.DataFrame, fine: Step, coarse: Step, period: int, persistence: float) -> _Shelf:
    days = _step_lengths(fine, coarse, period)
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
        for _, station in record.items():
            require_open_all_year(station, fine)
        raise InputError(
            f"The record has under 3 stretches of {days.sum()} days without a gap at the start of "
            f"{coarse.name} {period % coarse.per_year + 1}, too few to borrow shapes from. Use a longer record, "
            "or a longer time step."
        )
    weights = days / days.sum()
    keep = np.flatnonzero(size > 0)
    # A dry window has no shape to lend; where all are dry, a flow can only be spread evenly.
    if not len(keep):
        return _even_shelf(record.shape[1], days)
    keep = keep[np.argsort(with_exact_ties(size[keep]), kind="stable")]
    windows, means = windows[keep], means[keep, :, None]
    before = values[np.maximum(starts[keep] - 1, 0)]
    ends = np.stack([np.where(np.isnan(before), windows[..., 0], before), windows[..., -1]], axis=-1)
    shapes, ends = (np.divide(x, means, out=np.ones_like(x), where=means > 0) for x in (windows, ends))
    reach = min(np.sqrt(len(keep) * len(shifts)) / 2, len(keep))
    return _Shelf(np.ascontiguousarray(shapes), ends, size[keep], reach, weights, _taper(shapes, persistence))


def with_exact_ties(means: np.ndarray) -> np.ndarray:
    """Make equal those means that differ only by rounding, which would order them differently in another unit."""
    order = np.argsort(means)
    ordered = means[order]
    is_new = ~(np.diff(ordered, prepend=-np.inf) <= _ROUNDING * ordered)
    tied = np.empty_like(means)
    tied[order] = ordered[is_new][np.cumsum(is_new) - 1]
    return tied


def _taper(shapes: np.ndarray, persistence: float) -> np.ndarray:
    """A bend fades as the record's memory does, and is gone by the period's other end.

    It fades only as the flow itself changes, so that steady days stay steady and a recession keeps falling.
    """
    change = np.cumsum(np.abs(np.diff(np.sqrt(shapes), prepend=np.sqrt(shapes[..., :1]))), axis=-1)
    done = change / np.maximum(change[..., -1:], 1e-300)
    done = np.stack([done, 1 - done], axis=-2)
    return persistence ** (1 + shapes.shape[-1] * done) * (1 - done) ** 2
