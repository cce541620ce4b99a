"""Metropolis chains on the path graph and their non-reversible liftings.

The names in `__all__` are the public interface. Modules that start with an underscore are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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

if TYPE_CHECKING:
    from liftedchains._chains import Chain, lifted_chain, path_chain
    from liftedchains._shapes import steady_state
    from liftedchains._solvers.dense import green_matrix, mixing_time, spectrum
    from liftedchains._solvers.gap import SpectralGap, relaxation_time, spectral_gap
    from liftedchains._solvers.passage import first_passage_times, green_diagonal, kemeny_time
else:
    # Loaded on first use: most processes of a build compute nothing, and SciPy takes half a second to import.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for source in ("_shapes", "_chains", "_solvers.passage", "_solvers.gap", "_solvers.dense"):
                if hasattr(module := import_module(f"{__name__}.{source}"), name):
                    return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
