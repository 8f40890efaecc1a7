from stablequant.study.costs import variance_megabytes
from stablequant.study.costs import variance_minutes

VARIANCES = PLAN.variances()


rule integrate_variance:
    """One cell's true parameters and asymptotic variances."""
    input:
        LOOKUP,
    output:
        f"{RESULTS}/variances/{{batch}}.npz",
    log:
        f"{LOGS}/integrate_variance/{{batch}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=retried(lambda wildcards: variance_megabytes(VARIANCES[wildcards.batch])),
        runtime=retried(lambda wildcards: variance_minutes(VARIANCES[wildcards.batch])),
    params:
        run=script("integrate_variance"),
        job=lambda wildcards: json.dumps(VARIANCES[wildcards.batch]),
    shell:
        "{params.run:q} {input:q} {output:q} <<<{params.job:q} &>{log:q}"
