"""Odd–even reduction of 1 − side × P − z: each round eliminates every other site, for many z at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from liftedchains._solvers.ladder import Array, Ladder, outflow, pivots, reverse

# A row sum is given up for a difference once its terms are this much larger than the difference's.
CANCELLATION = 16


class Flows(NamedTuple):
    """What is left of a ladder, as [..., z, site]."""

    up: Array
    flip: Array
    killing: Array  # the row sums of the matrix
    leaving: Array  # killing plus the flows up and down

    @classmethod
    def of(cls, ladder: Ladder, side: int, z: Array) -> "Flows":
        up, killing = ladder.blocks_up()[:, :, None], (ladder.leak(side) - z[:, None]) * ladder.mass
        return cls.by_row_sums(up, ladder.flip[:, None], np.broadcast_to(killing, (2, *killing.shape)))

    @classmethod
    def by_row_sums(cls, up: Array, flip: Array, killing: Array) -> "Flows":
        return cls(up, flip, killing, _moving(up) + killing)

    def row_sums_cancel(self) -> bool:
        """Whether `by_row_sums` would lose digits at some site, on average over z."""
        terms = _moving(abs(self.up)) + abs(self.killing)
        return bool((terms.sum(axis=1) > 4 * CANCELLATION * abs(self.leaving).sum(axis=1)).any())

    @property
    def sites(self) -> int:
        return self.up.shape[-1]


class Round:
    """The elimination of the odd sites, whose 2 × 2 blocks have the inverse (factor) (1, 0; lower, 1)."""

    def __init__(self, flows: Flows) -> None:
        self._flows = flows
        self._first, self._second = pivots(flows.flip, flows.leaving)
        first, second = 1 / self._first[:, 1::2], 1 / self._second[:, 1::2]
        upper, self._lower = flows.flip[..., 1::2] * first
        self._factor = np.array([[first, upper * second], [np.zeros_like(first), second]])
        # One copy after the other is the stable order, unless the first pivot is small: then both at once.
        if (at_once := abs(upper * self._lower) > 4).any():
            self._factor[0, 0] = np.where(at_once, second, first)
            self._factor[1, 0] = np.where(at_once, self._lower * second, 0)
            self._lower = np.where(at_once, 0, self._lower)
        into, onward = flows.up[..., :-1:2], flows.up[..., 1::2]
        self._from_below, self._from_above = self._entering(into), self._entering(reverse(onward))
        self._to_below, self._to_above = self._forward(reverse(into)), self._forward(onward)

    def pivots(self) -> Array:
        return np.hstack([self._first[:, 1::2], self._second[:, 1::2]])

    def couplings(self) -> Array:
        """The flow across each bond, relative to the pivots at its ends and mapped into the unit disc."""
        across, size = self._flows.up[..., :-1].sum(axis=(0, 1)), np.sqrt(abs(self._second))
        return across * (1 / (abs(across) + size[:, :-1] * size[:, 1:]))

    def remaining(self) -> Flows:
        flows = self._flows
        killing = self._handed_on(flows.killing)
        up = np.zeros((2, *killing.shape), killing.dtype)
        up[..., : flows.sites // 2] = _through(self._from_below[:, :, None], self._to_above[:, None])
        flip = flows.flip[..., ::2] + self._returning(slice(None, None, -1))
        moving, before = _moving(up), flows.leaving[..., ::2]
        leaving = moving + killing
        # The row sum keeps the digits of a small z. But on a steep slope of π its terms grow without bound.
        terms = _moving(abs(up)) + abs(killing) + abs(flows.killing[..., ::2])
        if (cancels := terms > CANCELLATION * (abs(before) + abs(leaving))).any():
            returning = self._returning(slice(None)) + self._returning(slice(None, None, -1))
            leaving = np.where(cancels, before - returning, leaving)
            killing = np.where(cancels, leaving - moving, killing)
        return Flows(up, flip, killing, leaving)

    def solve(self, source: Array, solve_remaining: Callable[[Array], Array]) -> Array:
        even = solve_remaining(self._handed_on(source))
        odd = self._forward(source[..., 1::2])
        inner = even.shape[-1] - 1
        odd += (self._to_below * even[..., : odd.shape[-1]]).sum(axis=1)
        odd[..., :inner] += (self._to_above[..., :inner] * even[..., 1:]).sum(axis=1)
        solution = np.empty(source.shape, odd.dtype)
        solution[..., ::2], solution[..., 1::2] = even, [_through(row, odd) for row in self._factor]
        return solution

    def _entering(self, block: Array) -> Array:
        """The multipliers of the elimination, as [copy of the odd site, copy of its neighbour]."""
        return _through(self._factor[:, :, None], block.swapaxes(0, 1))

    def _forward(self, rows: Array) -> Array:
        """The rows of an odd site, once its first copy is eliminated from the second."""
        second = rows[1] + self._lower * rows[0]
        both = np.empty((2, *second.shape), second.dtype)
        both[0], both[1] = rows[0], second
        return both

    def _returning(self, copies: slice) -> Array:
        """The flow that comes back to an even site from its neighbours, in the same copy or the other."""
        below = _through(self._from_below, self._to_below[:, copies])
        return self._gathered(below, _through(self._from_above, self._to_above[:, copies]))

    def _handed_on(self, column: Array) -> Array:
        odd = self._forward(column[..., 1::2])
        return column[..., ::2] + self._gathered(
            _through(self._from_below, odd), _through(self._from_above, odd)
        )

    def _gathered(self, to_below: Array, to_above: Array) -> Array:
        evens = (self._flows.sites + 1) // 2
        if evens > to_below.shape[-1]:
            to_below = np.concatenate([to_below, np.zeros_like(to_below[..., :1])], axis=-1)
        to_below[..., 1:] += to_above[..., : evens - 1]
        return to_below


def solver(flows: Flows) -> Callable[[Array], Array]:
    """The map from b to the solution of (matrix) x = b, both as [copy, z, site]."""
    if flows.sites > 1:
        step = Round(flows)
        solve_remaining = solver(step.remaining())
        return lambda source: step.solve(source, solve_remaining)
    first, second = pivots(flows.flip, flows.leaving)
    return lambda source: (source + flows.flip / first * source[::-1]) / second


def _through(multipliers: Array, rows: Array) -> Array:
    total = multipliers[0] * rows[0]
    total += multipliers[1] * rows[1]
    return total


def _moving(up: Array) -> Array:
    total = outflow(up)
    total[..., 1:] += outflow(reverse(up[..., :-1]))
    return total
