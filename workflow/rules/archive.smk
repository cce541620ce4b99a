"""Keeping a build: the tracked reference, the archive and the arXiv bundle."""

from liftedchains._pipeline.sources import SOURCES, files_in

# The keys that decide the article's results.
RECORDED = {key: value for key, value in settings.items() if key not in ("original", "archive_wheels", "studies")}


def fixed_outputs(folder):
    """What the rules without wildcards write there."""
    return [str(file) for each in workflow.rules if not each.has_wildcards() for file in each.output if file.startswith(folder)]


RESULTS = [
    *fixed_outputs("results/data/"),
    *collect("results/data/{figure}_spectrum.csv", figure=plan.FIGURE_SHAPES),
    *collect("results/data/{sweep}_scaling.csv", sweep=SWEEPS),
    *collect("results/figures/{figure}.{suffix}", figure=ALL_FIGURES, suffix=["pdf", "png"]),
    *rules.ledger.output,
    *rules.paper.output,
]
EXECUTED_NOTEBOOKS = [
    *fixed_outputs("results/notebooks/"),
    *collect("results/notebooks/{figure}{part}.ipynb", figure=plan.FIGURE_SHAPES, part=["", "_spectrum"]),
    *collect("results/notebooks/claims_{part}.ipynb", part=CLAIM_PARTS),
    *(
        f"results/notebooks/{sweep}_scaling_{part}.ipynb"
        for sweep, series in SWEEPS.items()
        for part in plan.sweep_jobs(series, settings["max_sites"])
    ),
]


# These two have no output, so they run whenever asked, and Snakemake never deletes the reference.
for action in ("freeze", "verify"):

    rule:
        name:
            action
        input:
            **script("keep_reference"),
            results=RESULTS,
        log:
            f"results/logs/{action}.log",
        params:
            action=action,
            settings=as_json(RECORDED),
        localrule: True
        shell:
            RUN_SCRIPT + "{params.action} {params.settings:q} {input.results:q}" + LOGGED


rule wheels:
    input:
        **script("collect_wheels"),
    output:
        directory("results/wheels"),
    log:
        "results/logs/wheels.log",
    localrule: True
    shell:
        RUN_SCRIPT + "{output:q}" + LOGGED


rule archive:
    input:
        **script("pack_archive"),
        sources=lambda wildcards: files_in(Path(), *SOURCES),
        results=[*RESULTS, *EXECUTED_NOTEBOOKS, *(rules.wheels.output if settings["archive_wheels"] else [])],
    output:
        "results/archive.tar.gz",
    log:
        "results/logs/archive.log",
    params:
        settings=as_json(RECORDED),
    localrule: True
    shell:
        RUN_SCRIPT + "{output:q} {params.settings:q} {input.results:q}" + LOGGED


rule arxiv:
    input:
        **script("pack_arxiv"),
        files=ARTICLE_FILES,
        proof_that_it_compiles=rules.paper.output,
    output:
        "results/arxiv.tar.gz",
    log:
        "results/logs/arxiv.log",
    localrule: True
    shell:
        RUN_SCRIPT + "{output:q} {input.files:q}" + LOGGED
