import doctest
import importlib
from pathlib import Path

import pytest


@pytest.mark.parametrize("name", ["_chains", "_shapes", "_solvers.dense", "_solvers.gap", "_solvers.passage"])
def test_docstring_examples(name):
    result = doctest.testmod(importlib.import_module(f"liftedchains.{name}"))
    assert result.attempted and not result.failed


def test_the_examples_of_the_library_reference():
    result = doctest.testfile(str(Path(__file__).parents[2] / "docs" / "library.md"), False, encoding="utf-8")
    assert result.attempted and not result.failed
