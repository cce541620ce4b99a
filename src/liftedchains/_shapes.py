"""The four steady states of Robichon, Monthus and Krauth."""

import numpy as np

from liftedchains._arguments import Floats, whole_number

# The laziness rule that the original uses with each shape.
ORIGINAL_LAZINESS = {"flat": "uniform", "square": "local", "wedge": "uniform", "v": "uniform"}
SHAPES = tuple(ORIGINAL_LAZINESS)
EVEN_SHAPES = ("square", "v")


def steady_state(shape: str, sites: int) -> Floats:
    """The normalized steady state of a named shape on sites i = 1, ..., N.

    "flat" is constant, "square" alternates as 1, 2, 1, 2, ..., "wedge" falls as N + 1/2 - i, and
    "v" is |(N + 1)/2 - i|. The square wave and the V-shape need an even N.

    >>> steady_state("wedge", 2).tolist()
    [0.75, 0.25]
    """
    if not isinstance(shape, str) or shape not in SHAPES:
        raise ValueError(f"shape must be one of {', '.join(SHAPES)}, got {shape!r}")
    sites = whole_number("sites", sites, least=1)
    if shape in EVEN_SHAPES and sites % 2:
        raise ValueError(f"sites must be even for the shape {shape!r}, got {sites}")
    i = np.arange(1, sites + 1, dtype=float)
    match shape:
        case "flat":
            weights = np.ones(sites)
        case "square":
            weights = 2 - i % 2
        case "wedge":
            weights = sites + 0.5 - i
        case _:
            weights = np.abs((sites + 1) / 2 - i)
    return weights / weights.sum()
