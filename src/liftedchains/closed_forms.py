"""The closed forms of Robichon, Monthus and Krauth, arXiv:2609.05183.

`sites` is always the number of sites of the chain: the original's M for the wedge, and its N = 2M for
the square wave and the V-shape. Lifted chains have the original's laziness for their shape.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import digamma

from liftedchains._arguments import Floats, checked_delta, checked_epsilon, checked_p, whole_number

__all__ = [
    "flat_critical_delta",
    "flat_lifted_kemeny",
    "flat_lifted_spectrum",
    "flat_path_kemeny",
    "flat_path_spectrum",
    "square_lifted_kemeny",
    "square_path_kemeny",
    "square_path_spectrum",
    "v_lifted_kemeny",
    "v_path_kemeny",
    "wedge_lifted_crossing",
    "wedge_lifted_kemeny",
    "wedge_path_crossing",
    "wedge_path_kemeny",
]


def flat_path_spectrum(sites: int, p: float) -> Floats:
    """λ(h) = 1 − p + p cos(πh/N) for h = 0, ..., N − 1."""
    n, p = _size(sites), checked_p(p)
    return 1 - p + p * np.cos(np.pi * np.arange(n) / n)


def flat_lifted_spectrum(sites: int, p: float, delta: float, epsilon: float = 0.0) -> NDArray[np.complex128]:
    """In order: 1, then λ₊(h) and λ₋(h) for each h = 1, ..., N − 1, then 1 − 2(p + ε)."""
    n, p = _size(sites), checked_p(p)
    delta, epsilon = checked_delta(delta, p), checked_epsilon(epsilon, p)
    theta = np.pi * np.arange(1, n) / n
    centre = 1 - p - epsilon + p * np.cos(theta)
    root = np.sqrt(epsilon**2 - (2 * delta * np.sin(theta)) ** 2 + 0j)
    pairs = np.column_stack([centre + root, centre - root]).ravel()
    return np.concatenate([[1], pairs, [1 - 2 * (p + epsilon)]])


def flat_critical_delta(sites: int, epsilon: float) -> float:
    """The δ at which λ₊(1) meets λ₋(1). A chain reaches it only if it is at most p/2."""
    n = whole_number("sites", sites, least=2)
    return checked_epsilon(epsilon, 0) / (2 * math.sin(math.pi / n))


def square_path_spectrum(sites: int, p: float) -> Floats:
    """In order: 1, then λ₊(k) and λ₋(k) for each k = 1, ..., N/2 − 1, then 1 − 3p/4."""
    m, p = _half(sites), checked_p(p)
    root = np.sqrt(1 + 8 * np.cos(np.pi * np.arange(1, m) / (2 * m)) ** 2)
    pairs = np.column_stack([4 - 3 * p + p * root, 4 - 3 * p - p * root]).ravel() / 4
    return np.concatenate([[1], pairs, [1 - 3 * p / 4]])


def flat_path_kemeny(sites: int, p: float) -> float:
    """Kemeny time of the flat path."""
    return (_size(sites) ** 2 - 1) / (3 * checked_p(p))


def flat_lifted_kemeny(sites: int, p: float, epsilon: float = 0.0) -> float:
    """Kemeny time of the flat lifted chain at δ = p/2."""
    n, p = _size(sites), checked_p(p)
    epsilon = checked_epsilon(epsilon, p)
    return (n - 1 / 2 + epsilon * (n**2 - 1) / (3 * p)) / (p + epsilon)


def square_path_kemeny(sites: int, p: float) -> float:
    """Kemeny time of the square wave on the path."""
    return 2 * (3 * _half(sites) ** 2 - 1) / (3 * checked_p(p))


def square_lifted_kemeny(sites: int, p: float, epsilon: float = 0.0) -> float:
    """Kemeny time of the lifted square wave at δ = p/2."""
    m, p = _half(sites), checked_p(p)
    e = checked_epsilon(epsilon, p)
    numerator = 8 * e**2 * (3 * m**2 - 1) + 6 * e * p * (3 * m**2 + 4 * m - 2) + p**2 * (18 * m - 5)
    return numerator / (6 * p * (p + e) * (p + 2 * e))


def wedge_path_kemeny(sites: int, p: float) -> float:
    """Kemeny time of the wedge on the path."""
    m = _size(sites)
    polynomial = m**2 / 4 + m / 3 - 1 / 8 - 1 / (12 * m)
    return (polynomial + (1 / 2 - 1 / (8 * m**2)) * (_odd_harmonic(m - 1) - 1)) / checked_p(p)


def wedge_lifted_kemeny(sites: int, p: float) -> float:
    """Kemeny time of the lifted wedge at δ = p/2 and ε = 0."""
    m = _size(sites)
    return (8 * m**2 - 3 * m - 2) / (6 * m * checked_p(p))


def v_path_kemeny(sites: int, p: float) -> float:
    """Kemeny time of the V-shape on the path."""
    m = _half(sites)
    polynomial = (36 * m**4 - 8 * m**3 - 18 * m**2 - 10 * m + 3) / (48 * m**2)
    return (polynomial + (m**2 - 1 / (16 * m**2)) * (_odd_harmonic(m - 1) + _odd_harmonic(m))) / checked_p(p)


def v_lifted_kemeny(sites: int, p: float) -> float:
    """Kemeny time of the lifted V-shape at δ = p/2 and ε = 0."""
    m = _half(sites)
    return m**2 / checked_p(p) + wedge_lifted_kemeny(m, p)


def wedge_path_crossing(sites: int, p: float) -> float:
    """Mean first-passage time from the first to the last site of the wedge."""
    m = _size(sites)
    return ((4 * m**2 - 1) * _odd_harmonic(m - 1) - (m**2 - 1)) / (2 * checked_p(p))


def wedge_lifted_crossing(sites: int, p: float) -> float:
    """Mean first-passage time from (first site, +) to (last site, +) of the wedge at δ = p/2 and ε = 0."""
    m = _size(sites)
    return (2 * m**2 - m - 1) / checked_p(p)


def _odd_harmonic(terms: int) -> float:
    """1 + 1/3 + ... + 1/(2 terms − 1)."""
    return float(digamma(terms + 1 / 2) - digamma(1 / 2)) / 2


def _size(sites: int) -> int:
    return whole_number("sites", sites, least=1)


def _half(sites: int) -> int:
    half, odd = divmod(whole_number("sites", sites, least=2), 2)
    if odd:
        raise ValueError(f"sites must be even for the square wave and the V-shape, got {sites}")
    return half
