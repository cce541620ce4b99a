"""Replication of "Markov chains at the onset of non-reversibility". Targets: docs/workflow.md."""

import sys

from snakemake.utils import min_version

min_version("9.0")
# The workflow runs the sources beside it, whatever copy of the package is installed.
sys.path.insert(0, f"{workflow.basedir}/src")


configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/spectra.smk"
include: "workflow/rules/scaling.smk"
include: "workflow/rules/checks.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/beyond.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/inventory.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/original.smk"
include: "workflow/rules/archive.smk"


rule all:
    default_target: True
    input:
        RESULTS,
        EXECUTED_NOTEBOOKS,
        INTERMEDIATES,


rule figures:
    input:
        collect("results/figures/{figure}.{suffix}", figure=ALL_FIGURES, suffix=["pdf", "png"]),


for figure in ALL_FIGURES:

    rule:
        name:
            figure
        input:
            multiext(f"results/figures/{figure}", ".pdf", ".png"),


rule kemeny:
    input:
        rules.kemeny_checks.output,


rule claims:
    input:
        rules.ledger.output,
