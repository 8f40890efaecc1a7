DOCUMENT = {key: config[key] for key in ("study", "seed", "replications")}
DOCUMENT["datasets"] = list(DATASETS)


rule compile_document:
    """All tables and figures in one PDF. Needs pdflatex."""
    input:
        recipe=recipe(
            "compile_document",
            DOCUMENT,
            reads=["workflow/templates/document.*", "workflow/report/*"],
        ),
        verdicts=rules.compare_paper.output.tex if IS_PAPER else [],
        parts=[
            *rules.tabulate_study.output.tex,
            *(rules.plot_curves.output.pdf if IS_PAPER else []),
            *rules.plot_study.output.pdf,
            *(path for path in rules.datasets.input if path.endswith((".tex", ".pdf"))),
        ],
    output:
        pdf=f"{RESULTS}/{config['study']}.pdf",
    log:
        f"{LOGS}/compile_document.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
        runtime=5,
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"


rule pdf:
    input:
        rules.compile_document.output,
        rules.record_provenance.output,
        rules.record_provenance.input.results,
    localrule: True
