"""The count of eigenvalues, on which the certificate rests, against dense diagonalization."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from solvers.cases import build, chain_arguments, lifted, seeded

import liftedchains as lc
from liftedchains._solvers.determinant import Budget, Determinant
from liftedchains._solvers.ladder import Ladder
from liftedchains._solvers.modes import Mode
from liftedchains._solvers.winding import census, count_near

TILED = st.builds(np.resize, st.lists(st.integers(1, 4), min_size=1, max_size=5), st.integers(2, 130))


def determinant(chain, side=1):
    return Determinant.of(Ladder.of(chain), side, Budget(math.inf))


def slower_than(chain, gap):
    sides = {side: determinant(chain, side) for side in (1, -1)}
    return census(sides, gap, chain.matrix.diagonal().min(), Mode(1, 3 * gap + 0j)).slower


@seeded(60)
@given(chain_arguments(TILED), st.integers(0, 60))
def test_the_count_outside_any_circle(arguments, rank):
    assume(arguments[-1] != "path")
    chain = build(*arguments)
    gaps = 1 - abs(lc.spectrum(chain))
    separated = np.flatnonzero((np.diff(gaps) > 1e-6) & (gaps[1:] < 0.6))
    assume(separated.size)
    count = separated[rank % separated.size]
    assert slower_than(chain, 0.613 * gaps[count] + 0.387 * gaps[count + 1]) == count


@pytest.mark.parametrize("sites", [64, 256, 1000])
def test_evenly_spaced_eigenvalues_cannot_hide_between_samples(sites):
    p, gap = 0.9, 4 / sites
    ring = 1 - p + p * np.exp(1j * np.pi * np.arange(1, 2 * sites) / sites)
    assert slower_than(lifted(np.ones(sites), p, p / 2), gap) == (abs(ring) > 1 - gap).sum()


def test_a_defective_eigenvalue_counts_twice():
    chain = lifted(np.ones(8), 0.9, 0.025 / math.sin(math.pi / 8), 0.05)
    z = 0.05 + 0.9 * (1 - math.cos(math.pi / 8))
    assert [count_near(determinant(chain), centre, 1e-4) for centre in (z, z + 2e-4)] == [2, 0]


@pytest.mark.parametrize("centre", [0, 0.002 - 0.03j])
def test_zooming_keeps_the_last_pivots(centre):
    whole = determinant(lifted(lc.steady_state("wedge", 50_001), delta=0.3, epsilon=1e-4))
    zoomed = whole.zoomed(centre, 1e-3, precision=1e-13)
    z = centre + np.array([1e-12, -7e-4j, 1e-4 + 9e-4j])
    assert zoomed.sites < whole.sites / 30
    assert_allclose(zoomed.pivots(z), whole.pivots(z)[:, -2 * zoomed.sites :], rtol=1e-9)
