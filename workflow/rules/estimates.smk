rule gather_estimates:
    """A row for each cell, estimator and replication."""
    input:
        stored("shards"),
        recipe=recipe("gather_estimates", asdict(PLAN)),
    output:
        estimates=f"{RESULTS}/estimates.csv.gz",
    log:
        f"{LOGS}/gather_estimates.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=200 + PLAN.spans[0][1] // 10000,
        runtime=120,
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"


rule estimates:
    input:
        rules.gather_estimates.output,
    localrule: True
