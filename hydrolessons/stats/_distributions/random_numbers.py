"""The classical random-number generators, to learn from and to break. For real work use NumPy's."""

import numpy as np

from ...records import InputError
from ...records._internal import Values, as_sample, check_count, check_number, to_floats
from .distributions import shaped_like
from .standard_forms import Numbers


def _check_digits(digits: int) -> int:
    if (count := check_count(digits, "digits", 2, 14)) % 2:
        raise InputError(f"digits must be even, so that a product has a middle, but it is {digits}.")
    return count


def _middle(product: int, digits: int) -> int:
    return product // 10 ** (digits // 2) % 10**digits


def mid_square(size: int, seed: int, *, digits: int = 4) -> np.ndarray:
    """Whole numbers, each the middle digits of the square of the last: 4538² = 20 5934 44 gives 5934.

    Divide by 10**digits for uniform numbers. It soon falls into a short cycle, or sticks at zero.
    """
    digits = _check_digits(digits)
    numbers = [check_count(seed, "seed", 0, 10**digits - 1)]
    for _ in range(check_count(size, "size")):
        numbers.append(_middle(numbers[-1] ** 2, digits))
    return np.array(numbers[1:])


def mid_product(size: int, seeds: tuple[int, int], *, digits: int = 4) -> np.ndarray:
    """Whole numbers, each the middle digits of the product of the last two. It too can stick at zero."""
    digits = _check_digits(digits)
    if np.shape(seeds) != (2,):
        raise InputError(f"seeds must be two whole numbers, such as (6723, 4591), but it is {seeds!r}.")
    numbers = [check_count(seed, "Each seed", 0, 10**digits - 1) for seed in seeds]
    for _ in range(check_count(size, "size")):
        numbers.append(_middle(numbers[-1] * numbers[-2], digits))
    return np.array(numbers[2:])


def congruential(size: int, seed: int, *, multiplier: int, increment: int, modulus: int) -> np.ndarray:
    """Whole numbers u ← (multiplier · u + increment) mod modulus. Divide by the modulus for uniform ones.

    With a modulus that is a power of 2, every number comes once in a cycle if the increment is odd and the
    multiplier mod 4 is 1. With a power of 10, the increment must be divisible by neither 2 nor 5, and the
    multiplier mod 20 be 1. A full cycle is not enough: 65539, 0, 2³¹ puts all its triples on 15 planes.
    """
    modulus = check_count(modulus, "modulus", 2, 2**63)
    multiplier, increment = check_count(multiplier, "multiplier"), check_count(increment, "increment", 0)
    numbers = [check_count(seed, "seed", 0, modulus - 1)]
    for _ in range(check_count(size, "size")):
        numbers.append((multiplier * numbers[-1] + increment) % modulus)
    return np.array(numbers[1:])


def cycle_length(numbers: Values) -> int | None:
    """The length of the cycle in which a generator's output ends, or None if it has not yet repeated.

    It is the distance back to where the last two numbers came before, since two numbers fix the future
    of each generator here.
    """
    as_sample(numbers, 3, varying=False)
    values = np.ravel(numbers)  # not as floats, which would round large whole numbers
    earlier = np.flatnonzero((values[:-2] == values[-2]) & (values[1:-1] == values[-1]))
    return int(len(values) - 2 - earlier[-1]) if len(earlier) else None


def _in_groups(uniform: Values, size: int) -> np.ndarray:
    u = to_floats(uniform)
    if not ((u >= 0) & (u <= 1)).all():
        raise InputError(
            "Uniform numbers lie from 0 to 1, without gaps. Divide whole numbers by the modulus."
        )
    if u.ndim != 1 or not len(u) or len(u) % size:
        raise InputError(
            f"Give a flat list whose length is a multiple of {size}, not one of shape {u.shape}."
        )
    return u.reshape(-1, size)


def sum_of_uniforms(uniform: Values, *, terms: int = 12) -> np.ndarray:
    """One nearly normal number from each m uniform ones: z = (Σu − m/2) / √(m/12).

    The tails are too thin, and end at ±√(3m).
    """
    m = check_count(terms, "terms")
    return (_in_groups(uniform, m).sum(axis=1) - m / 2) / np.sqrt(m / 12)


def box_muller(uniform: Values) -> np.ndarray:
    """Two independent, exactly normal numbers from each pair: √(−2 ln u₁) times cos 2πu₂ and sin 2πu₂."""
    first, second = _in_groups(uniform, 2).T
    if (first == 0).any():
        raise InputError("A uniform number is 0, which has no logarithm. Use (numbers + 0.5) / modulus.")
    radius, angle = np.sqrt(-2 * np.log(first)), 2 * np.pi * second
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)]).ravel()


def wilson_hilferty(normal: Values, skew: float) -> Numbers:
    """Standard normal numbers z made nearly Pearson III, with mean 0, sd 1 and the skew γ.

    K = (2/γ) [(1 + γz/6 − γ²/36)³ − 1]. It is good for a skew within ±1 and poor beyond ±2;
    ``Distribution("pearson3", …).sample`` is exact. See *Statistical techniques for data analysis*, 4.10.2.
    """
    k = check_number(skew, "skew") / 6
    w = to_floats(normal) - k
    return shaped_like(normal, w + k * w**2 + k**2 * w**3 / 3)  # the cube multiplied out, so γ may be 0
