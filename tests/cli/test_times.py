import json
import subprocess
import sys

import numpy as np
import pytest

import liftedchains as lc
from liftedchains import closed_forms
from liftedchains._cli.main import main

V = "times --shape v --sites 16 --p 0.8 --delta 0.4"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return command


def result_of(command, line):
    status, printed, _ = command(f"{line} --json")
    assert status == 0
    return json.loads(printed, parse_constant=pytest.fail)


def test_json_has_both_chains_and_the_speedups(command):
    path, lifted = closed_forms.v_path_kemeny(16, 0.8), closed_forms.v_lifted_kemeny(16, 0.8)
    weights = lc.steady_state("v", 16)
    chains = lc.path_chain(weights, 0.8), lc.lifted_chain(weights, 0.8, 0.4, laziness="uniform")
    slow, fast = (1 / (1 - np.sort(abs(np.linalg.eigvals(chain.matrix.toarray())))[-2]) for chain in chains)
    assert result_of(command, V) == pytest.approx(
        {"sites": 16, "p": 0.8, "delta": 0.4, "epsilon": 0, "laziness": "uniform"}
        | {"relaxation_time": fast, "kemeny_time": lifted, "certified": True}
        | {"path_relaxation_time": slow, "path_kemeny_time": path, "path_certified": True}
        | {"relaxation_speedup": slow / fast, "kemeny_speedup": path / lifted}
    )


def test_an_infinite_time_is_strict_json(command):
    periodic = "times --shape wedge --sites 8 --p 1 --delta 0.5"
    result = result_of(command, periodic)
    assert (result["relaxation_time"], result["relaxation_speedup"]) == ("inf", 0)
    assert "periodic" in command(periodic)[1]


def test_text_says_which_laziness_was_used(command):
    assert "laziness uniform (the default)" in command(V)[1]
    assert "laziness local (the default)" in command(V.replace(" v ", " square "))[1]
    assert "laziness skew\n" in command(f"{V} --laziness skew")[1]


def test_an_uncertified_gap_is_reported(command, monkeypatch):
    monkeypatch.setattr(lc, "spectral_gap", lambda chain, **_: lc.SpectralGap(0.5, 0.5, not chain.is_lifted))
    assert "not certified" in command(V)[1]
    result = result_of(command, V)
    assert (result["certified"], result["path_certified"]) == (False, True)


@pytest.mark.parametrize("delta", ["-2/5", "-4e-1", "-.4"])
def test_fractions_and_negative_numbers(command, delta):
    result = result_of(command, f"{V} --delta {delta} --epsilon 1/48")
    assert (result["delta"], result["epsilon"]) == (-0.4, 1 / 48)


@pytest.mark.parametrize(
    ("values", "numbers"),
    [("weights", [1, 2]), ("energies", -np.log([1, 2])), ("log-weights", np.log([1, 2]))],
)
def test_a_file_gives_the_times_of_its_shape(command, values, numbers):
    np.savetxt("w.txt", np.tile(numbers, 8))
    result = result_of(command, f"times --weights w.txt --values {values} --p 0.8 --delta 0.4")
    assert result == pytest.approx(result_of(command, V.replace(" v ", " square ")))


def test_a_warning_is_one_line_and_leaves_the_json_alone(command, tmp_path):
    (tmp_path / "w.txt").write_text("1\n\n2\n")
    status, printed, errors = command("times --weights w.txt --p 0.8 --delta 0.4 --json")
    assert (status, json.loads(printed)["sites"]) == (0, 2)
    assert errors.startswith("liftedchains: warning: w.txt, line 2")
    assert errors.count("\n") == 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        (f"{V} --delta 0.5", "[-0.4, 0.4]"),
        (f"{V} --epsilon 0.3", "[0, 0.2]"),
        (f"{V} --p 0,8", "--p: '0,8' is not a number"),
        (f"{V} --p 1/0", "not a number"),
        (f"{V} --sites 15", "even"),
        (f"{V} --sites 1000000000000", "16777216"),
        (f"{V} --delta 0 --laziness skew", "reducible"),
        (f"{V} --values energies", "--values goes with --weights"),
        (f"{V} --weights w.txt", "not allowed"),
        ("times --shape v --p 0.8 --delta 0", "needs --sites"),
        ("times --weights w.txt --sites 4 --p 0.8 --delta 0", "--sites goes with --shape"),
        ("times --weights absent.txt --p 0.8 --delta 0", "absent.txt: cannot be read"),
    ],
)
def test_an_error_is_one_line(command, line, words):
    status, printed, errors = command(line)
    assert status != 0
    assert (printed, errors.count("\n")) == ("", 1)
    assert words in errors


def test_help_and_version(command):
    assert command("--version") == (0, f"liftedchains {lc.__version__}\n", "")
    example = next(line for line in command("times --help")[1].splitlines() if "--shape v" in line)
    assert command(example.replace("liftedchains", ""))[0] == 0


def test_the_module_runs_without_the_packages_of_the_workflow():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "liftedchains", *V.split()], capture_output=True, text=True
    )
    assert "Kemeny time" in run.stdout
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"pandas", "matplotlib", "yaml", "snakemake", "sympy"}
