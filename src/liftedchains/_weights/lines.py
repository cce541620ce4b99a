"""From the bytes of a text file to numbered lines without comments, a block at a time."""

import codecs
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np

from liftedchains._weights.limits import MOST_SITES, TOO_MANY_SITES, FileProblem

BLOCK_CHARACTERS = 2**18
# Lines that are not sites, such as titles and comments, in a file at the limit.
SPARE_LINES = 10_000
# UTF-32 first: its little-endian mark starts with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# #N/A, #DIV/0! and their translations stand for a value, so they do not start a comment.
SPREADSHEET_ERROR = r"#(?:N/?[ADBV]\b|[¡¿]?[^\W\d_a-z]{2,}(?:/0)?[!?])"
COMMENT_LINE = re.compile(rf'\s*(?:"?(?!{SPREADSHEET_ERROR})#|%|//|```)')
TRAILING_COMMENT = re.compile(rf" +(?!{SPREADSHEET_ERROR})#.*|(?<=\t)#\s.*")


class Block(NamedTuple):
    numbers: Sequence[int]
    lines: list[str]


def open_text(path: Path) -> TextIO:
    """Bytes of a legacy code page become U+FFFD, which is harmless in a title and refused in a number."""
    with path.open("rb") as stream:
        start = stream.read(1024)
    return path.open(encoding=_encoding(start), errors="replace")


def _encoding(start: bytes) -> str:
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and start.count(0) < 0.6 * len(start):
            return encoding
    if 0 in start or start.startswith((b"PK\x03\x04", b"%PDF")):
        raise FileProblem("this is neither text nor a .npy array; unpack it, or save it as CSV")
    return "utf-8-sig"


def refuse_too_many_lines(path: Path) -> None:
    """Counting is many times quicker than parsing."""
    if path.stat().st_size < 2 * MOST_SITES:
        return
    filled = 0
    with open_text(path) as stream:
        while text := stream.read(BLOCK_CHARACTERS):
            ends = np.frombuffer(text.encode(), np.uint8) == ord("\n")
            filled += int(np.count_nonzero(ends[1:] > ends[:-1]))
            if filled > MOST_SITES + SPARE_LINES:
                raise FileProblem(TOO_MANY_SITES)


def blocks(stream: TextIO) -> Iterator[Block]:
    first = 1
    while text := stream.read(BLOCK_CHARACTERS):
        text += stream.readline()
        # 0x1a ends a file from DOS.
        lines = text.removesuffix("\x1a").removesuffix("\n").split("\n")
        yield Block(range(first, first + len(lines)), lines)
        first += len(lines)


def without_comments(block: Block) -> Block:
    text = "\n".join(block.lines)
    if not any(mark in text for mark in ("#", "%", "//", "```")):
        return block
    kept = [(number, line) for number, line in zip(*block, strict=True) if not COMMENT_LINE.match(line)]
    return Block(
        [number for number, _ in kept],
        [TRAILING_COMMENT.sub("", line) if "#" in line else line for _, line in kept],
    )
