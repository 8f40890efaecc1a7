rule build_lookup:
    """The lookup table, which all studies share."""
    output:
        f"results/_lookup/{fingerprint(PLAN.table)}.npz",
    log:
        f"results/_lookup/{fingerprint(PLAN.table)}.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=200,
        runtime=5,
    params:
        run=script("build_lookup"),
        job=as_json(PLAN.table),
    shell:
        "{params.run:q} {output:q} <<<{params.job:q} &>{log:q}"


# Not ancient(): if this rule reran while its file existed, Snakemake would skip all that follows.
LOOKUP = rules.build_lookup.output[0]
