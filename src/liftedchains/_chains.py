"""The Metropolis chain on the path graph, and its lifting to the ladder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from liftedchains._arguments import (
    ROUNDING,
    Floats,
    checked_delta,
    checked_epsilon,
    checked_p,
    positive_weights,
    real_vector,
)

LAZINESS_RULES = ("uniform", "local", "skew")
# Below this, the probability of a move is about to underflow.
SMALLEST_MOVE = 1e-300


@dataclass(frozen=True, eq=False, repr=False)
class Chain:
    """An irreducible chain, as made by `path_chain` or `lifted_chain`.

    On the path, state k is site k. On the lifted path, state 2k is (site k, +) and 2k + 1 is (site k, −).
    """

    steady_state: Floats
    # Probabilities by [site, copy], with one copy on the path and two on the lifted path. Solvers read
    # these and not the matrix, whose diagonal 1 − Ω has lost the digits of a small Ω.
    _up: Floats
    _down: Floats
    _flip: Floats
    _stay: Floats

    def __post_init__(self) -> None:
        for array in (self.steady_state, self._up, self._down, self._flip, self._stay):
            array.flags.writeable = False

    def __repr__(self) -> str:
        return f"<{'lifted' if self.is_lifted else 'path'} chain on {self.sites} sites>"

    @property
    def sites(self) -> int:
        return self._up.shape[0]

    @property
    def is_lifted(self) -> bool:
        return self._up.shape[1] == 2

    @cached_property
    def matrix(self) -> scipy.sparse.csr_array:
        """The transition matrix P; each row sums to one."""
        copies = self._up.shape[1]
        bands = {0: self._stay.ravel()}
        if self.sites > 1:
            bands |= {copies: self._up[:-1].ravel(), -copies: self._down[1:].ravel()}
        if self.is_lifted:
            bands |= {1: (self._flip * [1, 0]).ravel()[:-1], -1: (self._flip * [0, 1]).ravel()[1:]}
        matrix = scipy.sparse.diags_array(list(bands.values()), offsets=list(bands), format="csr")
        matrix.eliminate_zeros()
        return matrix


def checked_chain(chain: object) -> Chain:
    if not isinstance(chain, Chain):
        raise ValueError(f"chain must come from path_chain or lifted_chain, got {type(chain).__name__}")
    return chain


def path_chain(weights: ArrayLike, p: float) -> Chain:
    """The reversible chain P[i, i ± 1] = (p/2) min(1, π[i ± 1] / π[i]), for any positive weights.

    >>> path_chain([1, 2], p=1).matrix.toarray().tolist()
    [[0.5, 0.5], [0.25, 0.75]]
    """
    weights, p = positive_weights(weights), checked_p(p)
    overlap = _overlaps(weights)
    up, down = (p / 2 * overlap / weights[:, None]).T[:, :, None]
    _require_normal_moves(up, down, p)
    stay = 1 - p + p / 2 * _rejections(weights, overlap, weights).sum(axis=1, keepdims=True)
    return Chain(weights / weights.sum(), up, down, np.zeros_like(up), stay)


def lifted_chain(
    weights: ArrayLike, p: float, delta: float, epsilon: float = 0.0, *, laziness: str | ArrayLike
) -> Chain:
    """The lifting of `path_chain` with non-reversibility δ and extra resampling ε.

    With u = min(1, π[i + 1] / π[i]) and d = min(1, π[i − 1] / π[i]), state (i, ±) moves up with probability
    (p/2 ± δ) u and down with (p/2 ∓ δ) d, stays with 1 − Ω[i], and otherwise changes copy. `laziness`
    sets Ω − ε: p for "uniform", p max(u, d) for "local", the least possible for "skew", or an array.

    >>> lifted_chain([1, 1], p=0.5, delta=0.25, laziness="uniform").matrix.toarray()[0].tolist()
    [0.5, 0.0, 0.5, 0.0]
    """
    weights, p = positive_weights(weights), checked_p(p)
    delta, epsilon = checked_delta(delta, p), checked_epsilon(epsilon, p)
    overlap = _overlaps(weights)
    proposal = np.array([p / 2 + delta, p / 2 - delta])
    acceptance = overlap / weights[:, None]
    up, down = acceptance[:, :1] * proposal, acceptance[:, 1:] * proposal[::-1]
    _require_normal_moves(up, down, p)
    if isinstance(laziness, str):
        flip, unused = _resampling_by_rule(laziness, weights, overlap, proposal, delta)
        stay = _remainder(p, epsilon) + unused
    else:
        flip, stay = _resampling_from_array(laziness, up + down, epsilon)
    flip += epsilon
    # Global balance holds and each copy is connected, so one rung is enough.
    if not flip.any():
        raise ValueError(
            "the chain is reducible: with this laziness and delta it never changes copy; "
            "choose epsilon > 0 or another laziness"
        )
    return Chain(np.repeat(weights / (2 * weights.sum()), 2), up, down, flip, np.column_stack([stay, stay]))


def _overlaps(weights: Floats) -> Floats:
    """Columns min(π[i], π[i + 1]) and min(π[i], π[i − 1]), with π = 0 beyond the ends."""
    overlap = np.zeros((weights.size, 2))
    overlap[:-1, 0] = overlap[1:, 1] = np.minimum(weights[:-1], weights[1:])
    return overlap


def _require_normal_moves(up: Floats, down: Floats, p: float) -> None:
    if any((np.maximum(move[:, 0], move[:, -1]) < SMALLEST_MOVE).any() for move in (up[:-1], down[1:])):
        raise ValueError(
            f"p is too small for these weights: p = {p:g} times the ratio of two neighbouring weights "
            f"falls below {SMALLEST_MOVE:g}"
        )


def _rejections(ceiling: Floats, overlap: Floats, weights: Floats) -> Floats:
    """Columns 1 − u and 1 − d, or the same from a lower ceiling than 1."""
    return (ceiling[:, None] - overlap) / weights[:, None]


def _resampling_by_rule(
    rule: str, weights: Floats, overlap: Floats, proposal: Floats, delta: float
) -> tuple[Floats, Floats]:
    """Γ± and p − Ω at ε = 0, from differences of the weights themselves: Ω minus the moves would cancel."""
    if rule not in LAZINESS_RULES:
        raise ValueError(f"laziness must be one of {', '.join(LAZINESS_RULES)} or an array, got {rule!r}")
    ceiling = np.maximum(overlap[:, 0], overlap[:, 1]) if rule == "local" else weights
    rejection = _rejections(ceiling, overlap, weights)
    flip = rejection[:, :1] * proposal + rejection[:, 1:] * proposal[::-1]
    if rule == "skew":
        imbalance = 2 * delta * ((overlap[:, ::-1] - overlap) / weights[:, None])
        return np.maximum(0, imbalance), np.minimum(flip[:, 0], flip[:, 1])
    return flip, proposal.sum() * ((weights - ceiling) / weights)


def _resampling_from_array(laziness: ArrayLike, moving: Floats, epsilon: float) -> tuple[Floats, Floats]:
    """Γ± at ε = 0, and 1 − Ω."""
    omega = real_vector("laziness", laziness)
    if omega.size != len(moving):
        raise ValueError(f"laziness must have one value for each of {len(moving)} sites, got {omega.size}")
    least = moving.max(axis=1)
    valid = (omega >= least * (1 - ROUNDING)) & (omega + epsilon <= 1 + ROUNDING)
    if not valid.all():
        site = int(np.argmin(valid))
        raise ValueError(
            f"laziness[{site}] must be in [{least[site]:.15g}, {1 - epsilon:.15g}] (from the skew value to "
            f"1 - epsilon), got {omega[site]}"
        )
    flip = omega[:, None] - moving
    return np.where(flip <= ROUNDING * moving, 0.0, flip), _remainder(omega, epsilon)


def _remainder(omega: Floats | float, epsilon: float) -> Floats:
    """1 − Ω − ε to every digit, but zero for 0.7 + 0.3: rounding must not hide that a chain is periodic."""
    remainder = (1 - np.maximum(omega, epsilon)) - np.minimum(omega, epsilon)
    return np.where(remainder <= ROUNDING, 0.0, remainder)
