"""How often hl.fit cautions, and what stations cost: python benchmarks/cautions.py [FOLDER] (some minutes)

FOLDER may hold further monthly records as CSV files, each of which is fitted.
"""

import sys
import time
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

import hydrolessons as hl

TRIALS = 400
KINDS = ["change of level", "change of seasons", "change of spread", "impossible values", "fit"]


def steady_river(n_years: int, rho: float, seed: int) -> pd.Series:
    dates = pd.date_range("1901", periods=12 * n_years, freq="MS")
    z = hl.models.ARMA([rho], noise_sd=np.sqrt(1 - rho**2)).simulate(len(dates), seed=seed)
    return pd.Series(np.exp(0.7 * np.cos(np.pi * dates.month.to_numpy() / 6) + 0.6 * z), dates)


def below_a_dam(record: pd.Series, kept: float) -> pd.Series:
    """From its middle year on, the river keeps this share of its seasons, and the same mean."""
    usual = record.groupby(record.index.month).transform("mean")
    evened = record / usual * (kept * usual + (1 - kept) * record.mean())
    return record.where(record.index < record.index[len(record) // 2], evened)


def with_less_spread(record: pd.Series, kept: float) -> pd.Series:
    usual = record.groupby(record.index.month).transform("mean")
    return record.where(record.index < record.index[len(record) // 2], usual + kept * (record - usual))


def counts(records) -> dict[str, int]:
    found = Counter(kind for record in records for kind in {text.kind for text in hl.fit(record).cautions})
    return {kind: found[kind] for kind in KINDS}


if __name__ == "__main__":
    warnings.simplefilter("ignore", hl.HydroWarning)
    cases = {
        "steady, 30 years, ρ = 0.4": lambda seed: steady_river(30, 0.4, seed),
        "steady, 60 years, ρ = 0.8": lambda seed: steady_river(60, 0.8, seed),
        "half its seasons go, 60 years, ρ = 0.4": lambda seed: below_a_dam(steady_river(60, 0.4, seed), 0.5),
        "half its spread goes, 60 years, ρ = 0.4": lambda seed: with_less_spread(
            steady_river(60, 0.4, seed), 0.5
        ),
    }
    table = pd.DataFrame({name: counts(map(make, range(TRIALS))) for name, make in cases.items()}).T
    print(
        f"Per cent of {TRIALS} records with each kind of caution\n{(100 * table / TRIALS).round(1).to_string()}"
    )

    for folder in sys.argv[1:]:
        paths = sorted(Path(folder).glob("*.csv"))
        print(f"Of {len(paths)} records in {folder}:", counts(map(hl.read_record, paths)))

    gauges, rng = hl.aggregate(hl.load("delaware"), "month"), np.random.default_rng(1)
    for n in (1, 4, 20, 60):
        stations = pd.DataFrame(
            {i: gauges.iloc[:, i % 4] * rng.lognormal(0, 0.3, len(gauges)) for i in range(n)}
        )
        start = time.process_time()
        hl.fit(stations)
        print(f"{n} stations of 80 years: {time.process_time() - start:.1f} s")
