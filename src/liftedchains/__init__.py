"""Metropolis chains on the path graph and their non-reversible liftings.

The names in `__all__` are the public interface. Modules that start with an underscore are internal.
"""

from liftedchains._chains import Chain, lifted_chain, path_chain
from liftedchains._shapes import steady_state
from liftedchains._version import __version__

__all__ = ["Chain", "__version__", "lifted_chain", "path_chain", "steady_state"]
