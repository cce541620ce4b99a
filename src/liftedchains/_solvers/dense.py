"""Results that need a dense matrix, and so have a size limit."""

import math
from collections import deque

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

from liftedchains._arguments import Floats, real_number
from liftedchains._chains import Chain, checked_chain

MOST_STATES = 4096
MOST_STATES_TO_MIX = 2048
# Rounding in the powers of P stays below this distance, so that an exact tie counts as mixed.
TIE = 1e-13
SMALLEST_THRESHOLD = 1e-6
# The bisection keeps this many powers of P in memory, and so finds this many leading bits of the time.
BITS = 32


def spectrum(chain: Chain) -> NDArray[np.float64] | NDArray[np.complex128]:
    """All eigenvalues of P by decreasing modulus: real for a path chain, complex for a lifted one.

    Errors are absolute, about 1e-15, and 1e-8 where two eigenvalues meet. For a gap, use `spectral_gap`.
    """
    _require_small(chain, "spectrum", MOST_STATES, "spectral_gap finds the slowest eigenvalue at any size")
    if chain.is_lifted:
        values = scipy.linalg.eigvals(balanced_matrix(chain), overwrite_a=True)
    else:
        coupling = np.sqrt(chain._up[:-1, 0]) * np.sqrt(chain._down[1:, 0])
        values = scipy.linalg.eigvalsh_tridiagonal(chain._stay[:, 0], coupling)
    values = values[np.lexsort((-values.imag, -abs(values)))]
    # The eigenvalue 1 comes first even when rounding favours another one on the unit circle.
    first = np.argmin(abs(values - 1))
    return np.append(values[first], np.delete(values, first))


def balanced_matrix(chain: Chain) -> Floats:
    """√π P / √π, whose eigenvalues are well conditioned however steep the steady state is."""
    root = np.sqrt(chain.steady_state)
    return chain.matrix.toarray() * (root[:, None] / root)


def green_matrix(chain: Chain) -> Floats:
    """G = Σ_t (P^t − Π), the group inverse of 1 − P, where each row of Π is the steady state.

    >>> from liftedchains import path_chain
    >>> green_matrix(path_chain([1, 1], p=0.5)).tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    _require_small(
        chain, "green_matrix", MOST_STATES, "green_diagonal and first_passage_times work at any size"
    )
    pi = chain.steady_state
    green = _visits_before(chain, int(np.argmax(pi)))
    green -= pi @ green
    green -= np.outer(green.sum(axis=1), pi)
    return green


def _visits_before(chain: Chain, target: int) -> Floats:
    """The mean visits to j from i before `target`, by the elimination of Grassmann, Taksar and Heyman."""
    rates = chain.matrix.toarray()
    absorbed = rates[:, target].copy()
    rates[target] = rates[:, target] = 0
    absorbed[target] = 1
    visits = np.eye(len(rates))
    visits[target, target] = 0
    for state in range(len(rates)):
        near = slice(state + 1, state + 3)
        pivot = absorbed[state] + rates[state, near].sum()
        for row in (rates[state, near], visits[state], absorbed[state : state + 1]):
            row /= pivot
        rates[near, near] += np.outer(rates[near, state], rates[state, near])
        visits[near] += np.outer(rates[near, state], visits[state])
        absorbed[near] += rates[near, state] * absorbed[state]
    for state in reversed(range(len(rates))):
        near = slice(state + 1, state + 3)
        visits[state] += rates[state, near] @ visits[near]
    return visits


def mixing_time(chain: Chain, threshold: float = 0.25) -> int | float:
    """The fewest steps that bring every start within `threshold` of the steady state, in total variation.

    It is an integer, or `math.inf` if the chain is periodic and never comes that close.

    >>> from liftedchains import path_chain
    >>> mixing_time(path_chain([1, 1], p=0.25))
    3
    """
    _require_small(chain, "mixing_time", MOST_STATES_TO_MIX, "relaxation_time works at any size")
    allowed = f"in [{SMALLEST_THRESHOLD:g}, 1)"
    threshold = real_number("threshold", threshold, allowed)
    if not SMALLEST_THRESHOLD <= threshold < 1:
        raise ValueError(f"threshold must be {allowed}, got {threshold}")

    def is_mixed(power: Floats) -> bool:
        return abs(power - chain.steady_state).sum(axis=1).max() / 2 <= threshold + TIE

    if threshold + TIE < 1 - 1 / _period(chain):
        return math.inf
    if is_mixed(np.eye(chain.steady_state.size)):
        return 0
    unmixed: deque[tuple[int, Floats]] = deque(maxlen=BITS)
    steps, power = 1, chain.matrix.toarray()
    while not is_mixed(power):
        if steps.bit_length() > 1024:
            raise ValueError("the chain is too slow for double precision: its mixing time exceeds 1e308")
        unmixed.append((steps, power))
        steps, power = 2 * steps, _stochastic_product(power, power)
    if not unmixed:
        return 1
    # The distance never grows with time, so the last unmixed time is found bit by bit.
    steps, power = unmixed.pop()
    stride = steps
    while unmixed:
        stride, factor = unmixed.pop()
        if not is_mixed(later := _stochastic_product(power, factor)):
            steps, power = steps + stride, later
    return steps + stride


def _stochastic_product(left: Floats, right: Floats) -> Floats:
    """Without the normalization, each squaring would double the error in the row sums."""
    power = left @ right
    power /= power.sum(axis=1, keepdims=True)
    return power


def _period(chain: Chain) -> int:
    from scipy.sparse.csgraph import shortest_path

    distance = shortest_path(chain.matrix, unweighted=True, indices=0).astype(int)
    source, destination = chain.matrix.nonzero()
    return int(np.gcd.reduce(distance[source] + 1 - distance[destination]))


def _require_small(chain: Chain, function: str, most: int, alternative: str) -> None:
    states = checked_chain(chain).steady_state.size
    if states > most:
        raise ValueError(
            f"{function} takes at most {most} states ({most // 2} sites if lifted), but the chain has "
            f"{states}; {alternative}"
        )
