"""False alarms at a nominal 5 % on records with nothing to find: python benchmarks/levels.py (some minutes)"""

import warnings

import numpy as np
import pandas as pd

import hydrolessons as hl

TRIALS = 1000
RHOS = (0.0, 0.4, 0.7)


def false_alarms(alarm, rho: float, dates: pd.DatetimeIndex) -> float:
    records = hl.models.ARMA([rho]).simulate(len(dates), TRIALS, seed=1)
    return 100 * np.mean([alarm(pd.Series(values, dates)) for values in records.T])


def change(test, **options):
    return lambda record: test(record, **options).reject


def cycle(method: str):
    return lambda record: bool(hl.stats.significant_harmonics(record, method=method).harmonics)


if __name__ == "__main__":
    warnings.simplefilter("ignore", hl.HydroWarning)
    months, rng = pd.date_range("1901", periods=480, freq="MS"), np.random.default_rng(2)
    cases = {
        (f"{test.__name__}, {n} years"): (
            change(test, **options),
            pd.date_range("1901", periods=n, freq="YS"),
        )
        for test, options, lengths in [
            (hl.stats.mann_kendall, {}, [60]),
            (hl.stats.trend_test, {"n_simulations": 199, "seed": rng}, [15, 30, 100]),
            (hl.stats.pettitt, {}, [60]),
            (hl.stats.jump_test, {"n_simulations": 199, "seed": rng}, [15, 30, 100]),
        ]
        for n in lengths
    }
    cases |= {f"harmonics by {name}, 40 years": (cycle(name), months) for name in ("fisher", "hotelling")}
    print(f"False alarms (%) in {TRIALS} AR(1) records, for rho = {RHOS}")
    for name, (alarm, dates) in cases.items():
        print(f"{name:34}", *(f"{false_alarms(alarm, rho, dates):5.1f}" for rho in RHOS))
