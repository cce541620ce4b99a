import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from solvers.cases import build, chain_arguments, lifted, seeded
from solvers.exact import ExactChain, floats

import liftedchains as lc


@seeded(100)
@given(chain_arguments())
def test_each_column_of_green_matches_exact_arithmetic(arguments):
    exact = floats(ExactChain(*arguments).green().tolist())
    assert (abs(lc.green_matrix(build(*arguments)) - exact) <= 1e-12 * abs(exact).max(axis=0)).all()


@seeded(100)
@given(chain_arguments())
def test_the_spectrum_has_the_exact_power_sums(arguments):
    values, matrix = lc.spectrum(build(*arguments)), ExactChain(*arguments).matrix
    traces = [np.trace(floats((matrix**power).tolist())) for power in range(values.size + 1)]
    assert_allclose([(values**power).sum() for power in range(values.size + 1)], traces, atol=1e-11)
    assert abs(values[0] - 1) < 1e-13
    assert (np.diff(abs(values)) < 1e-13).all()


def test_a_steep_steady_state_does_not_spoil_the_spectrum():
    chain = lifted(0.5 ** np.arange(200), 0.8, 0.1, 0.01)
    assert_allclose(1 - abs(lc.spectrum(chain)[1]), lc.spectral_gap(chain).value, rtol=1e-10)


@seeded(100)
@given(chain_arguments(), st.sampled_from([0.25, 0.6, 0.01]))
def test_the_mixing_time_is_the_first_time_within_the_threshold(arguments, threshold):
    time, exact = lc.mixing_time(build(*arguments), threshold), ExactChain(*arguments)
    if time == math.inf:
        assert exact.gap() == 0
        assert exact.distance(2**800) > threshold
        return
    assert exact.distance(time) <= threshold + 1e-12
    assume(time > 0)
    assert exact.distance(time - 1 - (time >> 30)) > threshold


def test_squaring_does_not_drift_behind_a_bottleneck():
    chain = lifted([1, 1, 1, 1e-14, 1, 1, 1], 0.8, 0.3, 0.05, "local")
    # Two equal wells: the distance is exp(−t / relaxation time) / 2.
    assert_allclose(lc.mixing_time(chain), math.log(2) * lc.relaxation_time(chain), rtol=1e-8)


@pytest.mark.parametrize(("threshold", "time"), [(0.25, math.inf), (0.8, math.inf), (0.9, 0)])
def test_a_cycle_never_mixes(threshold, time):
    assert lc.mixing_time(lifted([1] * 4, p=1, delta=0.5), threshold) == time


@pytest.mark.parametrize("threshold", [0, 1, -0.1, 1e-9, math.nan, "0.25"])
def test_the_threshold_is_checked(threshold):
    with pytest.raises(ValueError, match="threshold must be"):
        lc.mixing_time(lifted([1, 2]), threshold)


@pytest.mark.parametrize(
    ("solver", "sites", "alternative"),
    [
        (lc.spectrum, 2049, "spectral_gap"),
        (lc.green_matrix, 2049, "green_diagonal"),
        (lc.mixing_time, 1025, "relaxation_time"),
    ],
)
def test_a_dense_call_refuses_a_large_chain_and_names_the_alternative(solver, sites, alternative):
    with pytest.raises(ValueError, match=rf"{sites - 1} sites.*{alternative}"):
        solver(lifted(np.ones(sites)))
