"""The pivots of the characteristic polynomial det(1 − side × P − z), for many z at once.

Odd–even reduction eliminates every other site until one is left. Within a small disc of z, its first
rounds give flows that are polynomials in z to rounding accuracy. `zoomed` tabulates those, after which
an evaluation costs far less than N.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from liftedchains._solvers.ladder import Array, Ladder, pivots
from liftedchains._solvers.reduction import Flows, Round

NODES = 24  # on the rim of a disc, and so the number of Taylor coefficients
IN_CACHE = 2**13  # sites × values of z in one batch
IN_MEMORY = 2**19  # the same, for the nodes of a disc
FEW_SITES = 16  # below this, another round saves nothing


class Sample(NamedTuple):
    pivots: Array  # [z, pivot]; their product is the determinant, up to a factor without zeros
    couplings: Array  # [z, bond], scaled into the unit disc; they carry the phase of a travelling wave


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
    flows: Callable[[Array], Flows]
    budget: Budget

    @classmethod
    def of(cls, ladder: Ladder, side: int, budget: Budget) -> "Determinant":
        return cls(ladder.mass.size, partial(Flows.of, ladder, side), budget)

    def samples(self, z: Array) -> Iterator[Sample]:
        """The sample at each z, in batches."""
        for batch in self._batches(z):
            flows, factors, couplings = self.flows(batch), [], [np.empty((batch.size, 0))]
            while flows.sites > 1:
                step = Round(flows)
                factors.append(step.pivots())
                couplings.append(step.couplings())
                flows = step.remaining()
            yield Sample(np.hstack([*factors, *pivots(flows.flip, flows.leaving)]), np.hstack(couplings))

    def pivots(self, z: Array) -> Array:
        return np.vstack([sample.pivots for sample in self.samples(z)])

    def zoomed(self, centre: complex, radius: float, precision: float) -> "Determinant":
        """The determinant on a disc, without the rounds whose pivots stay away from zero there."""
        if self.sites <= 4 * FEW_SITES:
            return self
        nodes = np.exp(2j * np.pi * (np.arange(NODES) + 0.5) / NODES)
        transform = nodes ** -np.arange(NODES)[:, None] / NODES
        if not centre:
            # Values at conjugate nodes are conjugate, so half of the nodes do.
            nodes, transform = nodes[: NODES // 2], 2 * transform[:, : NODES // 2]

        def coefficients(table: Array, orders: slice) -> Array:
            series = transform[orders] @ table
            return series if centre else series.real

        accepted = None
        for table in self._tables(centre + radius * nodes):
            scale = abs(table).mean(axis=1)
            scale[0] = scale[3] = scale[0] + scale[3]
            tail = abs(coefficients(table, slice(-2, None))).max(axis=1)
            if not (tail <= precision * scale + 1e-300).all():
                break
            accepted = table
        if accepted is None:
            return self
        series = coefficients(accepted, slice(None)).astype(complex)

        def flows(z: Array) -> Flows:
            table = np.vander((z - centre) / radius, NODES, increasing=True) @ series
            return Flows(table[:4].reshape(2, 2, z.size, -1), table[4:6], z[:, None] * table[6:8], table[8:])

        return Determinant(series.shape[-1], flows, self.budget)

    def _tables(self, z: Array) -> Iterator[Array]:
        """The flows as [entry, z, site] after each round, for as long as no pivot can vanish within `z`."""
        rounds = max(1, int(np.ceil(np.log2(self.sites * z.size / IN_MEMORY))))
        pieces, headings = [], None
        for batch in self._batches(z):
            flows, eliminated = _reduced(self.flows(batch), rounds)
            headings = np.sign(eliminated[0]) if headings is None else headings
            if not _within_right_angle(eliminated, headings):
                return
            pieces.append(flows)
        flows = Flows(*(np.concatenate(parts, axis=-2) for parts in zip(*pieces, strict=True)))
        while True:
            # Over z, the killing keeps its relative accuracy down to z = 0.
            yield np.concatenate([*flows.up, flows.flip, flows.killing / z[:, None], flows.leaving])
            if flows.sites <= FEW_SITES:
                return
            flows, eliminated = _reduced(flows, 1)
            if not _within_right_angle(eliminated, np.sign(eliminated[0])):
                return

    def _batches(self, z: Array) -> list[Array]:
        self.budget.spend(z.size * self.sites)
        size = max(1, IN_CACHE // self.sites)
        return [z[start : start + size] for start in range(0, z.size, size)]


def _reduced(flows: Flows, rounds: int) -> tuple[Flows, Array]:
    eliminated = []
    for _ in range(rounds):
        step = Round(flows)
        eliminated.append(step.pivots())
        flows = step.remaining()
    return flows, np.hstack(eliminated)


def _within_right_angle(values: Array, headings: Array) -> bool:
    return bool(((values * headings.conj()).real > 0).all())
