"""What every model checks in its record before fitting: length, gaps, and change over time."""

import numpy as np
import pandas as pd

from ..records import InputError
from ..records._internal import Step, as_record, as_table, date_text, describe, warn
from ..stats import jump_test, trend_test
from ..stats._internal import years_by_season
from ._model import Decision

FEWEST_YEARS = 5
SHORT_YEARS = 30
GAPPY_SHARE = 0.1


def fitting_record(record: pd.Series) -> tuple[pd.Series, Step]:
    """The record from its first value to its last, once it is known to be long enough for a model."""
    record, step = as_record(record, at_least=FEWEST_YEARS)
    years_by_season(record, at_least=FEWEST_YEARS)
    present = np.flatnonzero(record.notna())
    return record.iloc[present[0] : present[-1] + 1], step


def require_not_negative(record: pd.Series) -> None:
    negative = record[record < 0]
    if len(negative):
        raise InputError(
            f"{describe(record)} has {len(negative)} negative values, the first {negative.iloc[0]:g} at "
            f"{date_text(negative.index[0])}, and this model is for flows or rain. If they are codes for "
            "missing values, use record.where(record >= 0); if they are real, use model='structural'."
        )


def screen(record: pd.Series, step: Step, name: str = "The record") -> tuple[Decision, tuple[str, ...]]:
    """The verdict on stationarity, and a warning for each reason to doubt a model of this record."""
    cautions = []
    n_years, missing = record.count() / step.per_year, record.isna().mean()
    if round(n_years) < SHORT_YEARS:
        cautions.append(
            f"{name} holds only {n_years:.0f} years of values. The traces copy its accidents, and will "
            "understate how severe droughts and floods can be."
        )
    if missing > GAPPY_SHARE:
        cautions.append(
            f"{name} lacks {100 * missing:.0f} % of its values. Gaps are skipped, not filled; if the gauge "
            "failed in floods or droughts, the traces will lack them too."
        )
    try:
        trend, jump = trend_test(record), jump_test(record)
    except InputError as error:
        decision = Decision(
            "stationarity", "Assumed, not tested", str(error).removesuffix(" Use a longer record.")
        )
    else:
        evidence = f"Allowing for persistence, p = {trend.p_value:.2g} for a trend and {jump.p_value:.2g} for a jump."
        found = [f"{'an upward' if trend.slope > 0 else 'a downward'} trend"] * trend.reject
        found += [f"a jump after {jump.after}"] * jump.reject
        decision = Decision("stationarity", "Doubtful, and left as it is" if found else "Assumed", evidence)
        if found:
            cautions.append(
                f"{name} may not be stationary: its annual means show {' or '.join(found)}. Nothing was "
                "removed, so the traces mix the old river with the new. Fit the recent years alone, or see "
                "hl.stats.remove_trend and remove_jump."
            )
    return decision, tuple(map(warn, cautions))


def screened_stations(
    record: pd.Series | pd.DataFrame,
) -> tuple[pd.DataFrame, Step, tuple[Decision, ...], tuple[str, ...]]:
    """One or several stations of flow or rain as a table, with its step and what screening them found."""
    table, step = as_table(record if isinstance(record, pd.DataFrame) else as_record(record)[0])
    if table.columns.has_duplicates:
        raise InputError(
            f"Two stations are called {table.columns[table.columns.duplicated()][0]!r}. Rename one."
        )
    found = {}
    for name in table:
        station, _ = fitting_record(table[name])
        require_not_negative(station)
        found[name] = screen(station, step, f"The station {name!r}" if table.shape[1] > 1 else "The record")
    decisions, cautions = zip(*found.values(), strict=True)
    if len(found) > 1:
        shared = table.notna().astype(int).T @ table.notna() / step.per_year
        if shared.min(axis=None) < FEWEST_YEARS:
            first, second = shared.stack().idxmin()
            raise InputError(
                f"The stations {first!r} and {second!r} have under {FEWEST_YEARS} years in common, too few to tell "
                "how alike they are. Leave one out."
            )
        doubtful = [str(name) for name, (decision, _) in found.items() if decision.choice != "Assumed"]
        choice = f"Doubtful or untested at {', '.join(doubtful)}" if doubtful else "Assumed"
        decisions = (Decision("stationarity", choice, "Each station was tested for a trend and for a jump."),)
    present = np.flatnonzero(table.notna().any(axis=1))
    return table.iloc[present[0] : present[-1] + 1], step, decisions, sum(cautions, ())
