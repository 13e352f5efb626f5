"""Checks for lesson 03: how few numbers describe the seasons?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("03.1")
def four_seasons():
    series = hl.stats.fourier([9, 6, 1, 2])
    a1, b1, a2 = series.a[1], series.b[1], series.a[2]
    factor, start = "The factor before the sum is 2/ω.", "The first quarter is τ = 1, not τ = 0."
    return Parts(
        A1=Number(a1, slips={factor: a1 / 2, start: b1}),
        B1=Number(
            b1,
            slips={"The factor is 2/ω, and the first quarter is τ = 1.": b1 / 2, "Use the sine for B.": a1},
        ),
        A2=Number(a2, slips={"The Nyquist harmonic takes the factor 1/ω, not 2/ω.": 2 * a2, start: -a2}),
    )


def _smooth(values, m):
    return hl.stats.fourier(values).curve(m).to_numpy()


@exercise("03.2")
def smoother():
    rng = np.random.default_rng(3)
    return Function(
        _smooth,
        [(rng.gamma(4, size=omega), m) for omega, m in [(12, 2), (12, 5), (52, 3), (7, 1)]],
        slips={
            "Add the mean to the waves.": lambda v, m: _smooth(v, m) - v.mean(),
            "You stop one harmonic short: range(1, m) leaves out m.": lambda v, m: _smooth(v, m - 1),
            "The waves are half their size. The factor is 2/ω.": lambda v, m: (_smooth(v, m) + v.mean()) / 2,
        },
    )


@exercise("03.3")
def leaf_river():
    leaf = hl.aggregate(hl.load("leaf_river"), "month")
    runoff, pet = (hl.stats.fourier(hl.season_table(leaf[name]).mean()) for name in ("runoff_mm", "pet_mm"))

    def peak(series):
        crest = series.table()["peak"][1]
        return Number(
            crest,
            atol=0.05,
            slips={
                "That is the phase in radians. Multiply by ω / 2π.": series.phase[1],
                "January is τ = 1, not τ = 0.": crest - 1,
            },
            hint="Give the crest of the first harmonic, not the month with the largest mean.",
        )

    share = runoff.share[1]
    return Parts(
        runoff_peak=peak(runoff),
        pet_peak=peak(pet),
        share=Number(share, atol=0.003, slips={"Give a share from 0 to 1, not a percentage.": 100 * share}),
    )


@exercise("03.4")
def nearly_everything():
    flow = hl.aggregate(hl.load("flat_brook"), "month")
    series = hl.stats.fourier(hl.season_table(flow).mean())
    explained = series.variance.iloc[:3].sum() / flow.var(ddof=0)
    return Parts(
        explained=Number(
            explained,
            atol=0.003,
            slips={
                "That is the report's figure. Compare with the variance of all 960 flows.": sum(
                    series.share.iloc[:3]
                ),
                "That is the share left unexplained.": 1 - explained,
                "Give a share from 0 to 1, not a percentage.": 100 * explained,
            },
            hint="Use the flows, not their logarithms: compare the curve's variance with theirs.",
        ),
        flaw=Choice(
            "b",
            slips={
                "Try all six harmonics: how much more do they explain?": "a",
                "Any twelve numbers have a Fourier series.": "c",
            },
        ),
    )
