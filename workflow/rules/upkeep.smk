rule adopt_batch:
    """Keep those of a batch's earlier shards that the present code agrees with."""
    input:
        recipe=lambda wildcards: batch_recipe(f"adopt_{wildcards.batch}"),
        lookup=LOOKUP,
    output:
        tally=temp(f"{LOGS}/adopt/{{batch}}.json"),
    log:
        f"{LOGS}/adopt/{{batch}}.log",
    resources:
        mem_mb=cost(lambda recipe, _: costs.shard_megabytes(recipe, PLAN.spans[0][1])),
        runtime=cost(costs.adopt_minutes),
    shell:
        frozen("adopt_batch.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --tally {output.tally:q} &> {log:q}"


rule adopt:
    """Keep shards through a harmless change of code."""
    input:
        lambda _: [f"{LOGS}/adopt/{name}.json" for name in adoptable.batches(PLAN, RUN.folder)],
    log:
        f"{LOGS}/adopt.log",
    localrule: True
    shell:
        frozen("adopt.py") + " --tallies {input:q} 2>&1 | tee {log:q}"


rule prune:
    """Delete what the present settings and code do not use, if they made the summary."""
    input:
        recipe=recipe("prune.py", lambda _: pruning()),
    log:
        f"{LOGS}/prune.log",
    localrule: True
    params:
        forecast=lambda _: Pruning(PLAN, RUN.folder, RUN.record, pruning()["summary"]).forecast(),
    message:
        "{params.forecast}"
    shell:
        frozen("prune.py") + " {input.recipe:q} 2>&1 | tee {log:q}"


use rule prune as prune_anyway with:
    input:
        recipe=recipe("prune.py", lambda _: pruning() | {"insist": True}),
