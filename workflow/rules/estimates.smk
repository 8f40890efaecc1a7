PROCESS_PATHS = {entry["name"]: entry["path"] for entry in from_files(config, "processes")}


rule gather_estimates:
    """A row for each cell, estimator and replication."""
    input:
        batch_files("simulate_shard"),
        recipe=recipe("gather_estimates.py", {"plan": asdict(PLAN), "process_paths": PROCESS_PATHS}),
    output:
        estimates=product("estimates.csv.gz", default=False),
    log:
        f"{LOGS}/gather_estimates.log",
    localrule: True
    resources:
        mem_mb=200 + PLAN.spans[0][1] // 10000,
    shell:
        frozen("gather_estimates.py") + " {input.recipe:q} --estimates {output.estimates:q}"
        " &> {log:q}"


rule estimates:
    input:
        f"{RESULTS}/estimates.csv.gz",
