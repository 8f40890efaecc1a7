rule simulate_shard:
    """The estimates from a span of one cell's replications."""
    input:
        recipe=batch_recipe,
        lookup=lookup_if_needed,
    output:
        shard=f"{RESULTS}/shards/{{batch}}/{{span}}.npz",
    log:
        f"{LOGS}/shards/{{batch}}/{{span}}.log",
    resources:
        mem_mb=cost(costs.shard_megabytes),
        runtime=cost(costs.shard_minutes),
    shell:
        frozen("simulate_shard.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --span {wildcards.span:q} --shard {output.shard:q} &> {log:q}"


rule simulate_intervals:
    """Standard errors and 95% intervals for those estimates."""
    input:
        recipe=batch_recipe,
        lookup=lookup_if_needed,
        estimates=estimates_shard,
    output:
        shard=f"{RESULTS}/intervals/{{batch}}/{{span}}.npz",
    log:
        f"{LOGS}/intervals/{{batch}}/{{span}}.log",
    resources:
        mem_mb=cost(costs.shard_megabytes),
        runtime=cost(costs.shard_minutes),
    shell:
        frozen("simulate_intervals.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --estimates {input.estimates:q} --span {wildcards.span:q} --shard {output.shard:q}"
        " &> {log:q}"


rule simulate_tests:
    """The p-values of the tests on the same series."""
    input:
        recipe=batch_recipe,
        lookup=lookup_if_needed,
        estimates=estimates_shard,
    output:
        shard=f"{RESULTS}/pvalues/{{batch}}/{{span}}.npz",
    log:
        f"{LOGS}/pvalues/{{batch}}/{{span}}.log",
    resources:
        mem_mb=cost(costs.shard_megabytes),
        runtime=cost(costs.shard_minutes),
    shell:
        frozen("simulate_tests.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --estimates {input.estimates:q} --span {wildcards.span:q} --shard {output.shard:q}"
        " &> {log:q}"
