rule build_lookup:
    """The lookup table."""
    input:
        recipe=lookup_recipe,
    output:
        lookup=LOOKUP,
    log:
        f"{LOGS}/lookup/{PLAN.table}.log",
    localrule: True
    shell:
        frozen("build_lookup.py") + " {input.recipe:q} --lookup {output.lookup:q} &> {log:q}"
