# Including a file makes its folder importable. This one sits beside the library, so the rules
# and the scripts always use the same copy of it, installed or not.

SCRIPTS = ROOT / "scripts"
PYTHON = "python" if workflow.deployment_settings.deployment_method else sys.executable


def script(name, *paths):
    """The command that runs a script, for a rule's params.

    Snakemake does not track params that take `input`, so moving the checkout reruns nothing.
    """
    return lambda wildcards, input: [PYTHON, str(SCRIPTS / f"{name}.py"), *map(str, paths)]
