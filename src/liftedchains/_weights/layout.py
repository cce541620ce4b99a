"""What separates the cells of a file, and which column holds what, judged from its first lines."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from liftedchains._weights.heading import KINDS, role
from liftedchains._weights.limits import FileProblem, quoted, report_doubt
from liftedchains._weights.lines import COMMENT_LINE, Block

Roles = list[str | None]

SPACES = " "
# The separator of a single column, in which a comma can only be a decimal mark.
NOTHING = "\n"
QUOTED = re.compile(r'"[^"]*"')
COMMA_PAIR = re.compile(r"\s*([-+−]?\d+)(?:,(\d+(?:[eEdD][-+]?\d+)?))?\s*|\s*[-+\d/eE]+\s*")
COLUMN_NAMES = {"weights": "weight", "energies": "energy", "log-weights": "log-weight"}
SURE_SITE_COUNT = 4


@dataclass(frozen=True)
class Layout:
    separator: str
    width: int
    value: int
    site: int | None = None
    position: int | None = None


def split_lines(lines: list[str], separator: str) -> list[list[str]]:
    text = "".join(lines)
    if separator == SPACES:
        if text.isascii() and '"' not in text:
            return [line.split() for line in lines]
        # A no-break space groups digits; it separates nothing.
        return [[cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)] for line in lines]
    if '"' not in text:
        return [line.split(separator) for line in lines]
    if separator == NOTHING:
        return [[line.strip().strip('"')] for line in lines]
    rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    # An unclosed quote swallows the following lines; leave it in its cell, to be refused there.
    return rows if len(rows) == len(lines) else [line.split(separator) for line in lines]


def separator_of(lines: list[str]) -> str:
    """A comma is the last resort, since it may be a decimal mark."""
    bare = [QUOTED.sub("0", line) for line in lines]
    if ";" in bare[0]:
        return ";"
    if all("\t" in line for line in bare) and not re.search(r",\t|\d +[-+.\d]", bare[0]):
        return "\t"
    if re.search(r"[^,\s][ \t]+[^,\s]", bare[0]) and not re.search(r",\s|\s,|,[^\W\d]|\..*,|,.*\.", bare[0]):
        return SPACES
    return "," if any("," in line for line in bare) else SPACES


def table_layout(head: Block, heading: list[str], kind: str) -> Layout:
    """`head` is the first lines of data, and `heading` the lines above, the likeliest header first."""
    separator = separator_of(head.lines)
    if separator == "," and all(map(COMMA_PAIR.fullmatch, head.lines)) and _is_decimal(head, heading, kind):
        separator = NOTHING
    rows = split_lines(head.lines, separator)
    # Most rows decide, so that an error names the odd one.
    filled = [[bool(cell.strip()) for cell in row] for row in rows]
    usual = max(filled[:25], key=lambda cells: (filled.count(cells), sum(cells)))
    used = [column for column, is_filled in enumerate(usual) if is_filled] or [0]
    # A line with more cells than the data is a title that happens to hold a column's name.
    widths = range(used[-1] + 1, max(map(len, rows)) + 1)
    roles = next((found for found in _headers(heading, separator) if len(found) in widths), [])
    refuse_other_kind(roles, kind)
    columns = _columns(used, roles, rows, kind)
    if columns is None:
        raise FileProblem(
            f"cannot tell which cell of {quoted(head.lines[0])} is the {COLUMN_NAMES[kind]}; write one row "
            f"or one column, or name the columns in a header such as site,{COLUMN_NAMES[kind]}",
            head.numbers[0],
        )
    width = max(len(roles), used[-1] + 1, columns[0] + 1)
    return Layout(NOTHING if width == 1 and separator == SPACES else separator, width, *columns)


def _columns(
    used: list[int], roles: Roles, rows: list[list[str]], kind: str
) -> tuple[int, int | None, int | None] | None:
    """The columns of the values, the sites and the positions, or None if that is not clear."""
    site, position = (roles.index(name) if name in roles else None for name in ("site", "position"))
    if roles == ["", "position"]:
        return 1, 0, None  # R calls a vector x, and gives its index no name
    firsts = [row[used[0]].strip() for row in rows if len(row) > used[0]]
    if len(used) == 1 and len(roles) <= 1 and site is None:
        sites_without_values = not roles and len(rows[0]) > used[0] + 1 and _count_up(firsts)
        return (used[0] + 1, used[0], None) if sites_without_values else (used[0], None, None)
    others = [column for column in used if column not in (site, position)]
    if roles.count(kind) == 1:
        value = roles.index(kind)
        if site is None and value == used[0] and len(others) > 1 and _count_up(firsts):
            return None  # "Weights, normalized" may be a title above sites and values
        if site is None and used[0] not in (value, position) and all(map(str.isdecimal, firsts)):
            site = used[0]
        return value, site, position
    if len(others) == 2 and site is None and position is None:
        site = others.pop(0)
    return (others[0], site, position) if len(others) == 1 else None


def refuse_other_kind(roles: Roles, kind: str) -> None:
    found = [name for name in roles if name in KINDS]
    if found and kind not in found:
        raise FileProblem(
            f"the header says that it holds {found[0]}, but it is being read as {kind}; "
            f"set values to {found[0]}, or correct the header"
        )


def _headers(heading: list[str], separator: str) -> Iterator[Roles]:
    """The roles of the cells, for each line that names a column. An empty cell has the role ""."""
    for line in heading:
        if comment := COMMENT_LINE.match(line):
            line = line[comment.end() :]
        if separator == SPACES:
            line = re.sub(r"(?i)\s+[(\[][^)\]]*[)\]]|(?<=\blog) ", "", line)
        cells = split_lines([line], separator)[0]
        while cells and not cells[-1].strip():
            cells.pop()
        roles = [role(cell) if cell.strip() else "" for cell in cells]
        if any(roles):
            yield roles


def _is_decimal(head: Block, heading: list[str], kind: str) -> bool:
    """Whether lines such as 1,5 are one number each, and not a site and its value."""
    name = COLUMN_NAMES[kind]
    header = next(_headers(heading, ","), [])
    if len(header) == 2 and {"site", "position", ""} & set(header):
        return False
    firsts, commas, seconds = zip(*(line.strip().partition(",") for line in head.lines), strict=True)
    if header == [kind] and (heading[0].strip(' "').lower() == name or not _count_up(firsts)):
        return True
    sites = [int(first) for first in firsts if re.fullmatch(r"\d{1,15}", first)]
    if len(sites) < len(firsts) or not any(sites) or any(re.match(r"0\d", second) for second in seconds):
        return True
    line, example = next(at for at in zip(*head, strict=True) if "," in at[1])
    doubt = f"{quoted(example)} may be one number with a decimal comma, or a site and its {name}"
    fix = f"say which by a header, either '{name}' or 'site,{name}'"
    if _count_up(firsts):
        # 0,5 1,5 2,5 ... is as likely to be a wedge as to be flat.
        if len(sites) < SURE_SITE_COUNT or set(seconds) == {"5"} or not all(commas):
            raise FileProblem(f"{doubt}; {fix}", line)
        report_doubt(f"{doubt}, as it is read here; {fix}", line)
        return False
    steps = [after - before for before, after in pairwise(sites)]
    shuffled = sorted(sites) == list(range(1, len(sites) + 1))
    if all(commas) and (shuffled or 2 * steps.count(1) > len(steps) or min(steps) > 0):
        raise FileProblem(f"{doubt}, with sites missing or out of order; {fix}", line)
    if all(commas) or 2 * steps.count(1) > len(steps):
        report_doubt(f"{doubt}, and is read as one number; {fix}", line)
    return True


def _count_up(cells: Sequence[str]) -> bool:
    return any(all(cell == str(site) for site, cell in enumerate(cells, start)) for start in (0, 1))
