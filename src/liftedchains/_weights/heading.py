"""Telling the titles and the header from the first value, which may be a damaged one."""

import re

from liftedchains._weights.lines import COMMENT_LINE, SPREADSHEET_ERROR

# What a header may call the column of each kind of value, the column of sites, and that of coordinates.
NAMES = {
    "weights": r"weights?|probabilit(y|ies)|prob|pi|π",
    "energies": r"energy|energies|potential",
    "log-weights": r"(log|ln) ?(weights?|probabilit(y|ies)|prob|pi|π|w|p)",
    "site": r"sites?|index|i|k",
    "position": r"x|position",
}
KINDS = ("weights", "energies", "log-weights")
TOKEN = re.compile(r"[^\s,;\"']+")
NUMBER_LIKE = re.compile(
    r"[\W_]*\d.*"  # 0.5, 1O, ~3
    r"|[OolI.]+\d[\dOolI.]*"  # l0, O.5
    r"|[-+]?(?i:nan|inf|infinity|∞|n/?a|n\.a\.|null|none|missing|error|true|false|err:\d+)"
    r"|(?i:approx|about|around|ca|circa|roughly)\.?"
    rf"|{SPREADSHEET_ERROR}|[^\w\s]{{1,2}}|[¼-¾⅐-⅞]"
)
# "64 sites", "1D double well"
COUNT_IN_TITLE = re.compile(r"\"?\d+[-\w]* +(?=[^\W\d])[^,;\t]*[^\W\d]{4}")
ROW_LABEL = re.compile(r"\s*\"?([^\W\d][^\d,;:=\t\"]*?)\"?\s*[,;:=\s]\s*(?=[-+.\d])")
# The header that pandas gives to a series without a name.
UNNAMED_SERIES = re.compile(r"[,;\t]0")
# Enough of a line to judge it, since one row may hold millions of values.
GLANCE = 2000


def role(cell: str) -> str | None:
    """The key of NAMES that a header's cell stands for. Case, units and subscripts do not matter."""
    name = re.sub(r"_i\b|\s*[(\[](?!\s*(weight|prob|pi\b)).*", "", cell.lower())
    name = " ".join(re.findall(r"[^\W_]+", name))
    return next((key for key, pattern in NAMES.items() if re.fullmatch(pattern, name)), None)


def is_blank(line: str) -> bool:
    """Empty, or an empty row of a spreadsheet. A lone "" is not: it is how CSV writes a missing value."""
    return not TOKEN.search(line) and line.strip() != '""'


def row_label(line: str) -> re.Match[str] | None:
    """The name in front of a row, as in "weight,1,2,1"."""
    label = ROW_LABEL.match(line[:GLANCE])
    if label and role(label[1]) in KINDS:
        values = TOKEN.findall(line[label.end() : GLANCE])
        if len(values) > 2 and all(map(NUMBER_LIKE.fullmatch, values[:3])):
            return label
    return None


def starts_data(line: str, above: list[str]) -> bool:
    """Whether a line holds values, or was meant to. In doubt it does, so that it is refused and not lost."""
    if is_blank(line) or UNNAMED_SERIES.fullmatch(line):
        return False
    numeric = [bool(NUMBER_LIKE.fullmatch(token)) for token in TOKEN.findall(line[:GLANCE])]
    if all(numeric) or row_label(line):
        return True
    if numeric[0]:
        return any(map(str.isdigit, TOKEN.findall(line[:GLANCE])[0])) and not COUNT_IN_TITLE.match(line)
    # A table whose first column is text.
    headers = [re.split(r"[,;\t]", text) for text in above if not COMMENT_LINE.match(text)]
    cells = re.split(r"[,;\t]", line[:GLANCE])
    return any(
        role(name) in KINDS and NUMBER_LIKE.fullmatch(cell.strip(' "'))
        for header in headers
        if len(header) == len(cells) > 1
        for name, cell in zip(header, cells, strict=True)
    )
