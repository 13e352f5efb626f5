"""Daily rain as a seasonal chain of wet and dry days, with a gamma amount on each wet one."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import DAY, check_choice, check_number, require_not_negative, unit_of, warn
from ...stats import fit_distribution
from .._model import Decision, Model, Source
from .._screening import fitting_record, screen
from .._stages.periodic_ar import span

_FEWEST_WET_DAYS = 10
_MONTHS = pd.RangeIndex(1, 13, name="month")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class MarkovRainModel(Model):
    """A day is wet with chance p01 after a dry day and p11 after a wet one; its amount is gamma.

    Amounts are independent of each other, and no year is wetter by nature than another. So the totals
    of months and years usually vary too little; ``hl.fit``'s default model keeps their spread.

    Attributes
    ----------
    parameters
        One row a calendar month: p01, p11, and the gamma's shape and scale.
    threshold
        A wet day has more than this, and the gamma describes the excess.
    """

    parameters: pd.DataFrame
    threshold: float

    _NAME = "Markov-chain rain model"

    @classmethod
    def fit(
        cls, record: pd.Series, *, threshold: float = 0.0, method: str = "moments", floor: bool = True
    ) -> "MarkovRainModel":
        """Count the transitions into each calendar month's days, and fit its wet days' amounts.

        A gap breaks the pairs on both sides of it.

        Parameters
        ----------
        threshold
            In the record's unit. Days with no more than this are dry, and are generated as zero.
        method
            How the gamma is fitted: "moments", "l_moments" or "likelihood". Only moments keep the variance.
        floor
            Taken as by the other classical models. A gamma amount is never negative, so False only
            gets a caution.
        """
        check_choice(method, ("moments", "l_moments", "likelihood"), "method")
        if check_number(threshold, "threshold") < 0:
            raise InputError(f"threshold must be 0 or more, but it is {threshold!r}.")
        record, step = fitting_record(record)
        if step != DAY:
            raise InputError(
                f"The Markov-chain rain model is for days, but the record has the step {step.name!r}. For "
                "monthly totals use model='roesner_yevdjevich', or leave out model=."
            )
        require_not_negative(record, "a model of rain")
        excess = record[record > threshold] - threshold
        n_dry = record.count() - len(excess)
        if min(len(excess), n_dry) < _FEWEST_WET_DAYS:
            raise InputError(
                f"The record has {len(excess)} days above {threshold:g} and {n_dry} others, and the chain needs "
                f"{_FEWEST_WET_DAYS} of each. Change the threshold; or, for a river, leave out model=."
            )
        stationarity, cautions = screen(record, step)
        chances = _transitions((record > threshold).astype(float).where(record.notna()))
        amounts, why_amounts = _amounts(excess, method)
        lost = 1 - record[record > threshold].sum() / record.sum()
        if lost > 0.02:
            cautions += (
                warn(
                    f"The traces lack the {100 * lost:.2g} % of the rain that falls on 'dry' days. Lower the threshold."
                ),
            )
        if not floor:
            cautions += (warn("floor=False changes nothing here, since a gamma amount is never negative."),)
        decisions = (
            stationarity,
            Decision(
                "wet days",
                f"Those with more than {threshold:g} {unit_of(record)}".strip(),
                f"They are {100 * len(excess) / record.count():.1f} % of the days, and bring "
                f"{100 * (1 - lost):.4g} % of the rain.",
            ),
            Decision(
                "occurrence",
                f"p01 = {span(chances['p01'].to_numpy())}, p11 = {span(chances['p11'].to_numpy())}",
                "Each calendar month has its own.",
            ),
            why_amounts,
            Decision("negative values", "None", "A gamma amount is always positive."),
        )
        return cls(
            _source=Source.of(record, step),
            decisions=decisions,
            cautions=cautions,
            parameters=chances.join(amounts),
            threshold=float(threshold),
        )

    def _simulate(self, dates: pd.DatetimeIndex, n_traces: int, rng: np.random.Generator) -> np.ndarray:
        month = np.r_[np.full(31, 12), dates.month]  # a December first, to forget the dry start
        p01, p11, shape, scale = self.parameters.loc[month, ["p01", "p11", "shape", "scale"]].to_numpy().T
        wet = wet_days(p01, p11, rng.random((len(month), n_traces)))
        day = np.nonzero(wet)[0]
        rain = np.zeros(wet.shape)
        rain[wet] = self.threshold + rng.gamma(shape[day], scale[day])
        return rain[31:]


def wet_days(p01: np.ndarray, p11: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Day t is wet if u_t < p11 after a wet day, or u_t < p01 after a dry one. The start follows a dry day.

    There is no loop over days, of which 10,000 years have millions. On most days u settles the matter
    whatever came before. The others copy the day before, or reverse it where p01 > p11.
    """
    if_dry, if_wet = u < p01[:, None], u < p11[:, None]
    settled = if_dry == if_wet
    settled[0] = True
    last_settled = np.maximum.accumulate(settled * np.arange(len(u), dtype=np.int32)[:, None], axis=0)
    reversed_so_far = np.logical_xor.accumulate(if_dry & ~if_wet, axis=0)
    return np.take_along_axis(if_dry ^ reversed_so_far, last_settled, axis=0) ^ reversed_so_far


def _transitions(wet: pd.Series) -> pd.DataFrame:
    month, yesterday = wet.index.month, wet.shift()
    p01, p11 = (wet.where(yesterday == state).groupby(month).mean().reindex(_MONTHS) for state in (0, 1))
    if (unknown := p01.isna() & p11.isna()).any():
        raise InputError(
            f"Month {unknown.idxmax()} has no two days in a row with values, so its transitions cannot be "
            "counted. Use a record with fewer gaps."
        )
    # A month that is never wet, or never dry, has one row only. It then serves for both.
    return pd.DataFrame({"p01": p01.fillna(p11), "p11": p11.fillna(p01)})


def _amounts(excess: pd.Series, method: str) -> tuple[pd.DataFrame, Decision]:
    rows, pooled = [], []
    for month in _MONTHS:
        own = excess[excess.index.month == month]
        if len(own) >= _FEWEST_WET_DAYS and own.nunique() > 1:
            shape = fit_distribution(own, "gamma", method).parameters["shape"]
        else:
            shape = fit_distribution(excess, "gamma", method).parameters["shape"]
            pooled.append(str(month))
        rows.append({"shape": shape, "scale": (own if len(own) else excess).mean() / shape})
    table = pd.DataFrame(rows, _MONTHS)
    reason = f"Fitted by {method} to each calendar month."
    if pooled:
        reason += f" These have too few wet days, and take the whole year's shape: {', '.join(pooled)}."
    return table, Decision("amounts", f"Gamma, shape {span(table['shape'].to_numpy())}", reason)
