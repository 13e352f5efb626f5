"""Kendall's S and the ranked pairwise slopes, without holding every pair in memory."""

import numpy as np
from scipy import stats

_ALL_PAIRS_UP_TO = 1500


def kendall_s(values: np.ndarray) -> tuple[int, float, int]:
    """S = Σ_{i<j} sign(x_j − x_i), its variance for independent values, and the number of untied pairs."""
    n = len(values)
    ties = np.unique(values, return_counts=True)[1].astype(float)
    pairs = n * (n - 1) // 2
    untied = pairs - int(np.sum(ties * (ties - 1) / 2))
    variance = (n * (n - 1) * (2 * n + 5) - np.sum(ties * (ties - 1) * (2 * ties + 5))) / 18
    if untied == 0:
        return 0, 0.0, 0
    # SciPy counts the pairs by sorting, in n log n steps, and returns τ_b = S / √(pairs × untied).
    tau = stats.kendalltau(np.arange(n), values, method="auto" if n < 3 else "asymptotic").statistic
    return round(tau * np.sqrt(float(pairs) * untied)), float(variance), untied


def ranked_slopes(times: np.ndarray, values: np.ndarray, ranks: list[int]) -> np.ndarray:
    """The slopes (x_j − x_i) / (t_j − t_i) that have the given ranks, counted from 0."""
    if len(values) <= _ALL_PAIRS_UP_TO:
        i, j = np.triu_indices(len(values), 1)
        return np.partition((values[j] - values[i]) / (times[j] - times[i]), ranks)[ranks]
    return np.array([_ranked_slope(times - times.mean(), values, rank) for rank in ranks])


def _ranked_slope(times: np.ndarray, values: np.ndarray, rank: int) -> float:
    """Bisect on b: the pairs with a slope below b are the falling pairs of x − b t."""
    pairs = len(values) * (len(values) - 1) // 2
    neighbours = np.diff(values) / np.diff(times)
    low, high = neighbours.min(), neighbours.max()
    resolution = 1e-12 * np.ptp(values) / np.ptp(times)
    slope = 0.0 if low < 0 < high else (low + high) / 2  # rounded records tie at exactly zero
    while high - low > max(resolution, 1e-10 * abs(slope)):
        s, _, untied = kendall_s(values - slope * times)
        below = (untied - s) // 2
        if below <= rank < below + pairs - untied:
            break
        low, high = (low, slope) if rank < below else (slope, high)
        slope = (low + high) / 2
    return float(slope)
