from stablequant.distribution.parameters import NAMES
from stablequant.paper.grid import covers_paper

IS_PAPER = config["study"] == "paper" and covers_paper(config)
EXTRAS = ["coverage"] * bool(COVERAGE) + ["efficiency"] * (len(PLAN.estimators) > 1)
TABLES = [*NAMES, *EXTRAS]
FIGURES = ["variances", "distributions", *EXTRAS]


rule tabulate_study:
    """LaTeX tables, with HTML copies for the report."""
    input:
        recipe=recipe("tabulate_study", {"as_published": IS_PAPER}, BUILT_IN, [TABLE_TEMPLATES]),
        summary=rules.summarise_study.output.summary,
        coverage=COVERAGE,
    output:
        tex=[f"{RESULTS}/tables/{name}.tex" for name in TABLES],
        html=[shown(f"{RESULTS}/tables/{name}.html", "Tables", "table") for name in TABLES],
    log:
        f"{LOGS}/tabulate_study.log",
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


rule plot_study:
    """Figures that set simulation beside theory."""
    input:
        recipe=recipe("plot_study", estimators=BUILT_IN),
        summary=rules.summarise_study.output.summary,
        distributions=rules.summarise_study.output.distributions,
        coverage=COVERAGE,
    output:
        pdf=[f"{RESULTS}/figures/{name}.pdf" for name in FIGURES],
        png=[shown(f"{RESULTS}/figures/{name}.png", "Figures") for name in FIGURES],
    log:
        f"{LOGS}/plot_study.log",
    priority: 1  # the longest of the last jobs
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
