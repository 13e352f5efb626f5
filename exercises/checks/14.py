"""Checks for lesson 14: rain and Markov chains."""

import numpy as np
import pandas as pd

import hydrolessons as hl
from hydrolessons.checks import Function, Number, Parts, exercise


@exercise("14.1")
def chain_by_hand():
    chain = hl.stats.MarkovChain([[0.8, 0.2], [0.35, 0.65]])
    return Parts(
        share=Number(chain.steady_state[1], slips={"That is the share of dry days.": chain.steady_state[0]}),
        spell=Number(
            chain.mean_spell[0],
            slips={
                "That is the mean wet spell.": chain.mean_spell[1],
                "Divide by the chance that the spell ends.": 1 / 0.8,
            },
        ),
        two_days=Number(
            chain.n_step(2).loc[1, 1], slips={"Tomorrow may also be dry: add that route.": 0.65**2}
        ),
    )


def _chances(rain):
    return tuple(hl.stats.MarkovChain.fit(np.sign(rain)).matrix.iloc[:, 1])


@exercise("14.2")
def counting_through_gaps():
    rain, rng = hl.load("fort_collins").to_numpy()[:2000], np.random.default_rng(14)
    cases = [(np.where(rng.random(2000) < share, np.nan, rain),) for share in (0, 0.1, 0.3)]
    return Function(
        _chances,
        cases,
        slips={
            "You counted missing days as dry.": lambda x: _chances(np.nan_to_num(x)),
            "You closed up the gaps, which pairs days that were not neighbours.": lambda x: _chances(
                x[~np.isnan(x)]
            ),
            "Return the chance after a dry day first.": lambda x: _chances(x)[::-1],
        },
    )


@exercise("14.3")
def the_nile():
    chain = hl.stats.MarkovChain.fit(pd.qcut(hl.load("nile"), 3, ["low", "middle", "high"]))
    staying = chain.matrix.loc["high", "high"]
    return Parts(
        next_year=Number(staying, hint="Read the row 'high' and the column 'high'."),
        third_year=Number(
            chain.n_step(3).loc["high", "high"],
            slips={
                "That is three more high years in a row. Use the matrix's power, not the entry's.": staying**3
            },
        ),
    )


@exercise("14.4")
def second_order():
    wet = hl.load("fort_collins").to_numpy() > 0
    yesterday, today, tomorrow = wet[:-2], wet[1:-1], wet[2:]
    return Parts(
        dry_dry=Number(
            tomorrow[~yesterday & ~today].mean(),
            slips={"That is the chance after one dry day, whatever came before.": tomorrow[~today].mean()},
        ),
        wet_dry=Number(
            tomorrow[yesterday & ~today].mean(),
            slips={"The wet day comes first, and then the dry one.": tomorrow[~yesterday & today].mean()},
        ),
    )
