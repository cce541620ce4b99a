"""Weights from a text or .npy file of weights, energies or log-weights."""

import csv
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tokenize import TokenError

import numpy as np

from liftedchains._arguments import SMALLEST_SHARE, Floats
from liftedchains._weights.cells import complaint, first_invalid
from liftedchains._weights.heading import KINDS
from liftedchains._weights.limits import MOST_BYTES, MOST_SITES, TOO_MANY_SITES, FileProblem
from liftedchains._weights.text import text_values

NPY_MAGIC = b"\x93NUMPY"


def read_weights(path: str | Path, values: str = "weights") -> Floats:
    """Positive weights, not normalized. An energy E gives exp(−E), and a log-weight L gives exp(L).

    A file that cannot be read for sure is a ValueError. A warning reports a reading that is only likely.
    """
    if values not in KINDS:
        raise ValueError(f"values must be one of {', '.join(KINDS)}, got {values!r}")
    try:
        with _regular_file(Path(path)) as file, warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", UserWarning)
            weights = _weights(_values(file, values), values)
    except FileProblem as problem:
        raise ValueError(f"{path}{problem}") from None
    except csv.Error as error:
        raise ValueError(f"{path}: a quotation mark is not closed ({error})") from None
    except OSError as error:
        raise ValueError(f"{path}: cannot be read: {error.strerror}") from None
    for doubt in doubts:
        warnings.warn(f"{path}{doubt.message}", stacklevel=2)
    return weights


@contextmanager
def _regular_file(path: Path) -> Iterator[Path]:
    """The reader makes several passes, which a pipe does not allow."""
    if not path.is_fifo():
        yield path
        return
    with path.open("rb") as pipe, tempfile.NamedTemporaryFile() as copy:
        while copy.tell() <= MOST_BYTES and (chunk := pipe.read(2**20)):
            copy.write(chunk)
        copy.flush()
        yield Path(copy.name)


def _values(path: Path, kind: str) -> Floats:
    if path.stat().st_size > MOST_BYTES:
        raise FileProblem(f"larger than the limit of {MOST_BYTES // 2**30} GiB and {MOST_SITES} sites")
    with path.open("rb") as stream:
        is_array = stream.read(len(NPY_MAGIC)) == NPY_MAGIC
    with np.errstate(all="ignore"):
        return _array_values(path, kind) if is_array else text_values(path, kind)


def _array_values(path: Path, kind: str) -> Floats:
    try:
        array = np.load(path, mmap_mode="r", allow_pickle=False).squeeze()
    except (ValueError, EOFError, SyntaxError, TokenError):
        raise FileProblem("the array is damaged or holds Python objects; save an array of floats") from None
    if max(array.shape, default=0) > MOST_SITES:
        raise FileProblem(TOO_MANY_SITES)
    if array.dtype.kind not in "iuf":
        raise FileProblem(f"the array must hold real numbers, not {array.dtype}")
    if array.ndim == 2 and array.shape[1] == 2 and len(array) > 2:
        sites = array[:, 0]
        if sites[0] in (0, 1) and (np.diff(sites) == 1).all():
            array = array[:, 1]
    if array.ndim > 1:
        raise FileProblem(
            f"the array has shape {array.shape}; it must be one row, one column, or sites 1, 2, 3, ... in a "
            "column beside the values"
        )
    values = np.array(array, dtype=float, ndmin=1)
    if (bad := first_invalid(values, kind)) is not None:
        raise FileProblem(f"at index {bad}, {complaint(str(values[bad]), values[bad])}")
    return values


def _weights(values: Floats, kind: str) -> Floats:
    if values.size < 2:
        raise FileProblem(f"a path needs at least 2 sites, and the file has {values.size}")
    with np.errstate(all="ignore"):
        if kind != "weights":
            logarithms = -values if kind == "energies" else values
            values = np.exp(logarithms - logarithms.max())
        shares = values / values.max()
    if shares.min() < SMALLEST_SHARE * shares.sum():
        raise FileProblem(
            f"site {np.argmin(shares) + 1} has less than {SMALLEST_SHARE:g} of the total weight, which is "
            "beyond double precision; cut off such tails, and give energies in units of kT"
        )
    return values
