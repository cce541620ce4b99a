"""The files that make up the project, found without git. The wheel's build hook reads this file too."""

from pathlib import Path

# What a result can depend on.
BUILD_SOURCES = (
    "Snakefile",
    "config",
    "notebooks",
    "paper",
    "requirements.lock",
    "scripts",
    "src",
    "workflow",
)
OTHER_SOURCES = (
    ".ci",
    ".gitignore",
    "CITATION.cff",
    "LICENSE",
    "README.md",
    "benchmarks",
    "docs",
    "environment.yml",
    "hatch_build.py",
    "profiles",
    "pyproject.toml",
    "results/README.md",
    "tests",
)
SOURCES = (*BUILD_SOURCES, *OTHER_SOURCES)
REFERENCE = "results/reference"
EXECUTABLES = ("scripts/run", ".ci/run")


def files_in(root: Path, *entries: str) -> list[str]:
    """The files at or below each entry, relative to the root, without caches and hidden files."""
    found = []
    for entry in entries:
        top = root / entry
        for path in [top, *top.rglob("*")] if top.is_dir() else [top]:
            hidden = any(
                part.startswith(".") or part == "__pycache__" for part in path.relative_to(top).parts
            )
            if path.is_file() and not hidden:
                found.append(path.relative_to(root).as_posix())
    return sorted(found)
