"""Checks that fail the build: the Kemeny cross-check and the ledger of claims."""


rule kemeny_checks:
    input:
        **notebook("kemeny_checks"),
    output:
        table=table("kemeny_checks", "kemeny"),
        executed=executed("kemeny_checks"),
    log:
        "results/logs/kemeny_checks.log",
    params:
        **parameters(settings["kemeny"]),
    threads: 1
    resources:
        **SMALL_NOTEBOOK,
    shell:
        RUN_NOTEBOOK
