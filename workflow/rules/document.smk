rule compile_document:
    """All tables and figures in one PDF. Needs pdflatex."""
    input:
        recipe=recipe(
            "compile_document.py",
            document_settings,
            uses=["workflow/templates/document.*", "workflow/report/*"],
        ),
        results=default_results,
    output:
        pdf=product(f"{config['study']}.pdf", default=False),
    log:
        f"{LOGS}/compile_document.log",
    localrule: True
    shell:
        frozen("compile_document.py") + " {input.recipe:q} --pdf {output.pdf:q} &> {log:q}"


rule pdf:
    input:
        f"{RESULTS}/{config['study']}.pdf",
        f"{RESULTS}/provenance.json",
