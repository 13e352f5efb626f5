"""Checks for lesson 05: how long does a river remember?"""

import numpy as np

import hydrolessons as hl
from hydrolessons.checks import Choice, Function, Number, Parts, exercise


@exercise("05.1")
def eight_years():
    x = [3, 5, 8, 9, 7, 4, 2, 2]
    return Parts(
        r1=Number(
            hl.stats.acf(x, 1)[1],
            slips={
                "You divided the products by n − k. The standard estimator divides both sums by n.": (
                    hl.stats.acf(x, 1, estimator="adjusted")[1]
                ),
                "That is Pearson's form. Use one mean, and the whole sum of squares.": (
                    hl.stats.acf(x, 1, estimator="pearson")[1]
                ),
                "That is the autocovariance. Divide it by the variance.": hl.stats.autocovariance(x, 1)[1],
            },
        ),
        upper=Number(
            hl.stats.correlogram(x, 1).upper[1],
            slips={"That is the form for long records. Use Anderson's formula.": 1.96 / np.sqrt(8)},
            hint="Use Anderson's formula in full, with n = 8 and k = 1.",
        ),
    )


@exercise("05.2")
def record_with_gaps():
    x = hl.models.ARMA([0.7], mean=5).simulate(60, seed=1)
    gappy = np.where(np.isin(np.arange(60), [4, 17, 18, 19, 40, 51]), np.nan, x)
    return Function(
        lambda x, k: hl.stats.acf(x, k)[k],
        [(x, 1), (gappy, 1), (gappy, 3)],
        slips={
            "Dropping the gaps pairs the wrong values. Leave them in place.": lambda x, k: hl.stats.acf(
                x[~np.isnan(x)], k
            )[k],
            "Divide the sum of products by the sum of squares, not one mean by the other.": lambda x, k: (
                hl.stats.acf(x, k, estimator="adjusted")[k]
            ),
        },
    )


@exercise("05.3")
def river_fed_by_springs():
    logs = np.log(hl.aggregate(hl.load("silver_river"), "month"))
    result = hl.stats.correlogram(hl.models.Seasons.fit(logs).remove(logs), 60)
    lag = int((result.acf < 0.5).idxmax())
    return Parts(
        lag=Number(
            lag,
            slips={"That is the last lag above 0.5. Give the first one below it.": lag - 1},
            hint="Take logarithms of the monthly means, and remove the seasons.",
        ),
        partial=Number(
            result.pacf[2],
            rtol=0.04,
            slips={"That is the plain autocorrelation. Use the partial one.": result.acf[2]},
            hint="Use hl.stats.pacf on the standardised logarithms.",
        ),
    )


@exercise("05.4")
def nine_year_echo():
    annual = hl.aggregate(hl.load("flat_brook"), "year")
    band = hl.stats.correlogram(annual, 20)
    noise = np.random.default_rng(0).normal(size=(len(annual), 20_000))
    d = noise - noise.mean(axis=0)
    r = np.column_stack([(d[k:] * d[:-k]).sum(axis=0) / (d**2).sum(axis=0) for k in range(1, 21)])
    outside = (r < band.lower.to_numpy()) | (r > band.upper.to_numpy())
    share = outside.any(axis=1).mean()
    return Parts(
        share=Number(
            share,
            atol=0.055,
            slips={
                "That is the share of lags. Count the records that have any outside.": outside.mean(),
                "That takes the lags for twenty separate tries at exactly 5 %. Simulate.": 1 - 0.95**20,
                "Give a share from 0 to 1, not a percentage.": 100 * share,
            },
            hint="Use at least 1,000 records of 80 values, and 20 lags.",
        ),
        p=Number(
            hl.stats.ljung_box(annual, 20).p_value,
            atol=0.005,
            slips={"That is Box and Pierce's test.": hl.stats.box_pierce(annual, 20).p_value},
            hint="Give ljung_box the annual flows and 20 lags, and read its .p_value.",
        ),
        flaw=Choice(
            "b",
            slips={
                "A sample's correlations fall on both sides of zero.": "a",
                "Lag 9 is well within a quarter of the record.": "c",
            },
        ),
    )
