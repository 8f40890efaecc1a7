PUBLISHED = ROOT / "config/published.csv"
CURVES = {"table": PLAN.table, "code": code("compute_curves")}
PLOT_CURVES = {"code": code("plot_curves")}
COMPARE = {"code": code("compare_paper", PUBLISHED, *templates())}


rule compute_curves:
    """The derivatives of the paper's Figure 1, and asymptotic variances along θ."""
    input:
        LOOKUP,
    output:
        **receipt("compute_curves", CURVES),
        derivatives=f"{RESULTS}/curves/derivatives.csv",
        theta=f"{RESULTS}/curves/theta.csv",
    log:
        f"{LOGS}/compute_curves.log",
    priority: 1  # the longest job after the table, so it starts first
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
        runtime=5,
    params:
        run=script("compute_curves"),
        job=as_json(CURVES),
    shell:
        "{params.run:q} {input:q} {output.derivatives:q} {output.theta:q} <<<{params.job:q} &>{log:q}"


rule plot_curves:
    input:
        rules.compute_curves.output.derivatives,
        rules.compute_curves.output.theta,
    output:
        **receipt("plot_curves", PLOT_CURVES),
        pdf=[f"{RESULTS}/figures/{name}.pdf" for name in ("derivatives", "theta")],
        png=[shown(f"{RESULTS}/figures/{name}.png", "Figures") for name in ("derivatives", "theta")],
    log:
        f"{LOGS}/plot_curves.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
        runtime=5,
    params:
        run=script("plot_curves"),
        job=as_json(PLOT_CURVES),
    shell:
        "{params.run:q} {input:q} {output.pdf:q} {output.png:q} <<<{params.job:q} &>{log:q}"


rule compare_paper:
    """Every published number beside ours, and a verdict on each of the paper's claims."""
    input:
        rules.summarise_study.output.summary,
        rules.compute_curves.output.theta,
    output:
        **receipt("compare_paper", COMPARE),
        csv=shown(f"{RESULTS}/replication.csv", "Data"),
        markdown=report(
            f"{RESULTS}/replication.md",
            caption="../report/replication.rst",
            category="Data",
            labels={"name": "verdicts"},
        ),
    log:
        f"{LOGS}/compare_paper.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
        runtime=5,
    params:
        run=script("compare_paper", TEMPLATES, PUBLISHED),
        job=as_json(COMPARE),
    shell:
        "{params.run:q} {input:q} {output.csv:q} {output.markdown:q} <<<{params.job:q} &>{log:q}"
