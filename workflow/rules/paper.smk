rule compute_curves:
    """Asymptotic variances along θ. They need no table, so they are computed while it is."""
    input:
        recipe=recipe("compute_curves"),
    output:
        theta=f"{RESULTS}/curves/theta.csv",
    log:
        f"{LOGS}/compute_curves.log",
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


rule compute_derivatives:
    """The derivatives of the paper's Figure 1."""
    input:
        recipe=recipe("compute_derivatives", {"table": PLAN.table}),
        lookup=LOOKUP,
    output:
        derivatives=f"{RESULTS}/curves/derivatives.csv",
    log:
        f"{LOGS}/compute_derivatives.log",
    priority: 1  # so that plot_curves is ready when the summary is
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


rule plot_curves:
    """The paper's Figure 1, and the variances along θ."""
    input:
        recipe=recipe("plot_curves"),
        derivatives=rules.compute_derivatives.output.derivatives,
        theta=rules.compute_curves.output.theta,
    output:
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
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"


rule compare_paper:
    """Every published number beside ours, and a verdict on each of the paper's claims."""
    input:
        recipe=recipe(
            "compare_paper", reads=["config/published.csv", "workflow/templates/replication.*"]
        ),
        summary=rules.summarise_study.output.summary,
        theta=rules.compute_curves.output.theta,
    output:
        csv=shown(f"{RESULTS}/replication.csv", "Data"),
        markdown=shown(f"{RESULTS}/replication.md", "Data", title="verdicts"),
        tex=f"{RESULTS}/replication.tex",
    log:
        f"{LOGS}/compare_paper.log",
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
