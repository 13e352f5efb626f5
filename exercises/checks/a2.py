"""Checks for appendix a2: which estimate should you believe?"""

import numpy as np
from scipy import stats

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("a2.1")
def l_moments_by_hand():
    floods = np.array([310.0, 120.0, 540.0, 200.0, 260.0])
    found = hl.stats.l_moments(floods)
    unsorted = 2 * np.mean(floods * np.arange(5) / 4) - floods.mean()
    return Parts(
        l2=Number(
            found.l_scale,
            slips={
                "Put the floods in rising order first.": unsorted,
                "Rank from the smallest, not from the largest.": -found.l_scale,
                "That is b₁. Combine it with b₀.": found.weighted_moments[1],
            },
        ),
        beta=Number(
            found.l_scale / np.log(2),
            slips={"That is the estimate by ordinary moments.": floods.std(ddof=1) * np.sqrt(6) / np.pi},
            hint="Gumbel's second L-moment is β ln 2.",
        ),
    )


def _score(estimates, truth):
    return estimates.mean() - truth, estimates.std(), np.sqrt(np.mean((estimates - truth) ** 2))


@exercise("a2.2")
def score_an_estimator():
    rng = np.random.default_rng(2)
    return Function(
        _score,
        [(rng.normal(mean, sd, n), 100.0) for mean, sd, n in [(90, 5, 8), (104, 20, 50), (130, 10, 500)]],
        slips={
            "The bias is the estimate less the truth.": lambda x, t: (t - x.mean(), *_score(x, t)[1:]),
            "Divide by the number of estimates here: ddof=0.": lambda x, t: (
                x.mean() - t,
                x.std(ddof=1),
                _score(x, t)[2],
            ),
            "The RMSE is measured from the truth, not from the mean.": lambda x, t: (
                *_score(x, t)[:2],
                x.std(),
            ),
        },
    )


@exercise("a2.3")
def bootstrap_the_gila():
    floods = hl.load("gila_peaks").dropna().to_numpy()
    resamples = np.random.default_rng(0).choice(floods, (40_000, len(floods)))
    error = np.median(resamples, axis=1).std()
    return Number(
        error,
        rtol=0.1,
        slips={
            "That is the standard error of the mean.": stats.sem(floods),
            "Draw with replacement, or every resample is the record itself.": 0.0,
            "The resamples' standard deviation is already the standard error.": error / np.sqrt(len(floods)),
        },
        hint="Drop the gaps, and draw each resample from the record itself, at its full length.",
    )


@exercise("a2.4")
def skew_of_short_records():
    records = np.random.default_rng(0).lognormal(0, 1, (50_000, 20))
    return Parts(
        mean_skew=Number(
            stats.skew(records, axis=1, bias=False).mean(),
            rtol=0.05,
            slips={
                "Use the corrected skew: bias=False.": stats.skew(records, axis=1).mean(),
                "That is the true skew. Average the skews of the short records.": stats.lognorm.stats(
                    1, moments="s"
                ),
            },
        ),
        flaw=Choice(
            "a",
            slips={
                "Averaging a thousand gauges would remove the scatter. Would it help here?": "b",
                "Your simulated gauges were independent, and they erred too.": "c",
            },
        ),
    )
