rule adopt_batch:
    """Keep those of a batch's earlier shards that the present code agrees with."""
    input:
        recipe=adoption_recipe,
        lookup=LOOKUP,
    output:
        tally=temp(f"{LOGS}/adopt/{{batch}}.json"),
    log:
        f"{LOGS}/adopt/{{batch}}.log",
    resources:
        mem_mb=cost(lambda spec, _: costs.shard_megabytes(spec, PLAN.spans[0][1])),
        runtime=cost(costs.adopt_minutes),
    shell:
        frozen("adopt_batch.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --tally {output.tally:q} &> {log:q}"


rule adopt:
    """Keep shards through a harmless change of code."""
    input:
        adoption_tallies,
    log:
        f"{LOGS}/adopt.log",
    localrule: True
    shell:
        frozen("adopt.py") + " --tallies {input:q} 2>&1 | tee {log:q}"


rule prune:
    """Delete what the present settings and code do not use, if they made the summary."""
    input:
        recipe=prune_recipe(insist=False),
    log:
        f"{LOGS}/prune.log",
    localrule: True
    params:
        forecast=prune_forecast,
    message:
        "{params.forecast}"
    shell:
        frozen("prune.py") + record_option() + " {input.recipe:q} 2>&1 | tee {log:q}"


use rule prune as prune_anyway with:
    input:
        recipe=prune_recipe(insist=True),
