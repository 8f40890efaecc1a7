from stablequant.paper.grid import covers_paper
from stablequant.distribution.parameters import NAMES

IS_PAPER = config["study"] == "paper" and covers_paper(PLAN.config)
EXTRAS = ["coverage"] * bool(INTERVALS) + ["efficiency"] * (len(config["estimators"]) > 1)
TABLES = [*NAMES, *EXTRAS]
FIGURES = ["variances", "distributions", *EXTRAS]
TABULATE = {"paper": IS_PAPER, "code": code("tabulate_study", *templates())}
PLOT = {"code": code("plot_study")}


rule tabulate_study:
    """LaTeX tables, with HTML copies for the report."""
    input:
        summary=rules.summarise_study.output.summary,
        others=rules.summarise_study.output.others,
    output:
        **receipt("tabulate_study", TABULATE),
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
        run=script("tabulate_study", TEMPLATES),
        job=as_json(TABULATE),
    shell:
        "{params.run:q} {input.summary:q} {output.tex:q} {output.html:q} <<<{params.job:q} &>{log:q}"


rule plot_study:
    """Figures that set simulation beside theory."""
    input:
        summary=rules.summarise_study.output.summary,
        others=rules.summarise_study.output.others,
    output:
        **receipt("plot_study", PLOT),
        pdf=[f"{RESULTS}/figures/{name}.pdf" for name in FIGURES],
        png=[shown(f"{RESULTS}/figures/{name}.png", "Figures") for name in FIGURES],
    log:
        f"{LOGS}/plot_study.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
        runtime=5,
    params:
        run=script("plot_study"),
        job=as_json(PLOT),
    shell:
        "{params.run:q} {input.summary:q} {output.pdf:q} {output.png:q} <<<{params.job:q} &>{log:q}"
