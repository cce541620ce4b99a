"""How large a file may be, and how the reader says what is wrong with one."""

import warnings

MOST_SITES = 2**24
MOST_BYTES = 2**31
TOO_MANY_SITES = f"more than {MOST_SITES} sites, which is the limit"


class FileProblem(ValueError):
    """A reason to refuse a file. `read_weights` puts the file's name in front."""

    def __init__(self, problem: str, line: int | None = None) -> None:
        super().__init__(f": {problem}" if line is None else f", line {line}: {problem}")


def report_doubt(doubt: str, line: int) -> None:
    """For a reading that is likely but not sure."""
    warnings.warn(str(FileProblem(doubt, line)), stacklevel=2)


def quoted(text: str) -> str:
    """Text from the file, short and without control characters."""
    text = text.strip()
    return repr(text if len(text) <= 50 else f"{text[:47]}...")
