import lmoments3
import numpy as np
import pandas as pd
import pytest
from lmoments3 import distr

import hydrolessons as hl
from hydrolessons import InputError, stats


def region(rng, scales):
    return pd.DataFrame(100 + np.array(scales) * rng.gumbel(size=(40, len(scales))))


def test_growth_curve_agrees_with_lmoments3():
    rain = hl.load("texas_rain_maxima")
    l1, l2, t3 = np.array([lmoments3.lmom_ratios(rain[name].dropna().to_numpy(), 3) for name in rain]).T
    ratios = [1, *np.average([l2 / l1, t3], 1, rain.count())]
    growth = distr.gev.ppf(0.99, **distr.gev.lmom_fit(lmom_ratios=ratios))
    levels = stats.index_flood(rain).return_levels(100)[100]
    assert levels.to_dict() == pytest.approx((growth * rain.mean()).to_dict(), rel=1e-5)


def test_langbein_has_the_printed_limits_and_finds_a_stranger():
    maxima = region(np.random.default_rng(1), [25, 25, 25, 25, 25, 2])
    result = stats.langbein_test(maxima)
    reduced = -np.log(-np.log(1 - 1 / result.stations.loc[0, ["lower", "upper"]]))
    assert reduced.tolist() == pytest.approx(2.25 + np.array([-6.33, 6.33]) / np.sqrt(40), abs=0.002)
    assert result.outside == [5]
    assert stats.langbein_test(hl.load("texas_rain_maxima")).outside == []


def test_homogeneity_test_holds_its_level_and_has_power():
    rng = np.random.default_rng(2)

    def rejected(scales, trials):
        tests = [
            stats.homogeneity_test(region(rng, scales), n_simulations=39, seed=rng) for _ in range(trials)
        ]
        return np.mean([test.reject for test in tests])

    assert 0.02 <= rejected([25] * 4, 200) <= 0.09
    assert rejected([12, 20, 28, 36], 20) > 0.8


def test_errors_name_the_station():
    with pytest.raises(InputError, match="'short' has 2 values"):
        stats.index_flood(pd.DataFrame({"long": pd.Series(range(1, 20)), "short": pd.Series([3, 4])}))
    with pytest.raises(InputError, match="at least 2 stations"):
        stats.index_flood(hl.load("potomac_peaks"))
