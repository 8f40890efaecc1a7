rule record_provenance:
    """Record the configuration, code and packages that made the results, and their digests."""
    input:
        recipe=recipe("record_provenance.py", provenance_settings),
        results=default_results,
    output:
        provenance=product("provenance.json", default=False),
    log:
        f"{LOGS}/record_provenance.log",
    localrule: True
    shell:
        frozen("record_provenance.py") + record_option() + " {input.recipe:q}"
        " --provenance {output:q} &> {log:q}"
