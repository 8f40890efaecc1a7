rule integrate_variance:
    """One cell's true parameters and asymptotic variances."""
    input:
        recipe=batch_recipe,
        lookup=lookup_if_needed,
    output:
        theory=f"{RESULTS}/variances/{{batch}}.npz",
    log:
        f"{LOGS}/variances/{{batch}}.log",
    resources:
        mem_mb=cost(costs.variance_megabytes),
        runtime=cost(costs.variance_minutes),
    shell:
        frozen("integrate_variance.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --theory {output.theory:q} &> {log:q}"


rule find_marginal:
    """One cell's true parameters, where its process is from a file."""
    input:
        recipe=batch_recipe,
    output:
        theory=f"{RESULTS}/marginals/{{batch}}.npz",
    log:
        f"{LOGS}/marginals/{{batch}}.log",
    localrule: True
    shell:
        frozen("find_marginal.py") + " {input.recipe:q} --theory {output.theory:q} &> {log:q}"
