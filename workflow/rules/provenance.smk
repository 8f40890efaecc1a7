import snakemake

STAGES = [rules.summarise_study, rules.tabulate_study, rules.plot_study]
STAGES += [rules.compute_curves, rules.plot_curves, rules.compare_paper] if IS_PAPER else []
PROVENANCE = {
    "config": dict(config),
    "seed": config["seed"],
    "digest": fingerprint([code("record_provenance"), CODE]),
    "packages": {"snakemake": snakemake.__version__}
    | {name: version for stage in CODE.values() for name, version in stage["packages"].items()},
    "code": dict(CODE),
}


rule record_provenance:
    """Once all results are current, record the configuration, code and packages that made them."""
    input:
        [path for stage in STAGES for path in stage.output if path != stage.output.receipts],
        rules.datasets.input,
    output:
        **receipt("record_provenance", PROVENANCE),
        record=shown(f"{RESULTS}/provenance.json", "Data"),
    log:
        f"{LOGS}/record_provenance.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=100,
        runtime=5,
    params:
        run=script("record_provenance"),
        job=as_json(PROVENANCE),
    shell:
        "{params.run:q} {output.record:q} <<<{params.job:q} &>{log:q}"
