"""Describe a record: moments, their seasons, the flow-duration curve and moving averages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..records import InputError, season_table
from ..records._internal import (
    Step,
    Values,
    as_record,
    as_sample,
    as_sequence,
    check_count,
    closed_seasons,
    describe,
    like,
    never_measured,
    under_labels_of,
    unit_of,
)
from ._result import Result, Rows, show


@dataclass(frozen=True, repr=False)
class Moments(Result):
    """Sample moments, and the standard errors that they would have for independent normal values."""

    n: int
    mean: float
    sd: float
    skew: float
    excess: float
    unit: str = ""

    @property
    def cv(self) -> float:
        """The coefficient of variation, sd / mean. It means something for positive quantities only."""
        return self.sd / self.mean if self.mean else np.inf

    @property
    def standard_errors(self) -> dict[str, float]:
        n = self.n
        skew = np.sqrt(6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3)))
        return {
            "mean": float(self.sd / np.sqrt(n)),
            "sd": float(self.sd / np.sqrt(2 * n)),
            "skew": float(skew),
            "excess": float(2 * skew * np.sqrt((n**2 - 1) / ((n - 3) * (n + 5)))),
        }

    def _title(self) -> str:
        return f"Moments ± standard error, if independent and normal (n = {self.n})"

    def _rows(self) -> Rows:
        for name, error in self.standard_errors.items():
            unit = self.unit if name in ("mean", "sd") else ""
            yield name, f"{show(getattr(self, name))} ± {error:.3g} {unit}".strip()
        if self.mean > 0.1 * self.sd:
            yield "cv", self.cv


def moments(x: Values) -> Moments:
    """Mean, standard deviation (divisor n − 1), and bias-corrected skew and excess kurtosis.

    The standard errors are too small for a persistent record (see ``effective_sample_size``), and
    all but the mean's are too small for a skewed one.

    With z = (x − x̄) / s, the skew is n Σ z³ / ((n − 1)(n − 2)), and the excess is
    n (n + 1) Σ z⁴ / ((n − 1)(n − 2)(n − 3)) − 3 (n − 1)² / ((n − 2)(n − 3)).

    Returns
    -------
    Moments
        ``mean``, ``sd``, ``cv``, ``skew``, ``excess`` and their ``standard_errors``.

    Examples
    --------
    >>> found = hl.stats.moments([1, 2, 3, 4, 10])
    >>> print(f"{found.mean:.2f} {found.sd:.2f} {found.skew:.2f}")
    4.00 3.54 1.70

    References
    ----------
    Lesson 01; *Statistical techniques for data analysis*, 4.1.
    """
    values = as_sample(x, at_least=4)

    n, mean, sd = len(values), values.mean(), values.std(ddof=1)
    z = (values - mean) / sd
    skew = n * np.sum(z**3) / ((n - 1) * (n - 2))
    kurtosis = n * (n + 1) * np.sum(z**4) / ((n - 1) * (n - 2) * (n - 3))
    excess = kurtosis - 3 * (n - 1) ** 2 / ((n - 2) * (n - 3))
    return Moments(n, float(mean), float(sd), float(skew), float(excess), unit_of(x))


def seasonal_moments(record: pd.Series) -> pd.DataFrame:
    """The number of values, mean, sd, cv, skew and excess kurtosis of each season, 1 to ω.

    Over the n years of season τ, m_τ = Σ x / n and s_τ² = Σ (x − m_τ)² / (n − 1). The rest are as in ``moments``.

    Returns
    -------
    DataFrame
        One row for each season. One in which the gauge is always closed has n = 0, and NaN for the rest.

    Examples
    --------
    >>> months = hl.aggregate(hl.load("flat_brook"), "month")
    >>> int(hl.stats.seasonal_moments(months)["mean"].idxmax())  # the wettest month
    3

    References
    ----------
    Lesson 03; Yevjevich (1972), 3.2.
    """
    table = years_by_season(record, at_least=2, allow_closed=True)

    mean, sd = table.mean(), table.std()
    scaled = table / table.abs().max().max()  # pandas takes a very small variance for zero
    return pd.DataFrame(
        {
            "n": table.count(),
            "mean": mean,
            "sd": sd,
            "cv": sd / mean,
            "skew": scaled.skew(),
            "excess": scaled.kurt(),
        }
    )


def years_by_season(record: pd.Series, at_least: int, *, allow_closed: bool = False) -> pd.DataFrame:
    """The year × season table, once it is known that every season has enough values.

    With ``allow_closed``, those in which the gauge is closed need none.
    """
    as_sample(record)
    table = season_table(record).dropna(how="all")
    counts = table.count()
    closed = closed_seasons(counts) & (counts.max() >= max(at_least, 2))
    short = counts[~closed & (counts < at_least)]
    if len(short):
        raise InputError(
            f"{str(table.columns.name).capitalize()} {short.idxmin()} has values in {short.min()} years, "
            f"and this method needs at least {at_least} for every season. Use a longer record."
        )
    if counts.min() < at_least and not allow_closed:
        raise closed_gauge(*as_record(record))
    return table


def closed_gauge(record: pd.Series, step: Step) -> InputError:
    """The refusal of a method that needs the whole year."""
    return InputError(
        f"{describe(record)} {never_measured(record, step)}, and this method needs every season. For the rest of "
        "the year use seasonal_moments, trend_test, hl.analyse or hl.fit's default model."
    )


def flow_duration(x: Values) -> pd.Series:
    """The values from largest to smallest, indexed by the share of time, i / (n + 1), that each is reached.

    Returns
    -------
    Series
        The flow-duration curve.

    Examples
    --------
    >>> hl.stats.flow_duration([2, 9, 4]).to_dict()
    {0.25: 9.0, 0.5: 4.0, 0.75: 2.0}

    References
    ----------
    Lesson 01.
    """
    values = as_sample(x, varying=False)

    largest_first = np.sort(values)[::-1]
    rank = np.arange(1, len(values) + 1)
    exceedance = rank / (len(values) + 1)
    curve = pd.Series(largest_first, pd.Index(exceedance, name="exceedance"), name=getattr(x, "name", None))
    curve.attrs = {"unit": unit_of(x)}
    return curve


def moving_average(x: Values, window: int) -> pd.Series:
    """The centred mean of ``window`` steps; NaN where the window holds a gap or passes an end.

    An even window is centred by giving half weight to both of its ends, so that a 12-month window
    removes the seasons exactly. Smoothing makes slow waves out of pure noise: never test the result.
    """
    series = as_sequence(x, varying=False)
    window = check_count(window, "window", 1, len(series) - 1 + len(series) % 2)
    weights = np.ones(window) if window % 2 else np.r_[0.5, np.ones(window - 1), 0.5]
    smooth = np.convolve(series, weights / window, mode="valid")
    return under_labels_of(x, like(series, np.pad(smooth, window // 2, constant_values=np.nan)))


def require_open_all_year(record: pd.Series, step: Step) -> None:
    if never_measured(record, step):
        raise closed_gauge(record, step)
