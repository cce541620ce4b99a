import json
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from throwaway import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def run_notebook(project, name, executed, **parameters):
    command = ["scripts/run_notebook.py", f"notebooks/{name}.ipynb", executed, json.dumps(parameters)]
    return project.run(sys.executable, *command, check=False, env={"PYTHONPATH": "src"})


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_has_a_title_parameters_and_no_outputs(path):
    cells = json.loads(path.read_bytes())["cells"]
    assert cells[0]["cell_type"] == "markdown"
    assert sum("parameters" in cell["metadata"].get("tags", []) for cell in cells) == 1
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


def test_an_unknown_parameter_is_an_error(project):
    done = run_notebook(project, "steady_states", "out.ipynb", site=4)
    assert done.returncode
    assert "has no parameter site" in done.stdout


def test_text_in_a_parameter_stays_text(project):
    name = """{x} "; open('hacked', 'w') #\\ $(touch hacked) é.csv"""
    assert run_notebook(project, "steady_states", "out.ipynb", table=name).returncode == 0
    assert (project.path / name).exists()
    assert not (project.path / "hacked").exists()


@pytest.mark.slow
def test_fifty_notebooks_in_parallel_do_not_collide(project):
    def run(number):
        return run_notebook(
            project, "steady_states", f"{number}.ipynb", sites=2 * number, table=f"{number}.csv"
        )

    with ThreadPoolExecutor(50) as pool:
        runs = list(pool.map(run, range(1, 51)))
    assert [done.stdout for done in runs if done.returncode] == []
    for number in range(1, 51):
        assert len((project.path / f"{number}.csv").read_text().splitlines()) == 1 + 5 * number
