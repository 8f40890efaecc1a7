rule build_lookup:
    """The lookup table. It is copied if another study has it already."""
    input:
        recipe=local(ancient(f"{RUN.scratch}/build_lookup/{PLAN.table}.json")),
    output:
        lookup=f"results/_lookup/{PLAN.table}.{config['study']}.npz",
    log:
        f"{LOGS}/build_lookup.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
        runtime=5,
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"


LOOKUP = rules.build_lookup.output.lookup
