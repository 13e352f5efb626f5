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
def memory_of_years():
    return Parts(
        rho=Number(
            hl.models.ARMA(theta=[1, 1, 1, 1]).acf(1)[1],
            atol=0.01,
            slips={"The years are independent, but neighbouring averages overlap.": 0.0},
            hint="How many of its five years does one average share with the next?",
        ),
        flaw=Choice(
            "b",
            slips={
                "Compare the consultant's figure with yours, for years that have no memory.": "a",
                "Eighty years fix a lag-one correlation to about ±0.2.": "c",
            },
        ),
    )
