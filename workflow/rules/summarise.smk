SUMMARY = {"config": PLAN.config, "codes": PLAN.code, "code": code("summarise_study")}


rule summarise_study:
    """Check every shard, and reduce them to performance measures."""
    input:
        shards("shards", ESTIMATES),
        shards("intervals", INTERVALS),
        [f"{RESULTS}/variances/{batch}.npz" for batch in VARIANCES],
    output:
        **receipt("summarise_study", SUMMARY),
        summary=shown(f"{RESULTS}/summary.csv", "Data"),
        others=[f"{RESULTS}/distributions.csv"] + [f"{RESULTS}/coverage.csv"] * bool(INTERVALS),
    log:
        f"{LOGS}/summarise_study.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=200 + config["replications"] // 2000,
        runtime=30,
    params:
        run=script("summarise_study"),
        job=as_json(SUMMARY),
    shell:
        "{params.run:q} {output.summary:q} {output.others:q} <<<{params.job:q} &>{log:q}"
