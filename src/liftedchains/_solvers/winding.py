"""Counts of eigenvalues by the argument principle.

The phase of the determinant is the sum of the phases of its pivots. A step along a contour is accepted
only if every pivot and every coupling changes little, so whole turns cannot slip between two samples.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from liftedchains._solvers.determinant import FEW_SITES, Determinant, Sample
from liftedchains._solvers.ladder import Array
from liftedchains._solvers.modes import Mode, on_circle

# A pivot may change by this share of the sum of its two values: a factor of 3, or a turn of 53 degrees.
LARGEST_CHANGE = 0.5
# Rounding blurs the position of a zero by about this share of |z|.
RESOLUTION = 16 * np.finfo(float).eps
MANY_PANELS = 64
MOST_ROUNDS = 60


class UnresolvedError(Exception):
    """An eigenvalue lies on the contour to within rounding."""


class Track(NamedTuple):
    turn: float  # of the determinant's phase along the contour
    # Where the phase turns fastest backwards and forwards, as (speed, z): eigenvalues are near there.
    backwards: tuple[float, complex]
    forwards: tuple[float, complex]

    def then(self, other: "Track") -> "Track":
        backwards = min(self.backwards, other.backwards, key=lambda spot: spot[0])
        forwards = max(self.forwards, other.forwards, key=lambda spot: spot[0])
        return Track(self.turn + other.turn, backwards, forwards)


NO_TRACK = Track(0.0, (np.inf, 0j), (-np.inf, 0j))


class Census(NamedTuple):
    slower: int  # eigenvalues, other than 1, outside the circle
    leads: list[Mode]  # points of the circle near which eigenvalues lie


def count_near(determinant: Determinant, z: complex, radius: float) -> int:
    """The number of eigenvalues within `radius` of z."""
    knots = np.linspace(0, 2 * np.pi, 9)
    track = _follow(determinant, lambda angle: z + radius * np.exp(1j * angle), knots, precision=0)
    return round(track.turn / (2 * np.pi))


def exit_angle(gap: float, least_stay: float) -> float:
    """An angle beyond which the circle |λ| = 1 − gap is outside the Gershgorin disc; at most π/2."""
    centre, radius = least_stay, 1 - gap
    if not centre * radius > 0:
        return np.pi / 2
    squared_sine = gap * (2 - 2 * centre - gap) / (4 * radius * centre)
    return min(np.pi / 2, 1.05 * 2 * np.arcsin(np.sqrt(np.clip(squared_sine, gap**2, 1))) + gap)


def census(sides: dict[int, Determinant], gap: float, least_stay: float, known: Mode) -> Census:
    """Count the eigenvalues with |λ| > 1 − gap. The samples start out dense near the mode `known`."""
    end = exit_angle(gap, least_stay)
    turn, leads = 0.0, []
    for side in (1, -1) if end == np.pi / 2 else (1,):
        knots = [np.linspace(0, end, 5), _graded(gap, end)]
        if side == known.side:
            offsets = _graded(abs(known.gap - gap), end)
            knots += [known.angle + offsets, known.angle - offsets]
        track = _follow(
            sides[side],
            lambda angle: on_circle(gap, angle),
            np.unique(np.concatenate(knots).clip(0, end)),
            precision=zoom_precision(gap, end),
            near_zero=side > 0,
        )
        turn += track.turn
        leads += [Mode(side, track.backwards[1]), Mode(side, track.forwards[1])]
    factors = 2 * sum(sides[side].sites for side in sides) if end == np.pi / 2 else 0
    if factors:
        phase = factors * np.pi / 2
    else:
        # From here on the matrix is diagonally dominant: each pivot stays within 90° of λ − centre.
        z = on_circle(gap, np.array([end]))
        heading = 1 - z - least_stay
        phase = (np.angle(heading) + np.angle(sides[1].pivots(z) / heading)).sum()
    return Census(round((phase - turn) / np.pi) - 1, leads)


def zoom_precision(gap: float, reach: float) -> float:
    """The relative error in the flows that moves an eigenvalue at |z| = `reach` by 1e-9 of the gap."""
    return float(np.clip(1e-9 * gap / reach, RESOLUTION, 1e-13))


def _graded(least: float, most: float) -> Array:
    least = max(least, 1e-307)
    return np.exp(np.arange(np.log(least), np.log(most), np.log(3)))


def _follow(
    determinant: Determinant,
    path: Callable[[Array], Array],
    knots: Array,
    precision: float,
    near_zero: bool = False,
) -> Track:
    """Follow the phase along `path`. A panel between two knots is two steps, lest a double zero hide."""
    track, starts, ends = NO_TRACK, knots[:-1], knots[1:]
    for _ in range(MOST_ROUNDS):
        points, index = np.unique([starts, (starts + ends) / 2, ends], return_inverse=True)
        first, middle, last = index.reshape(3, -1)
        z = path(points)
        turns, smooth = _steps(determinant, z)
        done = smooth[first] & smooth[np.minimum(middle, points.size - 2)] | (first == last)
        turns = np.append(0, np.cumsum(np.where(smooth, turns, 0)))
        track = track.then(
            _summary((turns[last] - turns[first])[done], (ends - starts)[done], z[middle[done]])
        )
        if done.all():
            return track
        if (abs(z[last] - z[first]) <= RESOLUTION * abs(z[middle]))[~done].any():
            break
        thirds = np.linspace(starts[~done], ends[~done], 4, axis=1)
        starts, ends = thirds[:, :-1].ravel(), thirds[:, 1:].ravel()
        if starts.size > 1000 + 20 * determinant.sites:
            break
        if precision and starts.size > MANY_PANELS and determinant.sites > 4 * FEW_SITES:
            return _follow_in_parts(determinant, path, np.union1d(knots, thirds), precision, near_zero)
        knots = np.union1d(knots, thirds)
    raise UnresolvedError


def _follow_in_parts(
    determinant: Determinant, path: Callable[[Array], Array], knots: Array, precision: float, near_zero: bool
) -> Track:
    """Zoom in on each quarter of a busy path, which makes a row of n eigenvalues cost n log n."""
    track, cuts = NO_TRACK, np.linspace(0, knots.size - 1, 5).astype(int)
    for start, stop in pairwise(cuts):
        z = path(knots[[start, stop]])
        centre, radius = z.mean(), 0.51 * abs(z[1] - z[0])
        zoomed = determinant
        if near_zero or radius < abs(centre) / 2:
            zoomed = determinant.zoomed(centre, radius, precision)
        part = _follow(zoomed, path, knots[start : stop + 1], precision, near_zero)
        if hidden := 2 * (determinant.sites - zoomed.sites):
            before, after = determinant.pivots(z)[:, :hidden]
            part = part._replace(turn=part.turn + np.angle(after / before).sum())
        track = track.then(part)
    return track


def _steps(determinant: Determinant, z: Array) -> tuple[Array, Array]:
    """For each step between consecutive z: the turn of the phase, and whether the step is small enough."""
    turns, smooth, previous = [], [], None
    for sample in determinant.samples(z):
        if previous is not None:
            sample = Sample(*(np.vstack([old[-1:], new]) for old, new in zip(previous, sample, strict=True)))
        ratio, previous = sample.pivots[1:] / sample.pivots[:-1], sample
        turns.append(np.angle(ratio).sum(axis=1))
        smooth.append(
            (abs(ratio - 1) < LARGEST_CHANGE * abs(ratio + 1)).all(axis=1)
            & (abs(np.diff(sample.couplings, axis=0)) < LARGEST_CHANGE).all(axis=1)
        )
    return np.concatenate(turns), np.concatenate(smooth)


def _summary(turns: Array, widths: Array, z: Array) -> Track:
    if not turns.size:
        return NO_TRACK
    speed = turns / widths
    backwards, forwards = np.argmin(speed), np.argmax(speed)
    return Track(turns.sum(), (speed[backwards], z[backwards]), (speed[forwards], z[forwards]))
