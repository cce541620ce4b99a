"""Running a notebook through papermill, in a kernel that nothing of the user's can reach."""

import ast
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import nbformat
import papermill
import psutil
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from liftedchains._pipeline.files import write_text

KERNEL = "python3"
# A Unix socket's whole path must fit in about a hundred bytes.
LONGEST_SOCKET_FOLDER = 60
USER_SETTINGS = ("JUPYTER", "IPYTHON", "MPL", "MATPLOTLIB", "PYTHONSTARTUP")


class NotebookError(RuntimeError):
    pass


class _RunningPython(KernelSpecManager):
    """Offers this interpreter, whichever kernels the user has registered."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        # A system-wide IPython profile could otherwise run code first.
        argv += [f"--IPKernelApp.{option}=[]" for option in ("exec_lines", "exec_files", "extensions")]
        return KernelSpec(argv=argv, display_name="Python 3", language="python")


def run_notebook(source: Path, executed: Path, parameters: Mapping[str, Any]) -> None:
    """Execute `source` and keep it, with its outputs, as `executed`."""
    if unknown := sorted(parameters.keys() - declared_parameters(source)):
        raise NotebookError(f"{source} has no parameter {', '.join(unknown)}")
    with _private_kernel() as manager:
        try:
            notebook = papermill.execute_notebook(
                nbformat.read(source, as_version=4),
                None,
                parameters=dict(parameters),
                kernel_name=KERNEL,
                km=manager,
                progress_bar=False,
                start_timeout=600,
                record_timing=False,
                coalesce_streams=True,
                stdout_file=sys.stdout,
                stderr_file=sys.stderr,
            )
        except papermill.PapermillExecutionError as error:
            trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
            raise NotebookError(f"{trace}\n\n{source} failed: {error.ename}: {error.evalue}") from None
    write_text(executed, nbformat.writes(_without_run_details(notebook)) + "\n")


def declared_parameters(source: Path) -> set[str]:
    cells = nbformat.read(source, as_version=4).cells
    code = "\n".join(cell.source for cell in cells if "parameters" in cell.metadata.get("tags", []))
    names = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


@contextmanager
def _private_kernel() -> Iterator[AsyncKernelManager]:
    """Unix sockets in a folder of our own: parallel kernels cannot race for a port, and none is opened."""
    parent = None if len(os.fsencode(tempfile.gettempdir())) <= LONGEST_SOCKET_FOLDER else "/tmp"
    with tempfile.TemporaryDirectory(prefix="lc", dir=parent) as folder:
        for name in [name for name in os.environ if name.startswith(USER_SETTINGS)]:
            del os.environ[name]
        Path(folder, "matplotlibrc").touch()
        os.environ.update(IPYTHONDIR=folder, MATPLOTLIBRC=folder)
        try:
            yield AsyncKernelManager(
                kernel_name=KERNEL,
                kernel_spec_manager=_RunningPython(),
                transport="ipc",
                ip=f"{folder}/socket",
                connection_file=f"{folder}/kernel.json",
            )
        finally:
            _kill_kernels()


def _kill_kernels() -> None:
    """A kernel has its own session, so Ctrl-C misses it, and its manager's event loop may be mid-call."""
    kernels = psutil.Process().children(recursive=True)
    for kernel in kernels:
        with suppress(psutil.NoSuchProcess):
            kernel.kill()
    psutil.wait_procs(kernels, timeout=10)


def _without_run_details(notebook: NotebookNode) -> NotebookNode:
    """Times and random cell names would make every archive differ."""
    notebook.metadata["papermill"] = {"parameters": notebook.metadata["papermill"]["parameters"]}
    for number, cell in enumerate(notebook.cells):
        cell.metadata.pop("papermill", None)
        cell["id"] = f"cell-{number}"
    return notebook
