"""Checks of large-size behaviour: the coefficients of an expansion, and scaling laws."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from flint import arb, arb_mat, fmpq

from liftedchains._claims.check import Check
from liftedchains._claims.grid import Case, Formula, Grid, apply

# (a, b) stands for size^a log(size)^b.
Term = tuple[int, int]

LONG_SERIES = (*range(10, 30), 32, 36, 40, 45, 50)
# Eigenvalues cost more, but their series converge and have no logarithms.
SHORT_SERIES = tuple(range(5, 17))
FIT_SIZES = (192, 384, 768)


def expansion(
    cases: Grid, family: Formula, printed: Formula, true: Formula, *, remainder: int, logs: bool = True
) -> Check:
    """printed = true + O(size^remainder), coefficient by coefficient, the absent terms included.

    `family` builds the chain for a `size`. Both sides are evaluated to 77 digits on a series of sizes and
    interpolated by powers of the size, from the cube downwards, and logarithms.
    """
    sizes = LONG_SERIES if logs else SHORT_SERIES
    highest = 3 if logs else remainder + 3
    terms = [
        (a, b)
        for a in range(highest, -len(sizes) + remainder, -1)
        for b in (1, 0)
        if not b or (logs and a >= -2)
    ]
    basis, claimed = terms[: len(sizes)], sum(term > (remainder, 0) for term in terms)

    def coefficients(formula: Formula) -> Callable[[Case], list[arb]]:
        def of(case: Case) -> list[arb]:
            members = [case | apply(family, case | {"size": fmpq(size)}) for size in sizes]
            return _interpolate(basis, sizes, [apply(formula, member) for member in members])[:claimed]

        return of

    return Check("high precision", cases, coefficients(printed), coefficients(true), 1e-6)


def _interpolate(basis: Sequence[Term], sizes: Sequence[int], values: Sequence[Any]) -> list[arb]:
    design = arb_mat([[arb(size) ** a * arb(size).log() ** b for a, b in basis] for size in sizes])
    return design.solve(arb_mat([[value] for value in values]), algorithm="approx").entries()


def scaling(cases: Grid, time: Formula, power: int, *, log: bool = False) -> Check:
    """`time`, which takes a `size`, grows as size^power, times log(size) if `log`."""

    def exponent(case: Case) -> float:
        return fitted_exponent([apply(time, case | {"size": size}) for size in FIT_SIZES], power, log)

    return Check("fit", cases, lambda: float(power), exponent, 0.04, reported_as="fitted_exponents")


def fitted_exponent(times: Sequence[float], power: int, log: bool) -> float:
    """The slope on log-log axes, from times at `FIT_SIZES`.

    A logarithm adds about 0.1 to the slope, well above the tolerance. To confirm one, divide by size^power:
    a + b log(size) then rises by equal amounts at each doubling, whatever a is, while the rises of a
    convergent ratio halve, which lowers the result by one.
    """
    reduced = [time / size**power for time, size in zip(times, FIT_SIZES, strict=True)]
    before, after = (reduced[1] - reduced[0], reduced[2] - reduced[1]) if log else reduced[1:]
    return power + math.log2(after / before) if min(before, after) > 0 else math.nan
