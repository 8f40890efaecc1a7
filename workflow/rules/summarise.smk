COVERAGE = [f"{RESULTS}/coverage.csv"] if PLAN.stored["intervals"] else []


rule summarise_study:
    """Check every shard, and reduce them to performance measures."""
    input:
        stored("shards") + stored("intervals") + stored("variances"),
        recipe=recipe("summarise_study", asdict(PLAN), BUILT_IN),
    output:
        summary=shown(f"{RESULTS}/summary.csv", "Data"),
        distributions=f"{RESULTS}/distributions.csv",
        coverage=COVERAGE,
    log:
        f"{LOGS}/summarise_study.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=200 + config["replications"] // 2000,
        runtime=30,
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"
