"""Metropolis chains on the path graph and their non-reversible liftings.

The names in `__all__` are the public interface. Modules that start with an underscore are internal.
"""

from liftedchains._chains import Chain, lifted_chain, path_chain
from liftedchains._shapes import steady_state
from liftedchains._solvers.dense import green_matrix, mixing_time, spectrum
from liftedchains._solvers.gap import SpectralGap, relaxation_time, spectral_gap
from liftedchains._solvers.passage import first_passage_times, green_diagonal, kemeny_time
from liftedchains._version import __version__

__all__ = [
    "Chain",
    "SpectralGap",
    "__version__",
    "first_passage_times",
    "green_diagonal",
    "green_matrix",
    "kemeny_time",
    "lifted_chain",
    "mixing_time",
    "path_chain",
    "relaxation_time",
    "spectral_gap",
    "spectrum",
    "steady_state",
]
