import re

DOCUMENT_ORDER = [
    r"tables/.*\.tex",
    r"figures/(derivatives|theta)\.pdf",
    r"figures/.*\.pdf",
    r"datasets/.*\.(tex|pdf)",
]


def contents(wildcards):
    """A function, so that the products of rules further down count too."""
    names = [name for kind in DOCUMENT_ORDER for name in PRODUCTS if re.fullmatch(kind, name)]
    front_matter = {key: config[key] for key in ("study", "seed", "replications")}
    front_matter["bare"] = config["tables"]["bare"]
    front_matter["has_files"] = any("path" in process for process in config["processes"])
    return {
        "front_matter": front_matter,
        "verdicts": RUN.folder / "replication.tex" if IS_PAPER else None,
        "parts": [RUN.folder / name for name in dict.fromkeys(names) if PRODUCTS[name]],
    }


rule compile_document:
    """All tables and figures in one PDF. Needs pdflatex."""
    input:
        recipe=recipe(
            "compile_document.py",
            contents,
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
