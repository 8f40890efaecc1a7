rule prune:
    """Delete the intermediate files that the present settings and code no longer use."""
    input:
        recipe=recipe("prune", {"plan": asdict(PLAN), "folder": str(RUN.folder)}),
    log:
        f"{LOGS}/prune.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=400,
        runtime=30,
    params:
        run=launch,
    shell:
        "{params.run:q} 2>&1 | tee {log:q}"
