import math

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from solvers.cases import (
    REFERENCE,
    build,
    chain_arguments,
    flat_gap,
    lifted,
    reference_chain,
    reference_id,
    seeded,
)
from solvers.exact import ExactChain

import liftedchains as lc
from liftedchains._solvers import gap as gap_module
from liftedchains._solvers import search

pytestmark = pytest.mark.filterwarnings("error")
needs_extended_precision = pytest.mark.skipif(
    not search.HAS_EXTENDED_PRECISION, reason="long double is no wider than double here"
)


def assert_certified(chain, expected):
    gap = lc.spectral_gap(chain)
    assert gap.certified is True
    assert type(gap.value) is float
    assert_allclose(gap.value, expected, rtol=1e-6)
    assert_allclose(abs(gap.eigenvalue), 1 - gap.value, atol=1e-15)
    return gap


@pytest.mark.parametrize("row", REFERENCE, ids=reference_id)
def test_relaxation_time_matches_the_reference(row):
    assert_allclose(lc.relaxation_time(reference_chain(row)), float(row["relaxation_time"]), rtol=1e-10)


@needs_extended_precision
@seeded(200)
@given(chain_arguments())
def test_random_chains_are_certified_and_match_the_exact_roots(arguments):
    assert_certified(build(*arguments), ExactChain(*arguments).gap())


@pytest.mark.parametrize(
    ("sites", "p", "delta", "epsilon"),
    [
        (1, 0.3, 0.1, 0.1),
        (2, 0.5, -0.25, 0.0),
        (300, 0.998, 0.3, 0.0019),  # the negative end
        (64, 1 - 2e-6, 0.5 - 1e-6, 1e-6),  # all the moduli within 1e-6 of each other
        (8192, 0.8, 0.4, 0.0),  # eigenvalues on the Gershgorin circle
        (8192, 0.8, 0.4, 1 / 8192),
        (100, 1e-100, 2e-101, 0.5),
        (50, 0.8, 0.0, 1e-30),
        (10**5, 0.8, -0.4, 0.0),
    ],
)
def test_flat_chains_match_their_closed_form(sites, p, delta, epsilon):
    assert_certified(lifted(np.ones(sites), p, delta, epsilon), flat_gap(sites, p, delta, epsilon))


@pytest.mark.parametrize("sites", [3, 8, 100, pytest.param(512, marks=needs_extended_precision)])
@pytest.mark.parametrize("offset", [0, 1e-13, -1e-13, 1e-9, -1e-9])
def test_where_two_eigenvalues_meet(sites, offset):
    p, epsilon = 0.5, 0.3 / sites
    delta = epsilon / (2 * math.sin(math.pi / sites)) * (1 + offset)
    assert_certified(lifted(np.ones(sites), p, delta, epsilon), flat_gap(sites, p, delta, epsilon))


@pytest.mark.parametrize("laziness", ["uniform", "skew"])
@pytest.mark.parametrize("decades", [-200, 200])
def test_the_edge_of_a_band_on_a_steep_slope(decades, laziness):
    chain = lifted(10 ** np.linspace(0, decades, 150), 0.8, 0.25, 0.01, laziness)
    assert_certified(chain, 1 - abs(lc.spectrum(chain)[1]))


def test_a_gap_set_far_along_the_unit_circle():
    # Nearly all the weight circles round two heavy sites in four steps.
    arguments = [2.0**-20] * 20 + [1, 1], 1 - 2.0**-10, 0.5 - 2.0**-11, 0, "skew"
    gap = assert_certified(build(*arguments), ExactChain(*arguments).gap())
    assert gap.eigenvalue.imag > 0.01


@pytest.mark.parametrize("shape", ["flat", "wedge", "v", "square"])
def test_the_certificate_corrects_a_wrong_guess(shape, monkeypatch):
    chain = lifted(lc.steady_state(shape, 100), epsilon=0.01)
    eigenvalues = lc.spectrum(chain)
    wrong = search.Mode.near_its_end(1, 1 - eigenvalues[40])
    monkeypatch.setattr(search._Search, "_first_guesses", lambda _: [wrong])
    assert lc.spectral_gap(chain, certify=False).value > 1.1 * (1 - abs(eigenvalues[1]))
    assert_certified(chain, 1 - abs(eigenvalues[1]))


def test_a_guess_that_is_no_eigenvalue_is_never_reported(monkeypatch):
    monkeypatch.setattr(search._Search, "_first_guesses", lambda _: [search.Mode(1, 1e-3 - 0.9j)])
    with pytest.raises(ValueError, match="cannot resolve the gap"):
        lc.spectral_gap(lifted(np.ones(100), 0.5, 0.1, 0.1), certify=False)


@pytest.mark.parametrize(("p", "epsilon"), [(1, 0), (0.7, 0.3)])
def test_a_periodic_chain_never_relaxes(p, epsilon):
    chain = lifted([3, 1, 2], p, 0.2, epsilon)
    assert lc.spectral_gap(chain) == lc.SpectralGap(0, -1, True)
    assert lc.relaxation_time(chain) == math.inf


def test_a_long_path_is_certified_to_every_digit():
    gap = lc.spectral_gap(lc.path_chain(np.ones(10**5), p=1))
    assert gap.certified
    assert_allclose(gap.value, 2 * math.sin(math.pi / 2e5) ** 2, rtol=1e-9)


def test_a_gap_that_rounding_blurs_comes_with_a_warning():
    p = 1 - 2.0**-40
    with pytest.warns(RuntimeWarning, match="not certified: rounding"):
        gap = lc.spectral_gap(lifted([1, 1], p, p / 2))
    assert not gap.certified
    assert_allclose(gap.value, flat_gap(2, p, p / 2, 0), rtol=0.02)


def test_two_digits_are_not_promised_when_a_slower_eigenvalue_is_hidden():
    p = 1 - 1e-13
    with pytest.warns(RuntimeWarning, match="the true gap may be smaller"):
        gap = lc.spectral_gap(lifted([1] * 64, p, p / 2))
    assert not gap.certified
    assert gap.value > 0.98 * flat_gap(64, p, p / 2, 0)


def test_a_large_chain_is_certified_only_if_cheap_or_asked_for(monkeypatch):
    monkeypatch.setattr(gap_module, "CHEAP_WORK", 1)
    chain = lifted(lc.steady_state("v", 8194))
    gaps = [lc.spectral_gap(chain, certify) for certify in (False, None, True)]
    assert [gap.certified for gap in gaps] == [False, False, True]
    assert len({gap.value for gap in gaps}) == 1
    with pytest.warns(RuntimeWarning, match="lower bound"):
        lc.relaxation_time(chain)


def test_certify_is_checked():
    with pytest.raises(ValueError, match="certify must be True, False or None"):
        lc.spectral_gap(lifted([1, 2]), certify="no")
