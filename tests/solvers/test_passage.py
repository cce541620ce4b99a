import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from solvers.cases import REFERENCE, build, chain_arguments, lifted, reference_chain, reference_id, seeded
from solvers.exact import ExactChain, floats

import liftedchains as lc


@pytest.mark.parametrize("row", REFERENCE, ids=reference_id)
def test_kemeny_time_matches_the_reference(row):
    assert_allclose(lc.kemeny_time(reference_chain(row)), float(row["kemeny_time"]), rtol=1e-13)


@seeded(200)
@given(chain_arguments(), st.integers(0, 99))
def test_every_entry_matches_exact_arithmetic(arguments, target):
    chain, exact = build(*arguments), ExactChain(*arguments)
    target %= exact.size
    diagonal = np.diag(floats(exact.green().tolist()))
    assert_allclose(lc.green_diagonal(chain), diagonal, rtol=1e-13)
    assert_allclose(lc.kemeny_time(chain), diagonal.sum(), rtol=1e-13)
    assert_allclose(lc.first_passage_times(chain, target), exact.passage_times(target), rtol=1e-13)


@pytest.mark.parametrize("laziness", ["local", "path"])
def test_the_random_target_time_is_the_same_from_every_start(laziness):
    chain = build(10 ** np.random.default_rng(1).uniform(-200, 0, 77), 0.9, -0.2, 1e-9, laziness)
    times = sum(pi * lc.first_passage_times(chain, target) for target, pi in enumerate(chain.steady_state))
    assert_allclose(times, lc.kemeny_time(chain), rtol=1e-12)


def test_a_million_sites_keep_their_digits():
    n, p = 10**6, 0.8
    wedge = lifted(lc.steady_state("wedge", n), p, p / 2)
    assert_allclose(lc.kemeny_time(wedge), (8 * n**2 - 3 * n - 2) / (6 * n * p), rtol=1e-13)
    assert_allclose(lc.kemeny_time(lc.path_chain(np.ones(n), p)), (n**2 - 1) / (3 * p), rtol=1e-13)


def test_a_time_beyond_double_precision_is_an_error():
    with pytest.raises(ValueError, match="too slow for double precision"):
        lc.kemeny_time(lifted([1, 1], 0.5, 0, 1e-320, "skew"))


@pytest.mark.parametrize("target", [-1, 4, 1.0, None])
def test_the_target_must_be_a_state(target):
    with pytest.raises(ValueError, match=r"target must be an integer in \[0, 3\]"):
        lc.first_passage_times(lifted([1, 2]), target)
