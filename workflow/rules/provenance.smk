from stablequant.study.cell import fingerprint

STAGES = [rules.summarise_study, rules.tabulate_study, rules.plot_study]
PAPER = ["compute_curves", "compute_derivatives", "plot_curves", "compare_paper"]
STAGES += [getattr(rules, name) for name in PAPER if IS_PAPER]
CODE = {key: code for key, code in RUN.code.items() if IS_PAPER or key not in PAPER}
PROVENANCE = {"config": config, "seed": config["seed"], "digest": fingerprint(CODE), "code": CODE}


rule record_provenance:
    """Once all results are current, record the configuration, code and packages that made them."""
    input:
        recipe=recipe("record_provenance", PROVENANCE),
        results=[path for stage in STAGES for path in stage.output] + rules.datasets.input,
    output:
        provenance=shown(f"{RESULTS}/provenance.json", "Data"),
    log:
        f"{LOGS}/record_provenance.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=100,
        runtime=5,
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"
