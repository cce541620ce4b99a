"""The spectral gap and the relaxation time."""

import math
from dataclasses import dataclass

import numpy as np
import scipy.linalg
import scipy.sparse.linalg

from liftedchains._chains import Chain, checked_chain
from liftedchains._solvers.dense import spectrum


@dataclass(frozen=True)
class SpectralGap:
    """The gap 1 − |λ|, the eigenvalue λ ≠ 1 of largest modulus, and whether no other can be larger."""

    value: float
    eigenvalue: complex
    certified: bool


def relaxation_time(chain: Chain) -> float:
    """1 / (1 − max |λ|) over the eigenvalues λ ≠ 1; infinite for a periodic chain."""
    gap = spectral_gap(chain).value
    return 1 / gap if gap else math.inf


def spectral_gap(chain: Chain, certify: bool | None = None) -> SpectralGap:
    """1 − max |λ| over the eigenvalues λ ≠ 1."""
    if not checked_chain(chain).is_lifted:
        return _path_gap(chain)
    if not chain._stay.any():
        return SpectralGap(0.0, -1 + 0j, True)
    if chain.sites <= 64:
        slowest = complex(spectrum(chain)[1])
        return SpectralGap(1 - abs(slowest), slowest, abs(slowest) < 1 - 1e-8)
    root = np.sqrt(chain.steady_state)
    generator = scipy.sparse.eye_array(root.size) - chain.matrix * root[:, None] / root
    start = np.random.default_rng(0).standard_normal(root.size)
    z = scipy.sparse.linalg.eigs(generator.tocsc(), 6, sigma=-1 / root.size**2, v0=start, tol=1e-12)[0]
    z = np.delete(z, np.argmin(abs(z)))
    if np.ptp(chain._stay) < 1e-15:
        z = np.append(z, 2 - 2 * chain._stay[0, 0])
    gaps = (2 * z.real - abs(z) ** 2) / (1 + abs(1 - z))
    return SpectralGap(float(gaps.min()), complex(1 - z[np.argmin(gaps)]), False)


def _path_gap(chain: Chain) -> SpectralGap:
    """1 − P is similar to BᵀB with B bidiagonal, whose singular values bisection finds to every digit.

    The negative end never sets the gap: 1 − BBᵀ has the eigenvalues λ ≠ 1 and, up to signs off the
    diagonal, no negative entry, so its largest eigenvalue is its spectral radius.
    """
    if chain.sites == 1:
        return SpectralGap(1.0, 0j, True)
    entries = np.sqrt(np.hstack([chain._up[:-1], chain._down[1:]]).ravel())
    (singular_value,) = scipy.linalg.eigvalsh_tridiagonal(
        np.zeros(entries.size + 1), entries, select="i", select_range=(chain.sites, chain.sites), tol=1e-300
    )
    gap = min(1.0, float(singular_value) ** 2)
    return SpectralGap(gap, complex(1 - gap), True)
