from stablequant.distribution.parameters import NAMES
from stablequant.paper.grid import covers_paper

IS_PAPER = config["study"] == "paper" and covers_paper(config)
EXTRAS = MEASURED + ["efficiency"] * (len(PLAN.estimators) > 1)
TABLES = [*NAMES, *EXTRAS]
FIGURES = ["variances", "distributions", *EXTRAS] + ["error"] * (len(config["sample_sizes"]) > 1)


rule tabulate_study:
    """LaTeX tables, with HTML copies for the report."""
    input:
        recipe=recipe(
            "tabulate_study.py",
            {"names": TABLES, "as_published": IS_PAPER},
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
        recipe=recipe("plot_study.py", {"names": FIGURES}),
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
