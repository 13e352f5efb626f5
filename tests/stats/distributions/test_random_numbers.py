import numpy as np
import pytest
from scipy import stats as scipy_stats

from hydrolessons import InputError, stats


def test_the_lecture_notes_examples():
    assert stats.mid_square(2, 4538).tolist() == [5934, 2123]
    assert stats.mid_product(3, (6723, 4591)).tolist() == [8652, 7213, 4068]


def test_the_minimal_standard_generator_reaches_its_check_value():
    assert stats.congruential(10_000, 1, multiplier=16807, increment=0, modulus=2**31 - 1)[-1] == 1043618065


def test_cycle_lengths():
    assert stats.cycle_length(stats.mid_square(20, 2100)) == 4
    assert stats.cycle_length(stats.mid_square(20, 1000)) == 1
    assert stats.cycle_length(stats.congruential(300, 7, multiplier=21, increment=3, modulus=100)) == 100
    assert stats.cycle_length(stats.congruential(90, 7, multiplier=21, increment=3, modulus=100)) is None


@pytest.mark.parametrize("transform", [stats.box_muller, stats.sum_of_uniforms])
def test_uniform_numbers_become_independent_normal_ones(transform):
    z = transform(np.random.default_rng(1).random(60_000))
    assert scipy_stats.kstest(z, "norm").pvalue > 0.01
    assert abs(np.corrcoef(z[:-1] ** 2, z[1:] ** 2)[0, 1]) < 0.05


@pytest.mark.parametrize("skew", [-1, 0, 0.5, 1])
def test_wilson_hilferty_is_close_to_pearson3(skew):
    p = [0.1, 0.5, 0.9, 0.99]
    found = stats.wilson_hilferty(scipy_stats.norm.ppf(p), skew)
    assert found == pytest.approx(scipy_stats.pearson3.ppf(p, skew), abs=0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.mid_square(5, 12345), "from 0 to 9999"),
        (lambda: stats.mid_square(5, 123, digits=3), "even"),
        (lambda: stats.mid_product(5, 1234), "two whole numbers"),
        (lambda: stats.box_muller([0, 0.5]), "no logarithm"),
        (lambda: stats.box_muller([5934, 2123]), "Divide"),
        (lambda: stats.sum_of_uniforms([0.5] * 13), "multiple of 12"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
