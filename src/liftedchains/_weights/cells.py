"""From the text of cells to numbers."""

import math
import re
from collections.abc import Sequence

import numpy as np

from liftedchains._arguments import Floats
from liftedchains._weights.limits import FileProblem, quoted, report_doubt

SMALLEST_NORMAL = np.finfo(float).tiny
# A minus sign as word processors type it, and Fortran's exponent.
PLAIN_SPELLING = str.maketrans({"−": "-", "–": "-", "D": "e", "d": "e"})
THOUSANDS = re.compile(r"\s*[-+−]?[1-9]\d{0,2}[.,]\d{3}\s*")


def number(text: str) -> float:
    """A decimal or a fraction such as 1/48; NaN for anything else."""
    top, slash, bottom = text.translate(PLAIN_SPELLING).partition("/")
    try:
        return float(top) / float(bottom) if slash else float(top)
    except (ValueError, ZeroDivisionError):
        return math.nan


def numbers(cells: list[str]) -> Floats:
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return np.fromiter(map(number, cells), float, len(cells))


def first_invalid(values: Floats, kind: str) -> int | None:
    valid = np.isfinite(values) & (values >= SMALLEST_NORMAL if kind == "weights" else True)
    return None if valid.all() else int(np.argmin(valid))


def complaint(text: str, value: float) -> str:
    """Why `first_invalid` picked a value."""
    if not text.strip():
        return "a cell is empty; every site needs a value"
    if math.isnan(value):
        return f"{quoted(text)} is not a number such as 0.25, 1/4 or 2.5e-1, without units or grouped digits"
    if value < 0 and math.isfinite(value):
        return f"the weight {quoted(text)} is negative; for energies or log-weights, set values accordingly"
    if not re.search(r"[1-9]", re.split(r"[eEdD/]", text)[0]):
        return f"{quoted(text)} is not finite" if value else f"the weight {quoted(text)} must be positive"
    return f"{quoted(text)} is beyond the range of double precision; give log-weights instead"


class Values:
    """Collects a file's values, and holds it to one decimal mark."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.count = 0
        self._parts: list[Floats] = []
        self._first_with: dict[str, tuple[str, int]] = {}
        self._mark_is_decimal = False
        self._marks = 0

    def add(self, cells: list[str], lines: Sequence[int]) -> None:
        text = "\n".join(cells)
        values = numbers(text.replace(",", ".").split("\n") if "," in text else cells)
        if (bad := first_invalid(values, self.kind)) is not None:
            may_be_title = self.count + bad == 0 and math.isnan(values[bad]) and cells[bad].strip()
            hint = "; if the line is a title, put # before it" if may_be_title else ""
            raise FileProblem(complaint(cells[bad], values[bad]) + hint, lines[bad])
        for mark in filter(text.__contains__, ".,"):
            if mark not in self._first_with:
                self._first_with[mark] = next(at for at in zip(cells, lines, strict=True) if mark in at[0])
            self._marks += text.count(mark)
            if not self._mark_is_decimal:
                self._mark_is_decimal = any(mark in cell and not THOUSANDS.fullmatch(cell) for cell in cells)
        self._parts.append(values)
        self.count += len(cells)

    def finished(self) -> Floats:
        if len(self._first_with) == 2:
            (cell, line), (other, other_line) = self._first_with[","], self._first_with["."]
            raise FileProblem(
                f"{quoted(cell)} has a comma, but {quoted(other)} on line {other_line} has a point; "
                "use one decimal mark, and do not group digits",
                line,
            )
        for mark, (cell, line) in self._first_with.items():
            # If every weight is like 1,234, the two readings differ by a factor that does not matter.
            everywhere = self._marks == self.count and (self.kind == "weights" or mark == ".")
            if not (self._mark_is_decimal or everywhere):
                decimal, whole = (cell.strip().replace(mark, new) for new in (".", ""))
                if mark == ",":
                    raise FileProblem(f"{quoted(cell)} is ambiguous; write {decimal} or {whole}", line)
                report_doubt(f"{quoted(cell)} is read as a decimal number, not as {whole}", line)
        return np.concatenate(self._parts)
