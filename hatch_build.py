"""Puts the workflow into the wheel, for `liftedchains reproduce` to lay out."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WorkflowFiles(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        sources = runpy.run_path(str(root / "src/liftedchains/_pipeline/sources.py"))
        for name in sources["files_in"](root, *sources["SOURCES"], sources["REFERENCE"]):
            if not name.startswith("src/"):
                build_data["force_include"][name] = f"liftedchains/_project/{name}"
