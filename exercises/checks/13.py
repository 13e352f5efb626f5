"""Checks for lesson 13: many stations."""

from functools import partial

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("13.1")
def hachita_in_august():
    def mean(tau, harmonics=(1, 2, 3)):
        angle = 2 * np.pi * np.array(harmonics) * tau / 12
        return 0.845 + np.cos(angle) @ [-0.238, -0.158, 0.238] + np.sin(angle) @ [-0.621, 0.556, -0.233]

    return Number(
        mean(8),
        slips={
            "That is July. January is τ = 1, not 0.": mean(7),
            "Add the constant, 0.845.": mean(8) - 0.845,
            "Each harmonic has its own angle: multiply by j.": mean(8, (1, 1, 1)),
        },
    )


def _pooled(estimates, error, *, ddof=1, least=0.0, subtract=True):
    between = max(np.var(estimates, ddof=ddof) - subtract * error**2, least)
    return estimates.mean() + between / (between + error**2) * (estimates - estimates.mean())


@exercise("13.2")
def pooling():
    cases = [
        (np.array([0.02, 0.15, 0.08, -0.04, 0.11]), 0.05),
        (np.array([0.3, 0.6, 0.4, 0.8]), 0.1),
        (np.array([0.05, 0.07, 0.04, 0.08]), 0.06),
    ]
    return Function(
        _pooled,
        cases,
        slips={
            "Use the divisor n − 1 for the variance: ddof=1.": partial(_pooled, ddof=0),
            "When the stations scatter less than their error, σ_b² is zero.": partial(_pooled, least=-np.inf),
            "Take the squared error off the variance first.": partial(_pooled, subtract=False),
        },
    )


@exercise("13.3")
def the_delaware():
    survey = hl.models.survey_stations(hl.aggregate(hl.load("delaware"), "month"))
    hint = "Survey the monthly means, and count the gauges at which the model's column is True."
    return Parts(**{name: Number(int(survey[name].sum()), hint=hint) for name in ("markov", "markov_log")})


@exercise("13.4")
def a_worrying_survey():
    return Parts(
        expected=Number(
            200 * (1 - 0.95**24),
            slips={
                "That is for one lag. Each gauge has 24 tries.": 10.0,
                "That is the number that would pass.": 200 * 0.95**24,
                "That counts lags outside, and one gauge may have several.": 240.0,
            },
        ),
        evidence=Choice(False, slips={"Compare the report's count with the number that you expect.": True}),
    )
