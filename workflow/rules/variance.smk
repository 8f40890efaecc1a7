from stablequant.study.costs import variance_megabytes, variance_minutes


rule integrate_variance:
    """One cell's true parameters and asymptotic variances."""
    input:
        recipe=stored_recipes("integrate_variance", PLAN.stored["variances"]),
        lookup=lookup_for("variances"),
    output:
        theory=f"{RESULTS}/variances/{{batch}}.npz",
    log:
        f"{LOGS}/integrate_variance/{{batch}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=cost(variance_megabytes, "variances"),
        runtime=cost(variance_minutes, "variances"),
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"
