from stablequant.study.costs import shard_megabytes, shard_minutes


rule simulate_shard:
    """The estimates from a span of one cell's replications."""
    input:
        recipe=stored_recipes("simulate_shard", PLAN.stored["shards"]),
        lookup=lookup_for("shards"),
    output:
        shard=f"{RESULTS}/shards/{{batch}}/{{start}}-{{stop}}.npz",
    log:
        f"{LOGS}/simulate_shard/{{batch}}/{{start}}-{{stop}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=cost(shard_megabytes, "shards"),
        runtime=cost(shard_minutes, "shards"),
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"


rule simulate_intervals:
    """Standard errors and 95% intervals on the same series."""
    input:
        recipe=stored_recipes("simulate_intervals", PLAN.stored["intervals"]),
        lookup=lookup_for("intervals"),
    output:
        shard=f"{RESULTS}/intervals/{{batch}}/{{start}}-{{stop}}.npz",
    log:
        f"{LOGS}/simulate_intervals/{{batch}}/{{start}}-{{stop}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=cost(shard_megabytes, "intervals"),
        runtime=cost(shard_minutes, "intervals"),
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"
