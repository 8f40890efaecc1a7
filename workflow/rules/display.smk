from stablequant.distribution.parameters import NAMES
from stablequant.paper.grid import covers_paper
from stablequant.runs.config import table_options, titled_entries

IS_PAPER = config["study"] == "paper" and covers_paper(config)
AS_PUBLISHED = IS_PAPER and len(PLAN.cells) * len(PLAN.estimators) == 27  # and so nothing more
IS_COMPARISON = len(PLAN.estimators) > 1
EXTRAS = MEASURED + ["efficiency"] * IS_COMPARISON
TABLES = [*NAMES, *["error"] * IS_COMPARISON, *EXTRAS]
ENTRIES = titled_entries(config)
FIGURES = ["variances", "distributions", *EXTRAS] + ["error"] * (len(config["sample_sizes"]) > 1)


rule tabulate_study:
    """LaTeX tables, with HTML copies for the report."""
    input:
        recipe=recipe(
            "tabulate_study.py",
            {
                "names": TABLES,
                "as_published": AS_PUBLISHED,
                "entries": ENTRIES,
                "tables": table_options(config),
            },
            uses=["workflow/templates/table.*"],
        ),
        csv=expand(f"{RESULTS}/{{name}}", name=CSV),
    output:
        tex=product(*[f"tables/{name}.tex" for name in TABLES]),
        html=product(*[f"tables/{name}.html" for name in TABLES]),
    log:
        f"{LOGS}/tabulate_study.log",
    localrule: True
    shell:
        frozen("tabulate_study.py") + " {input.recipe:q} --csv {input.csv:q} --tex {output.tex:q}"
        " --html {output.html:q} &> {log:q}"


rule plot_study:
    """Figures that set simulation beside theory."""
    input:
        recipe=recipe("plot_study.py", {"names": FIGURES, "entries": ENTRIES}),
        csv=expand(f"{RESULTS}/{{name}}", name=CSV),
    output:
        pdf=product(*[f"figures/{name}.pdf" for name in FIGURES]),
        png=product(*[f"figures/{name}.png" for name in FIGURES]),
    log:
        f"{LOGS}/plot_study.log",
    priority: 1  # the longest of the last jobs
    localrule: True
    shell:
        frozen("plot_study.py") + " {input.recipe:q} --csv {input.csv:q} --pdf {output.pdf:q}"
        " --png {output.png:q} &> {log:q}"
