DOCUMENT = {
    "study": config["study"],
    "code": code("compile_document", *templates(), *(WORKFLOW / "report").glob("*.rst")),
}


rule compile_document:
    """All tables and figures in one PDF. Needs pdflatex."""
    input:
        rules.tabulate_study.output.tex,
        rules.plot_curves.output.pdf if IS_PAPER else [],
        rules.plot_study.output.pdf,
        rules.datasets.input.tex,
        rules.datasets.input.pdf,
    output:
        **receipt("compile_document", DOCUMENT),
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
        run=script("compile_document", WORKFLOW),
        job=as_json(DOCUMENT),
    shell:
        "{params.run:q} {output.pdf:q} {input:q} <<<{params.job:q} &>{log:q}"


rule pdf:
    input:
        rules.compile_document.output,
        rules.record_provenance.output,
        rules.record_provenance.input,
    localrule: True
