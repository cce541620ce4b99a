"""The values in a text file: one row, or one column of a table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from liftedchains._arguments import Floats
from liftedchains._weights.cells import Values, numbers
from liftedchains._weights.heading import GLANCE, is_blank, role, row_label, starts_data
from liftedchains._weights.layout import (
    NOTHING,
    SPACES,
    Layout,
    refuse_other_kind,
    separator_of,
    split_lines,
    table_layout,
)
from liftedchains._weights.limits import MOST_SITES, TOO_MANY_SITES, FileProblem, quoted, report_doubt
from liftedchains._weights.lines import (
    BLOCK_CHARACTERS,
    COMMENT_LINE,
    SPARE_LINES,
    Block,
    blocks,
    open_text,
    refuse_too_many_lines,
    without_comments,
)

HEAD_LINES = 1000
HEADER_LINES = 5


def text_values(path: Path, kind: str) -> Floats:
    refuse_too_many_lines(path)
    with open_text(path) as stream:
        heading, data = _heading_and_data(blocks(stream))
        head, data = _head(map(without_comments, data))
        if len(head.lines) == 1:
            return _row(head.lines[0], head.numbers[0], heading, kind)
        if max(map(len, head.lines)) > BLOCK_CHARACTERS:
            raise FileProblem("there are several long rows; write one row or one column", head.numbers[1])
        return _column(data, table_layout(head, heading, kind), kind)


def _heading_and_data(remaining: Iterator[Block]) -> tuple[list[str], Iterator[Block]]:
    """The lines that may be the header, likeliest first, and the blocks from the first value on."""
    titles: list[str] = []
    comments: list[str] = []
    last = None
    for block in remaining:
        for index, (number, line) in enumerate(zip(*block, strict=True)):
            if COMMENT_LINE.match(line):
                comments = [line[:GLANCE]]
            elif line.strip() == '""' and titles and " " in titles[0].strip():
                last = (number, line)  # an empty row below a title
            elif starts_data(without_comments(Block([number], [line[:GLANCE]])).lines[0], titles):
                # "Run 3" cannot be told from a value with a word in front.
                if last and re.fullmatch(r"\W*\w+\W+\d[\d.,]*\W*|\d+ \w+|\W*\"\"\W*", last[1]):
                    report_doubt(f"{quoted(last[1])} is read as part of the title", last[0])
                return titles + comments, chain(
                    [Block(block.numbers[index:], block.lines[index:])], remaining
                )
            elif not is_blank(line):
                titles, last = [line[:GLANCE], *titles[:HEADER_LINES]], (number, line[:GLANCE])
            if number > SPARE_LINES:
                raise FileProblem(f"the first {SPARE_LINES} lines hold no values")
    if last:
        raise FileProblem(f"the file ends with {quoted(last[1])}, and no line holds only numbers", last[0])
    raise FileProblem("the file holds no numbers")


def _head(remaining: Iterator[Block]) -> tuple[Block, Iterator[Block]]:
    """The first filled lines, and all the blocks again."""
    seen, filled = [], []
    for block in remaining:
        seen.append(block)
        filled += [at for at in zip(*block, strict=True) if not is_blank(at[1])]
        if len(filled) >= HEAD_LINES or (len(filled) > 1 and len(filled[0][1]) > BLOCK_CHARACTERS):
            break
    del filled[HEAD_LINES:]
    return Block([number for number, _ in filled], [line for _, line in filled]), chain(seen, remaining)


def _row(line: str, number: int, heading: list[str], kind: str) -> Floats:
    label = row_label(line)
    names = [label[1]] if label else re.split(r"[,;\t]", heading[0]) if heading else []
    roles = [role(name) for name in names]
    refuse_other_kind(roles, kind)
    if "site" in roles and kind in roles:
        raise FileProblem("the table has one site, and a path needs at least 2", number)
    line = line[label.end() if label else 0 :]
    separator = separator_of([line[:GLANCE]])
    if separator in ",;" and line.rstrip().endswith(separator):
        report_doubt(
            f"the last '{separator}' is skipped; if an empty cell follows it, a site is missing", number
        )
    line = line.rstrip(f" \t{separator}")
    if separator != SPACES and line.count(separator) >= MOST_SITES:
        raise FileProblem(TOO_MANY_SITES)
    if separator == ",":
        _refuse_doubtful_commas(line, number)
    values = Values(kind)
    for piece in _pieces(line, separator):
        cells = split_lines([piece], separator)[0]
        values.add(cells, [number] * len(cells))
        if values.count > MOST_SITES:
            raise FileProblem(TOO_MANY_SITES)
    return values.finished()


def _refuse_doubtful_commas(line: str, number: int) -> None:
    """Rows such as `1,5`, `1,5, 2,5` and `1,050,2,000`."""
    start = re.sub(r'"[^"]*"', '""', line[:GLANCE])
    lone_pair = re.fullmatch(r"\s*[-+]?\d+,\d+", start)
    if lone_pair or (re.search(r"\d,\d", start) and re.search(r",\s|,0\d", start) and "." not in start):
        raise FileProblem(
            f"a comma in {quoted(line)} may separate values or be part of one; separate them with semicolons",
            number,
        )


def _pieces(line: str, separator: str) -> Iterator[str]:
    """A long row, cut between cells, so that millions of them are never held as strings."""
    cut = re.compile(r"[ \t]" if separator == SPACES else f'(?<="){separator}' if '"' in line else separator)
    start = 0
    while end := cut.search(line, start + BLOCK_CHARACTERS):
        yield line[start : end.start()]
        start = end.end()
    yield line[start:]


def _column(data: Iterable[Block], layout: Layout, kind: str) -> Floats:
    values, order = Values(kind), _Order(layout)
    for block in _filled(data, has_sites=order.column is not None):
        if layout.separator == NOTHING and not any('"' in line for line in block.lines):
            values.add(block.lines, block.numbers)
        else:
            rows = _rows(block, layout)
            if order.column is not None:
                order.check([row[order.column] for row in rows], block.numbers)
            values.add([row[layout.value] for row in rows], block.numbers)
        if values.count > MOST_SITES:
            raise FileProblem(TOO_MANY_SITES)
    return values.finished()


def _filled(data: Iterable[Block], has_sites: bool) -> Iterator[Block]:
    """The blocks without their blank lines. With no column of sites, these may hide a missing value."""
    gap: tuple[int, str] | None = None
    warned = has_sites
    for block in data:
        if gap is None and all(line.strip(" \t,;\"'\xa0") for line in block.lines):
            yield from [block] if block.lines else []
            continue
        kept_numbers, kept_lines = [], []
        for number, line in zip(*block, strict=True):
            if is_blank(line):
                gap = gap if gap and gap[1].strip() else (number, line)
                continue
            if gap and gap[1].strip() and not has_sites:
                raise FileProblem("a cell is empty; every site needs a value", gap[0])
            if gap and not warned:
                note = "a blank line is skipped; if it is an empty cell, a site is missing"
                report_doubt(note, gap[0])
                warned = True
            gap = None
            kept_numbers.append(number)
            kept_lines.append(line)
        yield from [Block(kept_numbers, kept_lines)] if kept_lines else []


def _rows(block: Block, layout: Layout) -> list[list[str]]:
    rows = split_lines(block.lines, layout.separator)
    if set(map(len, rows)) == {layout.width}:
        return rows
    for row, number, line in zip(rows, *block, strict=True):
        # Between spaces, a missing cell shifts the others.
        if "".join(row[layout.width :]).strip() or (len(row) < layout.width and layout.separator == SPACES):
            raise FileProblem(f"{quoted(line)} should have {layout.width} cell(s), like other lines", number)
        row += [""] * (layout.width - len(row))
    return rows


class _Order:
    """Checks that sites count up by one, or that positions advance in equal steps."""

    def __init__(self, layout: Layout) -> None:
        self.column = layout.position if layout.site is None else layout.site
        self._counts = layout.site is not None
        self._step = 1.0 if self._counts else None
        self._last: float | None = None

    def check(self, cells: list[str], lines: Sequence[int]) -> None:
        places = numbers(cells if self._counts else [cell.replace(",", ".") for cell in cells])
        if self._counts and np.isnan(places).any():
            places = numbers([re.sub(r",0{1,2}\s*$", "", cell) for cell in cells])
        if self._step is None:
            self._step = float(places[1] - places[0]) if len(places) > 1 else 1.0
        if self._last is None:
            self._last = (min(np.floor(places[0]), 1) if self._counts else places[0]) - self._step
        errors = np.abs(np.diff(places, prepend=self._last) - self._step)
        # Positions are rounded, but never by half a step.
        good = errors == 0 if self._counts else errors < abs(self._step) / 2
        if not good.all():
            bad = int(np.argmin(good))
            rule = (
                "a column of sites counts 1, 2, 3, ... or 0, 1, 2, ... without gaps; if this column is "
                "something else, delete it, or add a header that names the columns"
                if self._counts
                else "positions must advance in equal steps; if that is not meant, delete this column"
            )
            raise FileProblem(f"{quoted(cells[bad])} is not the next site: {rule}", lines[bad])
        self._last = float(places[-1])
