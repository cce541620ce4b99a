"""Chains that several test modules share."""

import csv
from fractions import Fraction
from pathlib import Path

import numpy as np

import liftedchains as lc

with (Path(__file__).parents[1] / "reference-values.csv").open() as file:
    REFERENCE = list(csv.DictReader(file))


def reference_id(row):
    return "-".join(list(row.values())[:6])


def reference_chain(row):
    kind, _, detail = row["weights"].partition(":")
    sites = int(row["sites"])
    if kind == "tile":
        weights = np.resize([float(weight) for weight in detail.split("|")], sites)
    elif kind == "geometric":
        weights = float(Fraction(detail)) ** np.arange(sites)
    else:
        weights = lc.steady_state(kind, sites)
    p, delta, epsilon = (float(Fraction(row[name])) for name in ("p", "delta", "epsilon"))
    return build(weights, p, delta, epsilon, row["laziness"])


def build(weights, p, delta, epsilon, laziness):
    if laziness == "path":
        return lc.path_chain(weights, p)
    return lc.lifted_chain(weights, p, delta, epsilon, laziness=laziness)
