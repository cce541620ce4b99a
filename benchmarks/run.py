"""Measure time, memory and error against N, print the ratios, and draw docs/benchmark.png.

Every measurement is CPU time with one BLAS thread, in a process of its own. A run takes some minutes.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PEERS = ("deeptime", "pydtmc")
LABELS = {
    "liftedchains": "liftedchains",
    "eigvals": "SciPy, dense",
    "deeptime": "deeptime",
    "pydtmc": "PyDTMC",
}
# Figures 4 to 6 of the original, as (shape, laziness, delta, epsilon × N).
PUBLISHED = [
    ("square", "local", 0.2, 0),
    ("square", "local", 0.4, 0.1),
    *((shape, "uniform", 0.4, scaled) for shape in ("wedge", "v") for scaled in (0, 0.1)),
]


@cache
def measure(method: str, *chains: tuple) -> dict:
    print(f"measuring {method} up to N = {max(chain[1] for chain in chains):,}", file=sys.stderr)
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    environment = os.environ | threads | {"PYTHONPATH": str(ROOT / "src")}
    command = [sys.executable, str(HERE / "measure.py"), method, json.dumps(chains)]
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def flat(sites: int, scaled_epsilon: float = 1) -> tuple:
    return ("flat", sites, "uniform", 0.8, 0.4, scaled_epsilon / sites)


def error(report: dict) -> float:
    return max(abs(value / report["exact"][name] - 1) for name, value in report["results"][0].items())


def added_memory(report: dict) -> float:
    return report["peak"] - report["idle"]


def print_published(largest: int) -> None:
    sizes = [2**power for power in range(2, largest.bit_length())]
    chains = [
        (shape, n, rule, 0.8, delta, scaled / n) for shape, rule, delta, scaled in PUBLISHED for n in sizes
    ]
    ours, dense = measure("liftedchains", *chains), measure("eig", *chains)
    pairs = zip(ours["results"], dense["results"], strict=True)
    difference = max(abs(theirs[name] / mine[name] - 1) for mine, theirs in pairs for name in mine)
    print(
        f"{len(chains)} published points: {ours['seconds']:.2f} s against {dense['seconds']:.1f} s for eig, "
        f"{dense['seconds'] / ours['seconds']:.0f} times faster; largest difference {difference:.0e}"
    )


def print_large(dense_sites: int, sites: int) -> None:
    unit = measure("eigvals", flat(dense_sites))["seconds"]
    print(f"one dense eigvals at N = {dense_sites}: {unit:.2f} s")
    for method, scaled in ("kemeny", 1), ("uncertified", 1), ("uncertified", 0), ("certified", 1):
        large, small = measure(method, flat(sites, scaled)), measure(method, flat(sites // 10, scaled))
        print(
            f"{method} at N = {sites:,}, epsilon = {scaled}/N: {large['seconds']:.2f} s = "
            f"{large['seconds'] / unit:.2f} dense solves, peak {large['peak']:.0f} MB, "
            f"error {error(large):.0e}; "
            f"from N/10, {large['seconds'] / small['seconds']:.1f} times the time and "
            f"{added_memory(large) / added_memory(small):.1f} times the added memory"
        )


def print_v_shape(methods: list[str], sites: int) -> None:
    with (ROOT / "tests" / "reference-values.csv").open() as file:
        wanted = ["v", str(sites), "uniform", "0.8", "0.4", "0"]
        exact = next(float(row[-1]) for row in csv.reader(file) if row[:6] == wanted)
    for method in methods:
        report = measure(method, ("v", sites, "uniform", 0.8, 0.4, 0))
        time = report["results"][0]["relaxation"]
        print(
            f"V-shape at N = {sites}, {LABELS[method]}: relaxation time {time:,.1f}, "
            f"error {abs(time / exact - 1):.0e}, {report['seconds']:.3f} s"
        )


def draw(curves: dict[str, dict[int, dict]], path: Path) -> None:
    # Imported last, because a child process starts out with the peak memory of its parent.
    from matplotlib.figure import Figure

    panels = {
        "CPU time (s)": lambda report: report["seconds"],
        "Peak memory (MB)": lambda report: report["peak"],
        "Relative error (at least 1e-16)": lambda report: max(error(report), 1e-16),
    }
    styles = [("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "v")]
    figure = Figure(figsize=(10.5, 3.4), layout="constrained")
    for axes, (label, quantity) in zip(figure.subplots(1, 3), panels.items(), strict=True):
        for (method, curve), (color, marker) in zip(curves.items(), styles, strict=False):
            values = [quantity(report) for report in curve.values()]
            axes.loglog(list(curve), values, color=color, marker=marker, markersize=4, label=LABELS[method])
        axes.set(xlabel="Sites N", ylabel=label)
        axes.grid(alpha=0.25)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=130, metadata={"Software": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small sizes only, to see that it works")
    parser.add_argument(
        "--plot", type=Path, help="where to draw (default: docs/benchmark.png, unless --quick)"
    )
    arguments = parser.parse_args()
    dense_sites, sites = (16, 10**4) if arguments.quick else (1024, 10**6)
    peers = [peer for peer in PEERS if find_spec(peer)]
    for peer in PEERS:
        if peer not in peers:
            print(f"{LABELS[peer]} is not installed and is skipped; see docs/benchmarks.md")
    print(", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", *peers)))

    methods = ["liftedchains", "eigvals", *peers]
    print_large(dense_sites, sites)
    print_published(dense_sites)
    print_v_shape(methods, dense_sites)
    small = [n for n in (16, 64, 256, 1024) if n <= dense_sites]
    sizes = dict.fromkeys(methods, small) | {
        "liftedchains": small + [n for n in (10**4, 10**5, 10**6) if n <= sites]
    }
    curves = {method: {n: measure(method, flat(n)) for n in sizes[method]} for method in methods}
    if arguments.plot or not arguments.quick:
        draw(curves, arguments.plot or ROOT / "docs" / "benchmark.png")


if __name__ == "__main__":
    main()
