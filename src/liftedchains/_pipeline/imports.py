"""The package files that a notebook or script imports, so that editing one reruns exactly its users."""

import ast
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path

SOURCE = Path("src")


def imported_files(*programs: str | Path) -> list[str]:
    """The programs and everything under src/ that they import, directly or not."""
    found: set[Path] = set()
    pending = [Path(program) for program in programs]
    while pending:
        file = pending.pop()
        if file not in found:
            found.add(file)
            pending += _direct_imports(file)
    return sorted(str(file) for file in found)


@cache
def _direct_imports(file: Path) -> list[Path]:
    return [found for code in _code_blocks(file) for module in _modules(code) if (found := _file_of(module))]


def _code_blocks(file: Path) -> list[str]:
    text = file.read_text(encoding="utf-8")
    if file.suffix != ".ipynb":
        return [text]
    cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    lines = ["".join(cell["source"]).splitlines() for cell in cells]
    return ["\n".join(line for line in cell if not line.startswith(("%", "!"))) for cell in lines]


def _modules(code: str) -> Iterator[str]:
    try:
        tree = ast.parse(code)
    except SyntaxError:
        return  # the job itself will report it, with the line
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if _file_of(submodule) else node.module


def _file_of(module: str) -> Path | None:
    base = SOURCE.joinpath(*module.split("."))
    # Compare names by hand: on a case-insensitive disk, a class `Chain` would match a module `chain`.
    if not base.parent.is_dir() or not {base.name, f"{base.name}.py"} & _names_in(base.parent):
        return None
    return next((file for file in (base.with_suffix(".py"), base / "__init__.py") if file.is_file()), None)


@cache
def _names_in(folder: Path) -> set[str]:
    return {entry.name for entry in folder.iterdir()}
