"""Fidelity and speed of the default models, beside their peers if those are installed.

pip install ".[peers]"
python benchmarks/generators.py [speed] [fidelity] [windows]
"""

import logging
import sys
import time
import tracemalloc
import warnings
from collections import Counter
from collections.abc import Callable
from importlib.util import find_spec

import numpy as np
import pandas as pd
from scoring import misses

import hydrolessons as hl

N_TRACES = 300
PEERS = all(find_spec(name) for name in ("synhydro", "pymannkendall", "pyhomogeneity"))


def rivers() -> dict[str, pd.Series]:
    brook = hl.load("flat_brook")
    months = brook.index.year * 12 + brook.index.month
    lost = np.random.default_rng(0).choice(months.unique(), 48, replace=False)
    return {
        "flat_brook": brook,
        "baskatong": hl.load("baskatong"),
        "silver_river": hl.load("silver_river"),
        "leaf_river": hl.load("leaf_river")["runoff_mm"],
        "trenton": hl.load("delaware")["trenton_m3s"],
        "platte": hl.load("platte"),
        "brook, 5 % gaps": brook.mask(months.isin(lost)),
        "brook, ephemeral": (brook - 1.5).clip(lower=0),
    }


def kirsch(days: pd.Series, step: str) -> Callable[[int, int], object]:
    """SynHydro's Kirsch generator for months, or Kirsch–Nowak for days, fitted."""
    from synhydro import KirschGenerator
    from synhydro.pipelines import KirschNowakPipeline

    peer = KirschGenerator() if step == "month" else KirschNowakPipeline()
    record = hl.aggregate(days, step)
    record = record.set_axis(record.index.as_unit("ns")).asfreq("MS" if step == "month" else "D")
    peer.preprocessing(record.to_frame("site"))
    peer.fit()
    return lambda n_years, n_traces: peer.generate(n_realizations=n_traces, n_years=n_years, seed=1)


def verdict(record: pd.Series, traces: pd.DataFrame) -> str:
    return (
        "; ".join(f"{name} {value:.2f}" for name, value in misses(record, traces).items())
        or "holds every row"
    )


def fidelity() -> None:
    print(f"\nFidelity: the rows that miss their limits, from {N_TRACES} traces as long as the record")
    for step in ("month", "day"):
        for name, days in rivers().items():
            record, n_years = hl.aggregate(days, step), days.index.year.nunique()
            print(
                f"{step:6}{name:17} ours:     {verdict(record, hl.fit(record).generate(n_years, N_TRACES, 1))}"
            )
            if PEERS:
                try:
                    made = kirsch(days, step)(n_years, N_TRACES if step == "month" else 40).data_by_site[
                        "site"
                    ]
                    theirs = verdict(record, made)
                except Exception as error:  # a peer's failure is a result
                    theirs = f"fails ({type(error).__name__})"
                print(f"{'':23} SynHydro: {theirs}")


def windows() -> None:
    print("\nShort records: windows, starting every ten years, that hold every row")
    for step in ("month", "day"):
        for length in (20, 30):
            held = {}
            for name, days in rivers().items():
                years = days.index.year
                for first in range(years[0] + (days.index[0].month > 1), years[-1] - length + 2, 10):
                    record = hl.aggregate(days.loc[str(first) : str(first + length - 1)], step)
                    held[name, first] = not misses(record, hl.fit(record).generate(length, N_TRACES, 1))
            failing = Counter(name for (name, _), holds in held.items() if not holds)
            print(
                f"{step:6}{length} years: {sum(held.values())} of {len(held)}; the rest are on {dict(failing)}"
            )


def seconds(job: Callable[[], object], repeats: int = 5) -> float:
    """The least processor time of several runs, which other work on the machine disturbs least."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def generator_speed(days: pd.Series, step: str, n_traces: int) -> None:
    model, rng = hl.fit(hl.aggregate(days, step)), np.random.default_rng(0)
    size = model.generate(100, n_traces, 1).size
    ours = seconds(lambda: model.generate(100, n_traces, 1))
    print(f"{n_traces} traces of 100 years, by the {step}: {1000 * ours:.0f} ms")
    print(f"  {ours / seconds(lambda: rng.standard_normal(size)):.1f} times the cost of as many normal draws")
    if PEERS:
        peer = kirsch(days, step)
        print(f"  {seconds(lambda: peer(100, n_traces), 2) / ours:.0f} times faster than SynHydro")
    for what, years, traces in (("traces", 100, 10 * n_traces), ("years", 1000, n_traces)):
        job = lambda: model.generate(years, traces, 1)  # noqa: B023, E731
        memory = peak_megabytes(job) / (80 * size / 1e6)
        print(
            f"  ten times the {what}: {seconds(job, 3) / ours:.1f} × the time, peak memory {memory:.2f} × the result"
        )
    if step == "month":
        print(
            f"  one trace of 10,000 years: {seconds(lambda: model.generate(10_000, 1, 1)) / ours:.1f} times the time"
        )


def speed() -> None:
    print("Speed")
    generator_speed(hl.load("flat_brook"), "month", 1000)
    generator_speed(hl.load("flat_brook"), "day", 100)
    x = np.random.default_rng(0).normal(size=10_000)
    ours = seconds(lambda: hl.stats.mann_kendall(x))
    print(
        f"Mann–Kendall, n = 10,000: {1000 * ours:.1f} ms, {peak_megabytes(lambda: hl.stats.mann_kendall(x)):.1f} MB"
    )
    if PEERS:
        import pymannkendall

        print(
            f"  {seconds(lambda: pymannkendall.original_test(x), 2) / ours:.0f} times faster than pymannkendall"
        )
    ours = seconds(lambda: [hl.stats.pettitt(x[:1000]) for _ in range(20)]) / 20
    print(f"Pettitt with its p-value, n = 1,000: {1000 * ours:.2f} ms")
    if PEERS:
        import pyhomogeneity

        theirs = seconds(lambda: pyhomogeneity.pettitt_test(x[:1000]), 1)
        permuted = seconds(lambda: hl.stats.pettitt(x[:1000], permutations=20_000), 2)
        print(f"  {theirs / ours:.0f} times faster than pyhomogeneity, which simulates 20,000 records")
        print(f"  {theirs / permuted:.0f} times faster with permutations=20_000")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    if not PEERS:
        print('The peers are left out. To compare with them: pip install ".[peers]"\n')
    for part in (speed, fidelity, windows):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
