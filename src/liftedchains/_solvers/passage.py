"""First-passage times and what follows from them, in O(N) operations on non-negative numbers."""

import numpy as np

from liftedchains._arguments import Floats, whole_number
from liftedchains._chains import Chain, checked_chain
from liftedchains._solvers.ladder import TOTAL, Ladder, Load, Substitution, Swept, apply, sweep


def kemeny_time(chain: Chain) -> float:
    """The mean time τ* = Tr G to reach a state drawn from the steady state. It is the same from any start.

    A walk that starts at its target takes no time; some authors count the return instead, which adds 1.

    >>> from liftedchains import path_chain
    >>> kemeny_time(path_chain([1, 1], p=0.5))
    2.0
    """
    return float(green_diagonal(chain).sum())


def green_diagonal(chain: Chain) -> Floats:
    """G[j, j] for each state j: π[j] times the mean time to reach j from the steady state."""
    pi = checked_chain(chain).steady_state
    with np.errstate(all="ignore"):
        return _representable(_lifted_diagonal(chain) if chain.is_lifted else pi * _path_arrival(chain))


def first_passage_times(chain: Chain, target: int) -> Floats:
    """The mean number of steps from each state to the state `target`; zero from the target itself.

    >>> from liftedchains import path_chain
    >>> first_passage_times(path_chain([1, 1], p=0.5), target=1).tolist()
    [4.0, 0.0]
    """
    target = whole_number("target", target, least=0, most=checked_chain(chain).steady_state.size - 1)
    with np.errstate(all="ignore"):
        return _representable((_lifted_passage if chain.is_lifted else _path_passage)(chain, target))


def _representable(times: Floats) -> Floats:
    if not np.isfinite(times.sum()):
        raise ValueError("the chain is too slow for double precision: a mean passage time exceeds 1e308")
    return times


def _running_sum(terms: Floats) -> Floats:
    """0, t0, t0 + t1, ..., summed as a tree, so that rounding grows as log N and not as N."""
    sums = np.zeros(terms.size + 1)
    if terms.size > 1:
        sums[::2] = _running_sum(terms[:-1:2] + terms[1::2])
    sums[1::2] = sums[:-1:2] + terms[::2]
    return sums


def _path_bonds(chain: Chain) -> tuple[Floats, Floats, Floats, Floats]:
    """For each bond: the weight below it and above it, and the mean times to cross it up and down."""
    pi = chain.steady_state
    below, above = _running_sum(pi[:-1])[1:], _running_sum(pi[:0:-1])[:0:-1]
    return below, above, below / pi[:-1] / chain._up[:-1, 0], above / pi[1:] / chain._down[1:, 0]


def _path_arrival(chain: Chain) -> Floats:
    below, above, time_up, time_down = _path_bonds(chain)
    return _running_sum(below * time_up) + _running_sum((above * time_down)[::-1])[::-1]


def _path_passage(chain: Chain, target: int) -> Floats:
    *_, time_up, time_down = _path_bonds(chain)
    return np.concatenate([_running_sum(time_up[:target][::-1])[:0:-1], _running_sum(time_down[target:])])


def _alone(ladder: Ladder, below: Load, above: Load) -> Load:
    """Each site as a chain of two states, once all the other sites are eliminated."""
    return Load(ladder.flip, ladder.mass, np.zeros(1)).plus(below).plus(above.at(slice(None, None, -1)))


def _lifted_diagonal(chain: Chain) -> Floats:
    ladder = Ladder.of(chain)
    flip, mass, delay = _alone(ladder, sweep(ladder).below, sweep(ladder.mirrored()).below)
    # By time reversal, the share of walks that first reach the site in one copy is the other copy's mass.
    in_wrong_copy = mass / TOTAL * (mass / flip)[::-1]
    return (ladder.mass / TOTAL * (delay + in_wrong_copy)).T.ravel()


def _lifted_passage(chain: Chain, target: int) -> Floats:
    site, copy = divmod(target, 2)
    ladder = Ladder.of(chain)
    mirror = ladder.mirrored()
    upward, downward = sweep(ladder), sweep(mirror)
    flip, mass, _ = _alone(ladder, upward.below, downward.below)
    at_site = np.zeros(2)
    at_site[1 - copy] = mass[1 - copy, site] / flip[1 - copy, site]
    from_below = _times_from_below(ladder, upward, site, at_site)
    from_above = _times_from_below(mirror, downward, chain.sites - 1 - site, at_site)
    return np.concatenate([from_below[:-1], from_above[::-1]]).ravel()


def _times_from_below(ladder: Ladder, swept: Swept, site: int, at_site: Floats) -> Floats:
    """Passage times by [site, copy] up to `site`: the time to climb one site, plus the time from there."""
    block = swept.inverse[..., :site]
    climb = apply(block, swept.mass[:, :site])
    return Substitution(block * ladder.up[:, :site]).solve(np.append(climb.T, at_site)).reshape(-1, 2)
