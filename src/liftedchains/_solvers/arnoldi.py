"""Candidates for the slowest eigenvalue, by shift-invert Arnoldi iteration."""

from collections.abc import Callable

import numpy as np

from liftedchains._solvers.ladder import TOTAL, Array, Ladder, Substitution, sweep
from liftedchains._solvers.modes import Mode, gap_of
from liftedchains._solvers.reduction import Flows, solver

STEPS = 16
# As a share of |z|. The determinant supplies the remaining digits.
CONVERGED = 1e-7
MOST_SHIFTS = 8
EPS = np.finfo(float).eps


def slowest_near(ladder: Ladder, side: int, shift: complex) -> Mode | None:
    """The slowest eigenvalue that shows from `shift`. At the edge of a dense band the shift closes in."""
    found = None
    for _ in range(MOST_SHIFTS):
        z, error = _ritz_values(ladder, side, shift)
        if not z.size:
            break
        best = np.argmin(gap_of(z) + 2 * error)
        found = Mode.near_its_end(side, complex(z[best]))
        if error[best] <= CONVERGED * abs(found.z):
            break
        outward = -np.exp(1j * found.angle) if found.z.imag else -1
        side, shift = found.side, found.z + outward * max(error[best], CONVERGED * abs(found.z))
    return found


def _ritz_values(ladder: Ladder, side: int, shift: complex) -> tuple[Array, Array]:
    """Estimates of the z nearest to `shift`, with their errors. The eigenvalue λ = 1 is projected out."""
    states = 2 * ladder.mass.size
    steps = min(STEPS, states - 1)
    shift = shift if shift.imag else shift.real
    is_m_matrix = not shift.imag and shift.real <= ladder.leak(side).min()
    solve = (_banded_resolvent if is_m_matrix else _resolvent)(ladder, side, shift)
    basis = np.empty((steps + 2, states), complex if shift.imag else float)
    basis[0] = np.repeat(np.sqrt(ladder.mass / TOTAL), 2)
    if side < 0:
        basis[0, 1::4] *= -1
        basis[0, 2::4] *= -1
    _extend(basis, 1, np.random.default_rng(0).random(states).astype(basis.dtype) - 0.5)
    hessenberg = np.zeros((steps + 1, steps), basis.dtype)
    for step in range(steps):
        column = hessenberg[: step + 2, step] = _extend(basis, step + 2, solve(basis[step + 1]))[1:]
        if not np.isfinite(column).all():
            return np.empty(0), np.empty(0)
        if abs(column[-1]) <= EPS * abs(column).max():
            break
    size = abs(hessenberg).max()
    values, vectors = np.linalg.eig(hessenberg[: step + 1, : step + 1] / size)
    uncertainty = (abs(hessenberg[step + 1, step] / size * vectors[-1]) + 10 * EPS) / abs(values)
    distance = 1 / size / values
    # Eigenvalues at the other end of the spectrum have lost their digits here.
    useful = ((uncertainty < 0.1) | (abs(values) == abs(values).max())) & ((shift + distance).real < 1.5)
    return shift + distance[useful], (abs(distance) * uncertainty)[useful]


def _extend(basis: Array, count: int, vector: Array) -> Array:
    """Orthogonalize `vector` against `basis[:count]`, store it next, and return its coordinates."""
    known, coordinates = basis[:count], np.zeros(count + 1, basis.dtype)
    scale = abs(vector).max()
    vector /= scale
    for _ in range(2):
        overlap = (known @ vector.conj()).conj()
        vector -= overlap @ known
        coordinates[:count] += overlap
    coordinates[count] = np.linalg.norm(vector)
    np.divide(vector, coordinates[count], out=basis[count])
    return scale * coordinates


def _resolvent(ladder: Ladder, side: int, shift: complex) -> Callable[[Array], Array]:
    """x ↦ (1 − side × P − shift)⁻¹ x, balanced by √π."""
    solve, root = solver(Flows.of(ladder, side, np.array([shift]))), np.sqrt(ladder.mass)
    return lambda vector: (root * solve(root * vector.reshape(-1, 1, 2).T)).T.ravel()


def _banded_resolvent(ladder: Ladder, side: int, shift: complex) -> Callable[[Array], Array]:
    """The same, faster, where no rate is negative. Of the factors L D U, L is U reversed in time."""
    inverse = sweep(ladder, ladder.leak(side) - shift).inverse
    root = np.sqrt(ladder.mass)
    upper = Substitution(inverse[..., :-1] * (ladder.up[:, :-1] * (root[:-1] / root[1:])))
    diagonal, crossed = (inverse[0, 0] * ladder.mass, inverse[[0, 1], [1, 0]] * ladder.mass)

    def solve(vector: Array) -> Array:
        work = np.empty_like(vector)
        work[::2], work[1::2] = vector[1::2], vector[::2]
        minus, plus = upper.solve(work, transposed=True).reshape(-1, 2).T
        work[::2], work[1::2] = diagonal * plus + crossed[0] * minus, crossed[1] * plus + diagonal * minus
        return upper.solve(work)

    return solve
