"""Checks for lesson 12: can the same recipe make days?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Judged, Number, Parts, exercise


@exercise("12.1")
def powell_river():
    process = hl.models.yule_walker([0.840, 0.624])
    phi, noise = np.array(process.phi), process.noise_sd**2
    return Parts(
        phi=Number(phi, rtol=0.01, slips={"Those are Quimpo's a₁ and a₂. Change their signs.": -phi}),
        memory=Number(
            (1 - 0.173) * (1 - noise),
            slips={
                "That is the share of z. The seasons have taken their part of the flow first.": 1 - noise,
                "That is the noise's share.": (1 - 0.173) * noise,
            },
        ),
    )


def _quenouille(r, n, power=2, sign=1):
    remainder = r[2:] - 2 * r[1] * r[1:-1] + sign * r[1] ** 2 * r[:-2]
    return n * np.sum(remainder**2) / (1 - r[1] ** 2) ** power


@exercise("12.2")
def quenouille_by_hand():
    cases = [
        ([1, 0.6, 0.4, 0.3, 0.2], 200),
        ([1, 0.9, 0.78, 0.7, 0.66, 0.6], 1000),
        ([1, -0.4, 0.3, 0.0], 50),
    ]
    return Function(
        _quenouille,
        [(np.array(r), n) for r, n in cases],
        slips={
            "Divide by the square of the noise's variance.": lambda r, n: _quenouille(r, n, power=1),
            "You have not divided by the noise's variance squared.": lambda r, n: _quenouille(r, n, power=0),
            "The last term of R is added.": lambda r, n: _quenouille(r, n, sign=-1),
        },
    )


def _share(truth, within, hint, slips):
    def judge(share):
        if share > 1:
            return "Give a share from 0 to 1, not a percentage."
        for text, wrong in slips.items():
            if abs(share - wrong) < within:
                return text
        return None if abs(share - truth) < within else hint

    return Judged(judge, example=truth, slips={judge(100 * truth): 100 * truth, **slips})


@exercise("12.3")
def leaf_river():
    model = hl.fit(hl.load("leaf_river")["runoff_mm"], model="quimpo", floor=False)
    period = hl.models.damped_wave(model.process).period
    return Parts(
        period=Number(
            period, rtol=0.02, slips={"That is the angle β. The period is 2π/β.": 2 * np.pi / period}
        ),
        negative=_share(
            (model.generate(100, 10, seed=1) < 0).mean(axis=None),
            0.025,
            "Generate at least 100 years from the runoff's model.",
            {"Negative flows are raised to zero unless you ask for floor=False.": 0.0},
        ),
    )


@exercise("12.4")
def floored_intake():
    flow = hl.load("flat_brook")
    made = hl.fit(flow, model="quimpo").generate(100, 10, seed=1)
    return Parts(
        observed=Number(
            (flow < 0.3).mean(), rtol=0.05, hint="Give the share of days below 0.3, from 0 to 1."
        ),
        synthetic=_share((made < 0.3).mean(axis=None), 0.025, "Generate at least 100 years.", {}),
        flaw=Choice(
            "a",
            slips={
                "More years would pin the same wrong share down more exactly.": "b",
                "The order changes the memory. With normal noise it leaves each day's distribution alone.": "c",
            },
        ),
    )
