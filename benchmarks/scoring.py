"""Score synthetic traces against their record: the typical trace's statistics, each with its limits."""

import numpy as np
import pandas as pd

# How far the median over traces may lie from the record: (for months, for days).
RATIO_LIMITS = {
    "mean": (0.03, 0.03),
    "sd": (0.07, 0.10),
    "annual sd": (0.15, 0.15),
    "annual high": (0.10, 0.15),
    "annual low": (0.15, 0.15),
}
DIFFERENCE_LIMIT = 0.05


def _measure(flows: pd.DataFrame, daily: bool) -> pd.DataFrame:
    def by_year(values: pd.DataFrame, how: str) -> pd.DataFrame:
        years = values.index.year
        complete = flows.iloc[:, 0].groupby(years).count() >= (360 if daily else 12)
        return values.groupby(years).agg(how).loc[complete]

    ranks, moves = flows.groupby(flows.index.month).rank(pct=True), np.sign(flows.diff())
    found = {
        "mean": flows.mean(),
        "sd": flows.std(),
        "annual sd": by_year(flows, "mean").std(),
        "annual high": by_year(flows, "max").mean(),
        "annual low": by_year(flows.rolling(7 if daily else 1).mean(), "min").mean(),
        "lag one": ranks.corrwith(ranks.shift()),
        "zeros": flows.eq(0).sum() / flows.count(),
    }
    if daily:
        found["rises"] = moves.eq(1).sum() / moves.abs().sum()
    return pd.DataFrame(found)


def misses(record: pd.Series, traces: pd.DataFrame) -> dict[str, float]:
    """The statistics that lie outside their limits, with their values. Traces are as long as the record."""
    daily = (record.index[1] - record.index[0]).days == 1
    observed, typical = _measure(record.to_frame(), daily).iloc[0], _measure(traces, daily).median()
    negligible = 0.05 * record.mean()  # a ratio to almost nothing says nothing
    rows = {}
    for name, value in observed.items():
        if name not in RATIO_LIMITS:
            rows[name] = (typical[name] - value, -DIFFERENCE_LIMIT, DIFFERENCE_LIMIT)
        elif not value < negligible:
            limit = RATIO_LIMITS[name][daily]
            rows[name] = (typical[name] / value, 1 - limit, 1 + limit)

    months, made = (x.groupby(x.index.month).mean() for x in (record, traces.mean(axis=1)))
    ratios = (made / months)[months > negligible]
    rows["worst month"] = (ratios.iloc[np.argmax(np.abs(ratios - 1))], 0.9, 1.1)
    rows["negative or missing"] = (1 - traces.ge(0).mean(axis=None), 0, 0)
    rows["traces above the maximum"] = (traces.max().gt(record.max()).mean(), 0.05, 0.95)
    rows["largest / maximum"] = (traces.max(axis=None) / record.max(), 1, 6)
    # Copies of the record would pass all the rest.
    standard_error = observed["annual sd"] / np.sqrt(record.index.year.nunique())
    rows["spread of trace means"] = (traces.mean().std() / standard_error, 0.6, 4)
    return {name: value for name, (value, low, high) in rows.items() if not low <= value <= high}
