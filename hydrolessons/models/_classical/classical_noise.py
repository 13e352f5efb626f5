"""The choice among the noise distributions of Yevjevich (1972, chapter 6)."""

import warnings

import numpy as np
import pandas as pd

from ...records import HydroWarning, InputError
from ...stats import Distribution, chi_square_test, fit_distribution, fit_double_gamma, fit_polynomial_normal
from ...stats import trim as trimmed
from .._model import Decision

NOISES = ("normal", "lognormal3", "pearson3", "double_gamma", "polynomial_normal")
_NOISE_LEVEL = 0.2  # his, in section 6.2


def _fit_noise(values: pd.Series | np.ndarray, family: str) -> Distribution:
    if family == "double_gamma":
        return fit_double_gamma(values)
    if family == "polynomial_normal":
        return fit_polynomial_normal(values)
    return fit_distribution(values, family, "likelihood")


def choose_noise(residuals: pd.Series, asked: str, trim: float) -> tuple[Distribution, Decision]:
    values = trimmed(residuals, trim) if trim else residuals
    if asked == "auto" and residuals.count() < 40:
        return _fit_noise(values, "normal"), Decision("noise", "Normal", "There are too few values to test.")
    fits, tests = {}, {}
    for family in NOISES if asked == "auto" else (asked,):
        try:
            with warnings.catch_warnings(action="ignore", category=HydroWarning):  # the winner's are kept
                fits[family] = _fit_noise(values, family)
                tests[family] = chi_square_test(residuals, fits[family], alpha=_NOISE_LEVEL)
        except InputError:
            if asked != "auto":
                raise
        else:
            if not tests[family].reject:
                break
    passing = [family for family, test in tests.items() if not test.reject]
    best = passing[0] if passing else min(tests, key=lambda family: tests[family].statistic)
    reason = f"χ²: {', '.join(f'{family} {test.statistic:.0f}' for family, test in tests.items())}. "
    if passing:
        reason += f"It passes at 20 % (p = {tests[best].p_value:.2g})."
    else:
        reason += "None passes at 20 %, so trust the tails less."
    reason = " ".join([reason, *fits[best].cautions, "The draws are scaled to variance 1."])
    title = fits[best]._family.title
    return fits[best], Decision("noise", title[0].upper() + title[1:], reason)
