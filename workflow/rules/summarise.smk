MEASURED = ["coverage"] * bool(config["intervals"]) + ["tests"] * bool(config["tests"])
FAULTS = ["faults"] * bool(from_files(config, "estimators"))
CSV = [f"{name}.csv" for name in ("summary", "distributions", *MEASURED)]


rule summarise_study:
    """Check every shard, and reduce them to performance measures."""
    input:
        batch_files(),
        recipe=recipe("summarise_study.py", {"plan": asdict(PLAN)}),
    output:
        csv=product(*CSV, *expand("{name}.csv", name=FAULTS)),
    log:
        f"{LOGS}/summarise_study.log",
    localrule: True
    resources:
        mem_mb=200 + config["replications"] // 2000,
    shell:
        frozen("summarise_study.py") + " {input.recipe:q} --csv {output.csv:q} &> {log:q}"
