from stablequant.study.costs import shard_megabytes
from stablequant.study.costs import shard_minutes

ESTIMATES = PLAN.batches([None])
INTERVALS = PLAN.batches(config["intervals"])
BATCHES = ESTIMATES | INTERVALS


rule simulate_shard:
    """The estimates from a span of one cell's replications."""
    input:
        LOOKUP,
    output:
        f"{RESULTS}/shards/{{batch}}/{{start}}-{{stop}}.npz",
    log:
        f"{LOGS}/simulate_shard/{{batch}}/{{start}}-{{stop}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=retried(lambda wildcards: shard_megabytes(**shard(wildcards))),
        runtime=retried(lambda wildcards: shard_minutes(**shard(wildcards))),
    params:
        run=script("simulate_shard"),
        job=lambda wildcards: json.dumps(shard(wildcards)),
    shell:
        "{params.run:q} {input:q} {output:q} <<<{params.job:q} &>{log:q}"


rule simulate_intervals:
    """Standard errors and 95% intervals on the same series."""
    input:
        LOOKUP,
    output:
        f"{RESULTS}/intervals/{{batch}}/{{start}}-{{stop}}.npz",
    log:
        f"{LOGS}/simulate_intervals/{{batch}}/{{start}}-{{stop}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=retried(lambda wildcards: shard_megabytes(**shard(wildcards))),
        runtime=retried(lambda wildcards: shard_minutes(**shard(wildcards))),
    params:
        run=script("simulate_intervals"),
        job=lambda wildcards: json.dumps(shard(wildcards)),
    shell:
        "{params.run:q} {input:q} {output:q} <<<{params.job:q} &>{log:q}"
