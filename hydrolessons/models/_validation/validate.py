"""Could the record pass for one of the traces?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...records import InputError
from ...records._internal import (
    DAY,
    Step,
    as_table,
    check_alpha,
    never_measured,
    unit_of,
    warn,
    while_closed,
    with_progress,
)
from ...stats._internal import Result, show
from .._screening import FEWEST_YEARS, fitting_record
from .compared_statistics import ONE_SIDED, signatures

_VALUES_AT_ONCE = 4_000_000
_OK, _UNJUDGED = "ok", "too few traces"


@dataclass(frozen=True, repr=False, eq=False)
class Validation(Result):
    """The record's statistics beside those of synthetic records of the same length.

    Attributes
    ----------
    table
        One row a statistic: ``observed``; the ``low`` limit, ``median`` and ``high`` limit of the
        synthetic records; ``below``, the share of them that fall below the record; and the ``verdict``.
    samples
        Every statistic (columns) of every synthetic record (rows).
    """

    table: pd.DataFrame
    samples: pd.DataFrame
    n_years: int
    alpha: float
    cautions: tuple[str, ...] = ()

    @property
    def failed(self) -> list[str]:
        """The statistics in which the record would stand out among the traces."""
        return self.table.index[~self.table["verdict"].isin([_OK, _UNJUDGED])].tolist()

    def _title(self) -> str:
        table = self.table.assign(below=self.table["below"].map("{:.1%}".format))
        return (
            f"The record beside {len(self.samples)} synthetic records of {self.n_years} years "
            f"(low to high: {100 * (1 - self.alpha):g} % of them)\n"
        ) + table.to_string(float_format=lambda value: show(float(f"{value:.3g}")))

    def _rows(self) -> tuple[()]:
        return ()


def validate(record: pd.Series, traces: pd.Series | pd.DataFrame, *, alpha: float = 0.05) -> Validation:
    """Compare a record with traces: moments, seasons, memory, annual spread, extremes, droughts and storage.

    Droughts and storage grow with the length of a record, so like is compared with like: long traces
    are cut into records of the observed length, short ones are joined end to end, and each gets the
    record's gaps. A statistic fails if the record lies outside the central 1 − alpha of them.

    A sound model fails one statistic in twenty by chance. Passing what was fitted (the mean, the seasons)
    proves little; the rows from the annual spread downwards are the real test.

    Droughts are runs below the record's median for the season. Storage is the sequent peak for a steady
    demand of 40 % and of 70 % of the record's mean. Both are counted in months if the step is shorter,
    with deficits and storage in years of mean flow.

    Returns
    -------
    Validation
        A ``table`` with a verdict on each statistic, and the list of those that ``failed``.

    Examples
    --------
    >>> months = hl.aggregate(hl.load("flat_brook"), "month")
    >>> traces = hl.fit(months).generate(n_years=80, n_traces=200, seed=1)
    >>> "mean" in hl.validate(months, traces).failed, "mean" in hl.validate(months, 2 * traces).failed
    (False, True)

    References
    ----------
    Lesson 08; Yevjevich (1972), 7.2–7.3.
    """
    check_alpha(alpha)
    if isinstance(record, pd.DataFrame) and record.shape[1] > 1:
        raise InputError("Validate one station at a time, as in hl.validate(table[name], traces[name]).")
    record, step = fitting_record(record, allow_closed=True)
    table, trace_step = as_table(traces)
    _check_comparable(record, step, table, trace_step)
    first_year = int(record.index.year[0])
    n_years = int(record.index.year[-1]) - first_year + 1
    observed = _by_year(record.reindex(step.years(first_year, n_years)).to_frame(), step)
    synthetic, cautions = _like_the_record(_by_year(table, step), n_years)

    left_blank = np.isnan(synthetic[:1, :, :1])  # the seasons in which the gauge is closed
    observed = np.where(left_blank, np.nan, observed)
    gaps = np.where(np.isnan(observed), np.nan, 0)
    batch = max(1, _VALUES_AT_ONCE // observed.size)
    parts = [synthetic[..., i : i + batch] for i in range(0, synthetic.shape[2], batch)]
    typical = parts[0] + gaps
    samples = pd.concat(
        [signatures(part + gaps, observed, typical, step) for part in with_progress(parts, "Validating")],
        ignore_index=True,
    )
    values = signatures(observed, observed, typical, step).iloc[0]
    # Shares of zeros or of negative values that neither side has would only be noise in the table.
    shown = values.notna() & samples.notna().any() & ((values != 0) | samples.ne(0).any())
    samples, values = samples.loc[:, shown], values[shown]
    enough = len(samples) >= 1 / alpha
    if not enough:
        cautions += (
            warn(f"A verdict needs at least {1 / alpha:.0f} synthetic records. Generate more traces."),
        )
    rows = {
        name: _judge(values[name], samples[name].dropna(), name in ONE_SIDED, alpha, enough)
        for name in samples
    }
    return Validation(pd.DataFrame.from_dict(rows, orient="index"), samples, n_years, alpha, cautions)


def _check_comparable(record: pd.Series, step: Step, traces: pd.DataFrame, trace_step: Step) -> None:
    if trace_step != step:
        raise InputError(
            f"The record's step is {step.name!r} and the traces' is {trace_step.name!r}. Bring both to one step "
            "with hl.aggregate."
        )
    if traces.columns.nlevels > 1 and traces.columns.get_level_values(0).nunique() > 1:
        raise InputError("The traces hold several stations. Choose one, as in traces[name].")
    if unit_of(record) and unit_of(traces) and unit_of(record) != unit_of(traces):
        raise InputError(
            f"The record is in {unit_of(record)} and the traces in {unit_of(traces)}. Convert one, and set "
            "its .attrs['unit']."
        )
    missing = np.isnan(traces.to_numpy())
    if missing.any() and never_measured(record, step):
        missing = missing[~while_closed(traces.iloc[:, 0], step)]
    if missing.any():
        raise InputError(
            f"The traces have {missing.sum()} missing values. The record comes first, then the traces."
        )


def _by_year(table: pd.DataFrame, step: Step) -> np.ndarray:
    """The whole calendar years as a year × season × series array, without 29 February."""
    dates = table.index
    keep = ~((dates.month == 2) & (dates.day == 29)) if step == DAY else np.ones(len(dates), bool)
    years, counts = np.unique(dates.year[keep], return_counts=True)
    keep &= dates.year.isin(years[counts == step.per_year])
    values = table.to_numpy()
    return (values if keep.all() else values[keep]).reshape(-1, step.per_year, table.shape[1])


def _like_the_record(years: np.ndarray, n_years: int) -> tuple[np.ndarray, tuple[str, ...]]:
    length, per_year, n_traces = years.shape
    if length < FEWEST_YEARS or length * n_traces < n_years:
        raise InputError(
            f"The traces hold {length} whole years each, too few to compare with a record of {n_years}. "
            f"Use generate(n_years={n_years}, n_traces=200)."
        )
    if length >= n_years:
        pieces = years[: length - length % n_years].reshape(-1, n_years, per_year, n_traces)
        return (pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=2)), ()
    joined: np.ndarray = years.transpose(2, 0, 1).reshape(-1, per_year)
    joined = joined[: len(joined) - len(joined) % n_years].reshape(-1, n_years, per_year).transpose(1, 2, 0)
    caution = f"The traces are shorter than the record's {n_years} years and were joined end to end, "
    return joined, (warn(caution + "which cuts a few droughts short."),)


def _judge(
    observed: float, sample: pd.Series, one_sided: bool, alpha: float, enough: bool
) -> dict[str, object]:
    # Weibull's positions make the chance of falling outside alpha, however few the traces.
    levels = [0, 0.5, 1 - alpha] if one_sided else [alpha / 2, 0.5, 1 - alpha / 2]
    low, median, high = np.quantile(sample, levels, method="weibull")
    rounding = 1e-9 * abs(observed)
    if not enough:
        verdict = _UNJUDGED
    elif observed > high + rounding:
        verdict = "traces differ" if one_sided else "traces too low"
    else:
        verdict = "traces too high" if observed < low - rounding and not one_sided else _OK
    below = (sample < observed).mean() + (sample == observed).mean() / 2
    return {
        "observed": observed,
        "low": low,
        "median": median,
        "high": high,
        "below": below,
        "verdict": verdict,
    }
