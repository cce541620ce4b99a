"""The pivots of the characteristic polynomial det(1 − side × P − z), for many z at once.

Within a small disc of z, the first rounds of odd–even reduction give flows that are polynomials in z to
rounding accuracy. `zoomed` tabulates those, after which an evaluation costs far less than N.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from liftedchains._solvers.ladder import Array, Ladder, pivots
from liftedchains._solvers.reduction import Flows, Round

# The size of one batch, in sites × values of z.
IN_CACHE = 2**14
# Below this, the cost of an evaluation is all overhead.
FEW_SITES = 16
ALL = slice(None)


class Sample(NamedTuple):
    pivots: Array  # [z, pivot]; their product is the determinant, up to a factor without zeros
    couplings: Array  # [z, bond]; they carry the phase of a travelling wave, which no pivot need show


class OverBudgetError(Exception):
    pass


@dataclass
class Budget:
    """The sites × values of z that may still be evaluated."""

    left: float

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise OverBudgetError


@dataclass(frozen=True)
class Determinant:
    sites: int
    flows: Callable[[Array, slice], Flows]  # at these z, on this window of sites
    budget: Budget

    @classmethod
    def of(cls, ladder: Ladder, side: int, budget: Budget) -> "Determinant":
        return cls(ladder.mass.size, lambda z, window: Flows.of(ladder.at(window), side, z), budget)

    def samples(self, z: Array) -> Iterator[Sample]:
        """The sample at each z, in batches."""
        self.budget.spend(z.size * self.sites)
        size = max(1, IN_CACHE // self.sites)
        for batch in np.split(z, range(size, z.size, size)):
            flows, factors, couplings = self.flows(batch, ALL), [], [np.empty((batch.size, 0))]
            while flows.sites > 1:
                step = Round(flows)
                factors.append(step.pivots())
                couplings.append(step.couplings())
                flows = step.remaining()
            yield Sample(np.hstack([*factors, *pivots(flows.flip, flows.leaving)]), np.hstack(couplings))

    def pivots(self, z: Array) -> Array:
        return np.vstack([sample.pivots for sample in self.samples(z)])

    def zoomed(self, centre: complex, radius: float, precision: float) -> "Determinant":
        """The determinant on a disc, without the first pivots if those stay away from zero there."""
        if self.sites <= 4 * FEW_SITES:
            return self
        # The first rounds cost the most, and a low degree is enough for them.
        start = self._interpolated(centre, radius, precision, terms=12) if self.sites > 2048 else self
        return start._interpolated(centre, radius, precision, terms=24)

    def _interpolated(self, centre: complex, radius: float, precision: float, terms: int) -> "Determinant":
        """Taylor series from values on the rim, for as many rounds as leave their last terms negligible."""
        # About 0, values at conjugate nodes are conjugate, so the upper half of the rim is enough.
        odd = np.arange(1, 2 * terms if centre else terms, 2)
        transform = np.exp(-1j * np.pi / terms * (np.outer(range(terms), odd) % (2 * terms))) / odd.size

        def coefficients(table: Array, orders: slice | list[int]) -> Array:
            series = transform[orders] @ table
            return series if centre else series.real

        accepted = None
        for table in self._tables(centre + radius * np.exp(1j * np.pi / terms * odd)):
            slope, *tail = abs(coefficients(table, [1, -2, -1])).swapaxes(0, 1)
            # The second term is the change that the same relative error in z would make.
            scale = abs(table).mean(axis=1) + slope * abs(centre) / radius
            scale[0] = scale[3] = scale[0] + scale[3]
            if not (np.maximum(*tail) <= precision * scale + 1e-300).all():
                break
            accepted = table
        if accepted is None:
            return self
        series = coefficients(accepted, ALL).astype(accepted.dtype)

        def flows(z: Array, window: slice) -> Flows:
            table = np.vander((z - centre) / radius, terms, increasing=True) @ series[..., window]
            return Flows.by_row_sums(table[:4].reshape(2, 2, z.size, -1), table[4:6], z[:, None] * table[6:])

        return Determinant(series.shape[-1], flows, self.budget)

    def _tables(self, z: Array) -> Iterator[Array]:
        """The flows as [entry, z, site] round after round, until a pivot might vanish within the rim `z`."""
        self.budget.spend(z.size * self.sites)
        flows = self._reduced_by_windows(z, rounds=1 if self.sites * z.size < 16 * IN_CACHE else 3)
        while flows is not None and not flows.row_sums_cancel():
            # Over z, the killing keeps its relative accuracy down to z = 0.
            yield np.concatenate([*flows.up, flows.flip, flows.killing / z[:, None]])
            flows = _reduced(flows, 1) if flows.sites > FEW_SITES else None

    def _reduced_by_windows(self, z: Array, rounds: int) -> Flows | None:
        """`_reduced` in pieces that fit the cache. They overlap, as a cut spoils the site next to it."""
        stride = 2**rounds
        width = stride * max(16, IN_CACHE // (stride * z.size))
        pieces = []
        for start in range(0, self.sites, width):
            piece = _reduced(self.flows(z, slice(max(0, start - stride), start + width + 1)), rounds)
            if piece is None:
                return None
            first = min(start, 1)
            pieces.append([part[..., first : first + width // stride] for part in piece])
        return Flows(*(np.concatenate(parts, axis=-1) for parts in zip(*pieces, strict=True)))


def _reduced(flows: Flows, rounds: int) -> Flows | None:
    """None if an eliminated pivot turns by a right angle from one z to another."""
    for _ in range(rounds):
        step = Round(flows)
        eliminated = step.pivots()
        if not ((eliminated * np.sign(eliminated[0]).conj()).real > 0).all():
            return None
        flows = step.remaining()
    return flows
