"""Checks of the caller's arguments. Each error names the argument and its allowed range."""

import math
from decimal import Decimal
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

# A boundary value typed in decimal, such as p + epsilon = 1, misses the boundary by a few ulps.
ROUNDING = 4 * np.finfo(float).eps.item()
# Below this share of the total, a weight's products with rates lose digits to underflow.
SMALLEST_SHARE = 1e-290


def real_number(name: str, value: object, allowed: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or not math.isfinite(value):
        raise ValueError(f"{name} must be a number {allowed}, got {value!r}")
    return float(value)


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    if not isinstance(value, bool) and isinstance(value, Integral):
        number = int(value)
        if number >= least and (most is None or number <= most):
            return number
    allowed = f"of at least {least}" if most is None else f"in [{least}, {most}]"
    raise ValueError(f"{name} must be an integer {allowed}, got {value!r}")


def real_vector(name: str, values: ArrayLike) -> Floats:
    problem = f"{name} must be a non-empty, one-dimensional sequence of real numbers"
    if np.ma.is_masked(values):
        raise ValueError(f"{problem}, without masked entries")
    try:
        given = np.asarray(values)
        vector = given.astype(float) if given.dtype.kind in "iufO" else None
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{problem}: {error}") from None
    if vector is None or vector.ndim != 1 or vector.size == 0:
        raise ValueError(f"{problem}, got shape {given.shape} and type {given.dtype}")
    return vector


def positive_weights(weights: ArrayLike) -> Floats:
    """The weights times a power of two, which keeps their ratios exact and their sum finite."""
    vector = real_vector("weights", weights)
    valid = np.isfinite(vector) & (vector > 0)
    if not valid.all():
        site = int(np.argmin(valid))
        raise ValueError(f"weights must be positive and finite, but weights[{site}] is {vector[site]}")
    scaled = np.ldexp(vector, -math.frexp(vector.max())[1])
    if scaled.min() < SMALLEST_SHARE * scaled.sum():
        site = int(np.argmin(vector))
        raise ValueError(
            f"weights must each be at least {SMALLEST_SHARE:g} of their sum for double precision to hold "
            f"them, but weights[{site}] is {vector[site]:g} and the largest is {vector.max():g}"
        )
    return scaled


def checked_p(p: object) -> float:
    value = real_number("p", p, "in (0, 1]")
    if not 0 < value <= 1 + ROUNDING:
        raise ValueError(f"p must be in (0, 1], got {value}")
    return min(value, 1.0)


def checked_delta(delta: object, p: float) -> float:
    allowed = f"in [-p/2, p/2] = [{-p / 2:g}, {p / 2:g}]"
    value = real_number("delta", delta, allowed)
    if abs(abs(value) - p / 2) <= ROUNDING * p / 2:
        return math.copysign(p / 2, value)
    if abs(value) > p / 2:
        raise ValueError(f"delta must be {allowed}, got {value}")
    return value


def checked_epsilon(epsilon: object, p: float) -> float:
    allowed = f"in [0, 1 - p] = [0, {1 - p:.15g}], so that p + epsilon <= 1"
    value = real_number("epsilon", epsilon, allowed)
    if value < 0 or p + value > 1 + ROUNDING:
        raise ValueError(f"epsilon must be {allowed}, got {value}")
    return value
