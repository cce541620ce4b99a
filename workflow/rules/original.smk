"""The user's copy of the authors' manuscript, typeset with our figures."""

from liftedchains._pipeline.manuscript import ManuscriptError, find_manuscript, fingerprint


def manuscript_fingerprint(wildcards):
    """The user's files are a parameter and not inputs, whose names could hold no braces."""
    try:
        return fingerprint(find_manuscript(settings["original"]))
    except (ManuscriptError, OSError) as error:
        refuse(error)


rule original:
    input:
        **script("typeset_original"),
        stand_ins=sorted(map(str, Path("src/liftedchains/_pipeline/stand_ins").iterdir())),
        figures=collect("results/figures/{figure}.pdf", figure=FIGURES),
    output:
        "results/original.pdf",
    log:
        "results/logs/original.log",
    params:
        tex=settings["tex"],
        manuscript=lambda wildcards: settings["original"],
        fingerprint=manuscript_fingerprint,
    localrule: True
    shell:
        RUN_SCRIPT + "{output:q} {params.tex:q} {params.manuscript:q} {input.figures:q}" + LOGGED
