import doctest
import importlib

import pytest
from throwaway import ROOT


@pytest.mark.parametrize("name", ["_chains", "_shapes", "_solvers.dense", "_solvers.gap", "_solvers.passage"])
def test_docstring_examples(name):
    result = doctest.testmod(importlib.import_module(f"liftedchains.{name}"))
    assert result.attempted and not result.failed


def test_the_examples_of_the_library_reference():
    result = doctest.testfile(str(ROOT / "docs" / "library.md"), False, encoding="utf-8")
    assert result.attempted and not result.failed
