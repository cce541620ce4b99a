"""`liftedchains reproduce`: lay out the workflow in a folder and build the paper there."""

import argparse
import os
import sys
from pathlib import Path

from liftedchains._pipeline.files import replacing
from liftedchains._pipeline.sources import EXECUTABLES, REFERENCE, SOURCES, files_in

PACKAGE = Path(__file__).resolve().parent.parent
VERSION_FILE = "src/liftedchains/_version.py"
EXAMPLES = """examples:
  liftedchains reproduce replication
  liftedchains reproduce replication -- figure5 --configfile config/quick.yaml

The first run installs the pinned packages into DIR/.venv. A later run keeps every file that is there.
Paths among the Snakemake arguments are relative to DIR."""


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser(
        "reproduce",
        help="lay out the workflow in a folder and build the paper there",
        description="Lay out the workflow in DIR and build DIR/results/paper.pdf.",
        usage="liftedchains reproduce DIR [-- SNAKEMAKE-ARGUMENTS]",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="created if it does not exist")
    parser.add_argument(
        "snakemake", metavar="SNAKEMAKE-ARGUMENTS", nargs=argparse.REMAINDER, help="passed on"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    lay_out(arguments.folder)
    passed_on = arguments.snakemake[1:] if arguments.snakemake[:1] == ["--"] else arguments.snakemake
    os.chdir(arguments.folder)
    os.execv(sys.executable, [sys.executable, "scripts/run", "snakemake", *passed_on])


def lay_out(folder: Path) -> None:
    """Copy the files that `folder` lacks. No file that is there is ever changed."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"DIR must be a folder, but {folder} is a file")
    originals = _project_files()
    version = folder / VERSION_FILE
    if not version.exists():
        if clashes := [name for name in originals if (folder / name).exists()]:
            raise ValueError(f"{folder} already has its own {clashes[0]}; choose a new or empty folder")
    elif version.read_bytes() != originals[VERSION_FILE].read_bytes():
        print(
            f"{folder} was laid out by another version of liftedchains; building it as it is", file=sys.stderr
        )
        return
    # The version comes first: it marks the folder as ours, so that an interrupted copy can go on.
    for name in [VERSION_FILE, *originals]:
        if not (folder / name).exists():
            with replacing(folder / name) as draft:
                draft.write_bytes(originals[name].read_bytes())
                if name in EXECUTABLES:
                    draft.chmod(0o755)


def _project_files() -> dict[str, Path]:
    """A wheel carries the workflow inside the package; a checkout has it two levels up."""
    root = PACKAGE / "_project" if (PACKAGE / "_project").is_dir() else PACKAGE.parent.parent
    workflow = {name: root / name for name in files_in(root, *SOURCES, REFERENCE)}
    package = [name for name in files_in(PACKAGE, ".") if not name.startswith("_project/")]
    return workflow | {f"src/liftedchains/{name}": PACKAGE / name for name in package}
