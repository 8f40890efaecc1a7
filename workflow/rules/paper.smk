PAPER_ONLY = ["compute_curves", "compute_derivatives", "plot_curves", "compare_paper"]


rule compute_curves:
    """Asymptotic variances along θ. They need no table, so they are computed while it is."""
    input:
        recipe=recipe("compute_curves.py", methods=["mcculloch"]),
    output:
        theta=product("curves/theta.csv", default=IS_PAPER),
    log:
        f"{LOGS}/compute_curves.log",
    localrule: True
    shell:
        frozen("compute_curves.py") + " {input.recipe:q} --theta {output.theta:q} &> {log:q}"


rule compute_derivatives:
    """The derivatives of the paper's Figure 1."""
    input:
        recipe=recipe("compute_derivatives.py", methods=["mcculloch"]),
        lookup=LOOKUP,
    output:
        derivatives=product("curves/derivatives.csv", default=IS_PAPER),
    log:
        f"{LOGS}/compute_derivatives.log",
    priority: 1  # so that plot_curves is ready when the summary is
    localrule: True
    shell:
        frozen("compute_derivatives.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --derivatives {output.derivatives:q} &> {log:q}"


rule plot_curves:
    """The paper's Figure 1, and the variances along θ."""
    input:
        recipe=recipe("plot_curves.py"),
        derivatives=f"{RESULTS}/curves/derivatives.csv",
        theta=f"{RESULTS}/curves/theta.csv",
    output:
        pdf=product("figures/derivatives.pdf", "figures/theta.pdf", default=IS_PAPER),
        png=product("figures/derivatives.png", "figures/theta.png", default=IS_PAPER),
    log:
        f"{LOGS}/plot_curves.log",
    localrule: True
    shell:
        frozen("plot_curves.py") + " {input.recipe:q} --derivatives {input.derivatives:q}"
        " --theta {input.theta:q} --pdf {output.pdf:q} --png {output.png:q} &> {log:q}"


rule compare_paper:
    """Every published number beside ours, and a verdict on each of the paper's claims."""
    input:
        recipe=recipe(
            "compare_paper.py", uses=["config/published.csv", "workflow/templates/replication.*"]
        ),
        summary=f"{RESULTS}/summary.csv",
        theta=f"{RESULTS}/curves/theta.csv",
    output:
        csv=product("replication.csv", default=IS_PAPER),
        markdown=product("replication.md", default=IS_PAPER),
        tex=product("replication.tex", default=IS_PAPER),
    log:
        f"{LOGS}/compare_paper.log",
    localrule: True
    shell:
        frozen("compare_paper.py") + " {input.recipe:q} --summary {input.summary:q}"
        " --theta {input.theta:q} --csv {output.csv:q} --markdown {output.markdown:q}"
        " --tex {output.tex:q} &> {log:q}"
