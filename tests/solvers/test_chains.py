import math

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from solvers.cases import build, chain_arguments, lifted, seeded
from solvers.exact import ExactChain, floats

import liftedchains as lc


@seeded(150)
@given(chain_arguments())
def test_every_probability_has_full_relative_accuracy(arguments):
    chain, exact = build(*arguments), ExactChain(*arguments)
    assert_allclose(chain.matrix.toarray(), floats(exact.matrix.tolist()), rtol=1e-14)
    assert_allclose(chain.steady_state, floats(exact.pi), rtol=1e-14)
    assert_allclose(chain.steady_state @ chain.matrix, chain.steady_state, rtol=1e-14)


@pytest.mark.parametrize(
    ("shape", "weights"),
    [("flat", [1, 1, 1, 1]), ("square", [1, 2, 1, 2]), ("wedge", [7, 5, 3, 1]), ("v", [3, 1, 1, 3])],
)
def test_shapes(shape, weights):
    assert_allclose(lc.steady_state(shape, 4), np.divide(weights, sum(weights)), rtol=1e-15)


def test_an_array_of_laziness_can_restate_a_rule():
    by_array = lifted([1, 2, 4], 0.8, 0.3, 0.1, [0.8, 0.8, 0.4])
    assert_allclose(by_array.matrix.toarray(), lifted([1, 2, 4], 0.8, 0.3, 0.1, "local").matrix.toarray())


@pytest.mark.parametrize(("p", "epsilon"), [(0.7, 0.3), (0.9, 0.1), (0.1, 0.9), (0.55, 0.45)])
def test_boundary_values_typed_in_decimal_are_on_the_boundary(p, epsilon):
    assert not lifted([1, 2, 3], p, 0.02, epsilon).matrix.diagonal().any()
    assert lifted([1, 1], 0.3, 0.1 + 0.05).matrix[2, 0] == 0


def test_weights_near_overflow_are_only_ratios():
    assert_allclose(lc.path_chain([1.5e308, 1.5e308, 0.75e308], 1).steady_state, [0.4, 0.4, 0.2])


def test_a_chain_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        lifted([1, 2]).steady_state[0] = 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weights": [1, 0]}, r"weights\[1\] is 0"),
        ({"weights": [-1, 1]}, r"weights\[0\] is -1"),
        ({"weights": [1, math.nan]}, r"weights\[1\] is nan"),
        ({"weights": [1, math.inf]}, r"weights\[1\] is inf"),
        ({"weights": [1, 1e-300]}, "at least 1e-290 of their sum"),
        ({"weights": []}, "weights must be a non-empty"),
        ({"weights": [[1, 2]]}, "one-dimensional"),
        ({"weights": ["1", "2"]}, "real numbers"),
        ({"weights": [1j, 2]}, "real numbers"),
        ({"weights": [1, 1e-200], "p": 1e-200, "delta": 0}, "p is too small"),
        ({"p": 0}, r"p must be in \(0, 1\]"),
        ({"p": 1.01}, r"p must be in \(0, 1\]"),
        ({"p": "0.8"}, "p must be a number"),
        ({"p": True}, "p must be a number"),
        ({"delta": -0.41}, r"delta must be in \[-p/2, p/2\]"),
        ({"delta": math.nan}, "delta must be a number"),
        ({"epsilon": -1e-9}, "epsilon must be in"),
        ({"epsilon": 0.21}, r"p \+ epsilon <= 1"),
        ({"laziness": "lazy"}, "laziness must be one of uniform, local, skew"),
        ({"laziness": [0.8]}, "one value for each of 2 sites"),
        ({"laziness": [0.1, 0.8]}, r"laziness\[0\] must be in"),
        ({"laziness": [0.8, 1.1]}, r"laziness\[1\] must be in"),
        ({"laziness": "skew", "delta": 0}, "reducible"),
    ],
)
def test_impossible_chains_are_refused_with_the_cause(change, message):
    with pytest.raises(ValueError, match=message):
        lifted(**({"weights": [1, 2]} | change))


@pytest.mark.parametrize(
    ("shape", "sites", "message"),
    [
        ("round", 4, "shape must be one of"),
        ("v", 5, "sites must be even"),
        ("square", 3, "sites must be even"),
        ("flat", 0, "sites must be an integer"),
        ("flat", 4.0, "sites must be an integer"),
    ],
)
def test_impossible_shapes_are_refused_with_the_cause(shape, sites, message):
    with pytest.raises(ValueError, match=message):
        lc.steady_state(shape, sites)


@pytest.mark.parametrize(
    "solver",
    [
        lc.kemeny_time,
        lc.relaxation_time,
        lc.spectral_gap,
        lc.spectrum,
        lc.green_matrix,
        lc.green_diagonal,
        lc.mixing_time,
        lambda chain: lc.first_passage_times(chain, 0),
    ],
)
def test_a_bare_matrix_is_not_a_chain(solver):
    with pytest.raises(ValueError, match="chain must come from path_chain or lifted_chain"):
        solver(np.eye(2))
