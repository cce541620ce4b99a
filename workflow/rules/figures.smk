"""Figures. Their notebooks only read tables, so restyling recomputes nothing."""


rule draw_figure1:
    input:
        **notebook("draw_flat_spectra"),
        spectrum=rules.flat_spectra.output.table,
    output:
        **figure_files("figure1", "figure1"),
    log:
        "results/logs/figure1.log",
    params:
        **parameters(),
    threads: 1
    resources:
        **SMALL_NOTEBOOK,
    shell:
        RUN_NOTEBOOK


use rule draw_figure1 as draw_figure2 with:
    input:
        **notebook("draw_slowest_pair"),
        pair=rules.slowest_pair.output.table,
    output:
        **figure_files("figure2", "figure2"),
    log:
        "results/logs/figure2.log",


use rule draw_figure1 as draw_figure3 with:
    input:
        **notebook("draw_steady_states"),
        weights=rules.steady_states.output.table,
    output:
        **figure_files("figure3", "figure3"),
    log:
        "results/logs/figure3.log",


use rule draw_figure1 as draw_lifted with:
    input:
        **notebook("draw_lifted"),
        scaling="results/data/{figure}_scaling.csv",
        spectrum="results/data/{figure}_spectrum.csv",
    output:
        **figure_files("{figure,figure[456]}", "lifted"),
    log:
        "results/logs/{figure}.log",
