# Support for rules that were added as the manual of version 1.2.0 showed, with `stored`, `LOG` and
# `run: launch(input, output, wildcards, log)`. No shipped rule needs this file.

import inspect
from functools import partial

from stablequant.runs.recipes import as_json, read_recipe

LOG = []  # `complete_old_rules` gives each a log of its own


class stored(list):
    """Products as inputs. It is an input function too, to complete a rule that is included last."""

    def __init__(self, *names):
        super().__init__(f"{RESULTS}/{name}" for name in names)

    def __call__(self, wildcards):
        complete_old_rules()
        return list(self)


@needed()
def complete_old_rules():
    """Give each rule that calls `launch` a log, and a recipe as its last input."""
    for old in workflow.rules:
        body = old.run_func
        is_old = body and body.__globals__ is globals() and "launch" in body.__code__.co_names
        if is_old and not old.shellcmd:
            name, params = body.__name__.removeprefix("__"), dict(old.params.items())
            # A rule with a command runs in this process, which keeps its last outputs if it fails.
            old.shellcmd = f"scripts/{name}.py  # {fingerprint(old.run_func_src)}"
            uses, methods = params.get("uses", ()), params.get("methods")
            old.set_input(recipe(f"{name}.py", partial(known_params, params), uses, methods))
            if not old.log:
                parts = [name, *(f"{{{wildcard}}}" for wildcard in sorted(old.wildcard_names))]
                old.set_log(f"{LOGS}/{'.'.join(parts)}.log")


def known_params(params, wildcards):
    """Those that follow from the wildcards alone. The others are left to Snakemake."""
    return {
        key: value(wildcards) if callable(value) else value
        for key, value in params.items()
        if not callable(value) or len(inspect.signature(value).parameters) == 1
    }


def launch(input, output, wildcards, log):
    """Run the script that is named after the rule, and offer it all that the rule names."""
    if not input or "/recipes/" not in (path := input[-1]):
        sys.exit("Include a rule that calls launch() above the last line of the Snakefile.")
    params = inspect.currentframe().f_back.f_locals["params"]
    files = {key: list(flatten([value])) for key, value in {**input, **output}.items()}
    offer = as_json({**params, **wildcards, **files})
    script = read_recipe(Path(path).parent).script
    shell(frozen(f"{script}.py") + " {path:q} --offer {offer:q} &> {log:q}")
