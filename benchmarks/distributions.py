"""False alarms of the goodness-of-fit and homogeneity tests, and coverage of return levels' limits.

Run it as ``python benchmarks/distributions.py`` (some minutes).
Every sample has 50 values from a known distribution.
"""

import warnings

import numpy as np
import pandas as pd

from hydrolessons import HydroWarning, InputError, stats

N, TRIALS = 50, 1000
TRUTHS = [
    stats.Distribution("normal", {"mean": 100, "sd": 20}),
    stats.Distribution("lognormal", {"log_mean": 5, "log_sd": 0.6}),
    stats.Distribution("lognormal3", {"location": 100, "scale": 40, "shape": 0.4}),
    stats.Distribution("exponential", {"location": 20, "scale": 50}),
    stats.Distribution("gamma", {"scale": 30, "shape": 3}),
    stats.Distribution("gumbel", {"location": 100, "scale": 30}),
    stats.Distribution("gev", {"location": 100, "scale": 30, "shape": 0.15}),
    stats.Distribution("generalised_pareto", {"location": 20, "scale": 50, "shape": 0.1}),
    stats.Distribution("pearson3", {"mean": 100, "sd": 30, "skew": 1}),
    stats.Distribution("log_pearson3", {"log_mean": 5, "log_sd": 0.6, "log_skew": 0.3}),
]


def false_alarms(truth: stats.Distribution, method: str, statistic: str) -> float:
    rng = np.random.default_rng(1)
    tests = (
        stats.goodness_of_fit(x, truth.family, method=method, statistic=statistic, n_simulations=99, seed=rng)
        for x in truth.sample((TRIALS, N), rng)
    )
    return 100 * np.mean([test.reject for test in tests])


def coverage(truth: stats.Distribution, method: str) -> float:
    """How often the 95 % limits hold the true 100-year level, where limits can be given."""
    rng, held = np.random.default_rng(2), []
    for x in truth.sample((TRIALS, N), rng):
        fit = stats.fit_distribution(x, truth.family)
        try:
            limits = stats.return_level_limits(fit, 100, method=method, n_simulations=79, seed=rng).loc[100]
        except InputError:
            continue
        held.append(limits["lower"] <= truth.return_level(100) <= limits["upper"])
    return 100 * np.mean(held)


def regional_alarms(scales: np.ndarray) -> dict[str, float]:
    """How often a region of Gumbel stations with these scales is called heterogeneous."""
    rng = np.random.default_rng(3)
    regions = [pd.DataFrame(100 + scales * rng.gumbel(size=(N, len(scales)))).abs() for _ in range(TRIALS)]
    tests = [stats.homogeneity_test(region, n_simulations=99, seed=rng) for region in regions]
    return {
        "Langbein": 100 * np.mean([bool(stats.langbein_test(region).outside) for region in regions]),
        "homogeneity_test": 100 * np.mean([test.reject for test in tests]),
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore", HydroWarning)
    tests = {
        "A², L-moments": ("l_moments", "anderson_darling"),
        "A², moments": ("moments", "anderson_darling"),
        "D, L-moments": ("l_moments", "kolmogorov_smirnov"),
        "χ², L-moments": ("l_moments", "chi_square"),
    }
    tables = {
        "False alarms (%) at a nominal 5 %": {
            truth.family: {name: false_alarms(truth, *how) for name, how in tests.items()} for truth in TRUTHS
        },
        "Coverage (%) of 95 % limits for the 100-year level": {
            truth.family: {how: coverage(truth, how) for how in ("bootstrap", "percentile", "analytic")}
            for truth in TRUTHS
        },
        "Regions of seven stations rejected (%)": {
            "homogeneous": regional_alarms(np.full(7, 30)),
            "scales from 20 to 40": regional_alarms(np.linspace(20, 40, 7)),
        },
    }
    for title, rows in tables.items():
        print(title, pd.DataFrame(rows).T.round(1).to_string(), "", sep="\n")
