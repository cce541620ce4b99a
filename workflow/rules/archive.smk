"""Keeping a build: the tracked reference, the archive and the arXiv bundle."""

from liftedchains._pipeline.sources import SOURCES, files_in

# The keys that decide the article's results.
RECORDED = {key: value for key, value in settings.items() if key not in ("original", "archive_wheels", "studies")}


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
