"""Markov chains: sequences of states in which only the present state bears on the next."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from ...records import InputError
from ...records._internal import Seed, Values, as_generator, as_sequence, check_count, to_floats
from .._result import Result, Rows, show

_MOST_STATES = 200


def _coded(sequence: Any) -> tuple[np.ndarray, pd.Index]:
    """Each step's state as a number from 0, with gaps as NaN in their place in time; and the states."""
    if np.ndim(sequence) != 1:
        raise InputError("Expected one sequence of states, such as ['dry', 'wet', 'wet']. Give a flat list.")
    series = pd.Series(sequence)
    codes, states = pd.factorize(series, sort=True)
    if len(states) > _MOST_STATES:
        raise InputError(
            f"The sequence has {len(states)} different values, too many for states. Put them in classes "
            "first, as with pd.qcut(record, 4)."
        )
    numbered = pd.Series(np.where(codes < 0, np.nan, codes), series.index)
    return as_sequence(numbered, at_least=2, varying=False).to_numpy(), pd.Index(list(states))


def _position(state: Hashable, states: pd.Index) -> int:
    if state not in list(states):
        raise InputError(f"There is no state {state!r}. The states are: {show(list(states))}.")
    return list(states).index(state)


@dataclass(frozen=True, repr=False, eq=False)
class MarkovChain(Result):
    """A first-order chain, whose ``matrix`` holds P_ij, the chance that state i is followed by state j.

    ``MarkovChain([[0.8, 0.2], [0.5, 0.5]])`` has the states 0 and 1; give a DataFrame to name them.
    ``counts`` holds the transitions seen by ``fit``. See *Statistical techniques for data analysis*, 4.12.
    """

    matrix: pd.DataFrame
    counts: pd.DataFrame | None = None

    def __post_init__(self) -> None:
        p = to_floats(self.matrix)
        if p.ndim != 2 or p.shape[0] != p.shape[1] or not p.size:
            raise InputError(f"A transition matrix has a row and a column for each state, but got {p.shape}.")
        if not (p >= 0).all() or not np.allclose(p.sum(axis=1), 1, atol=1e-6, rtol=0):
            raise InputError(
                "Each row of a transition matrix holds probabilities that add up to 1, but these rows add up "
                f"to {show(p.sum(axis=1))} and the least entry is {p.min():g}. Rows are 'from', columns 'to'."
            )
        table = pd.DataFrame(self.matrix)
        states = table.index
        if not states.equals(table.columns) and set(states) == set(table.columns):
            p = to_floats(table.reindex(columns=states))
        p = p / p.sum(axis=1, keepdims=True)
        object.__setattr__(self, "matrix", pd.DataFrame(p, states.rename("from"), states.rename("to")))

    @classmethod
    def fit(cls, sequence: Values) -> "MarkovChain":
        """P_ij = n_ij / Σ_j n_ij, where n_ij counts the steps from state i to state j.

        States are numbers, words or categories. A gap (NaN, or a skipped date) breaks the pairs on both
        sides of it. Beware that ``rain > 0`` turns gaps into False: use ``(rain > 0).where(rain.notna())``.
        """
        codes, states = _coded(sequence)
        pairs = np.column_stack([codes[:-1], codes[1:]])
        before, after = pairs[~np.isnan(pairs).any(axis=1)].astype(int).T
        n = np.zeros((len(states), len(states)), dtype=int)
        np.add.at(n, (before, after), 1)
        if not n.any(axis=1).all():
            raise InputError(
                f"The state {states[~n.any(axis=1)][0]} is never followed by a known state, so its row cannot "
                "be estimated. Merge it with a neighbour, or use a longer record."
            )
        counts = pd.DataFrame(n, states.rename("from"), states.rename("to"))
        return cls(counts.div(counts.sum(axis=1), axis=0), counts)

    def n_step(self, n: int) -> pd.DataFrame:
        """Pⁿ: the chance of each state ``n`` steps after each state."""
        power = np.linalg.matrix_power(self.matrix.to_numpy(), check_count(n, "n", 0))
        return pd.DataFrame(power, self.matrix.index, self.matrix.columns)

    @property
    def steady_state(self) -> pd.Series:
        """The long-run share of time in each state: the π for which π P = π and Σ π = 1."""
        p = self.matrix.to_numpy()
        solutions = linalg.null_space(p.T - np.eye(len(p)), rcond=1e-10) if len(p) > 1 else p
        if solutions.shape[1] != 1:
            raise InputError(
                "The chain has groups of states that never reach each other, so its long run depends on its "
                "start. Use n_step, or give simulate a start."
            )
        pi = np.abs(solutions[:, 0])
        return pd.Series(pi / pi.sum(), self.matrix.index.rename("state"), name="steady state")

    @property
    def mean_spell(self) -> pd.Series:
        """The mean length of a stay in each state, 1 / (1 − P_ii); infinite if it is never left."""
        staying = pd.Series(np.diag(self.matrix), self.matrix.index.rename("state"), name="mean spell")
        return 1 / (1 - staying)

    def spell_probabilities(self, state: Hashable, longest: int = 30) -> pd.Series:
        """The chance that a stay in ``state`` lasts exactly k steps, P_ii^(k−1) (1 − P_ii), from k = 1."""
        staying = np.diag(self.matrix)[_position(state, self.matrix.index)]
        k = pd.RangeIndex(1, check_count(longest, "longest") + 1, name="length")
        return pd.Series(staying ** (k.to_numpy() - 1) * (1 - staying), k, name="probability")

    def simulate(
        self, n: int, n_traces: int | None = None, seed: Seed = None, *, start: Hashable | None = None
    ) -> np.ndarray:
        """``n`` states, or an n × ``n_traces`` array. The first is ``start``, or drawn from the steady state."""
        width = 1 if n_traces is None else check_count(n_traces, "n_traces")
        rng, states = as_generator(seed), self.matrix.index
        path = np.empty((check_count(n, "n"), width), dtype=int)
        if start is None:
            path[0] = rng.choice(len(states), width, p=self.steady_state)
        else:
            path[0] = _position(start, states)
        limits = self.matrix.to_numpy().cumsum(axis=1)[:, :-1]
        for t, u in enumerate(rng.random((len(path) - 1, width, 1)), 1):
            path[t] = (u >= limits[path[t - 1]]).sum(axis=1)
        return states.to_numpy()[path[:, 0] if n_traces is None else path]

    def _title(self) -> str:
        seen = "" if self.counts is None else f", from {self.counts.to_numpy().sum()} transitions"
        return f"Markov chain of {len(self.matrix)} states{seen}"

    def _rows(self) -> Rows:
        for state, row in self.matrix.iterrows():
            yield f"from {state}", [f"{p:.3f} to {to}" for to, p in row.items()]


def spell_lengths(sequence: Values, state: Hashable) -> np.ndarray:
    """The length of each whole spell in ``state``, in order of time.

    A spell that touches a gap or an end of the record has no known length, and is not among them. Long
    spells are the likeliest to touch one, so a record with many gaps gives too few of those.
    """
    codes, states = _coded(sequence)
    padded = np.r_[np.nan, codes, np.nan]
    change = np.diff((padded == _position(state, states)).astype(int))
    before, last = np.flatnonzero(change == 1), np.flatnonzero(change == -1)
    return (last - before)[~np.isnan(padded[before] + padded[last + 1])]
