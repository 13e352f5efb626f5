import numpy as np
import pandas as pd
import pytest

import hydrolessons as hl

pytestmark = pytest.mark.filterwarnings("ignore::hydrolessons.HydroWarning")


def annual(seed):
    return pd.Series(100 + 10 * hl.models.ARMA([0.57]).simulate(30, seed=seed), range(1991, 2021))


@pytest.mark.parametrize("model", [None, "thomas_fiering"])
def test_a_short_records_bias_is_taken_out_and_not_applied_twice(model):
    """By Kendall's formula, thirty years of a river with ρ = 0.57 give r₁ = 0.48 on average."""
    record = annual(3)
    plain = hl.fit(record, model).generate(50_000, seed=1)[1].autocorr()
    fitted = hl.fit(record, model, uncertainty=30)

    memories = fitted.generate(3000, 200, seed=1).apply(pd.Series.autocorr)
    assert memories.mean() - plain == pytest.approx(0.57 - 0.48, abs=0.03)
    assert memories.std() == pytest.approx(np.sqrt((1 - 0.57**2) / 30), rel=0.35)
    assert fitted.generate(30, 500, seed=1).std().median() == pytest.approx(record.std(), rel=0.15)


def test_the_refits_take_a_seed():
    def traces(**seed):
        return hl.fit(annual(3), "thomas_fiering", uncertainty=3, **seed).generate(5, 3, seed=1)

    assert traces().equals(traces(seed=0)) and traces(seed=5).equals(traces(seed=5))
    assert not traces().equals(traces(seed=5))
