# Every job follows a recipe: a JSON file of its settings, with a digest of the code that it runs.
# The digest covers the script, all that it imports from the library, and the versions of the
# packages that those import. It is taken from the syntax tree, so comments do not count.
#
# Take plot_curves in paper.smk. Its input `recipe("plot_curves")` is that file, and `launch` runs
# the frozen scripts/plot_curves.py, whose main() gets the inputs and outputs by name. The job
# leaves a receipt in .made/, with the recipe's name and a checksum of each file. If the receipt
# does not match on a later run, recipe() makes the recipe newer than the outputs, and Snakemake
# does the rest. Shards, variances and the lookup table need no receipt: their names contain their
# recipe's fingerprint, so one that exists is right.
#
# To add a rule, copy that one, give recipe() any settings that the script needs, and add the
# outputs' names to PRODUCTS in study/receipts.py. A job fails if it loads a library module that
# its digest does not cover.

import re
from dataclasses import asdict
from functools import cache

from stablequant.estimation.methods import METHODS
from stablequant.study.config import file_name
from stablequant.study.run import label

PLAN = RUN.plan
RESULTS = f"results/{config['study']}"
LOGS = f"{RESULTS}/logs"
BUILT_IN = [name for name in PLAN.estimators if name in METHODS]
TABLE_TEMPLATES = "workflow/templates/table.*"

outdated = cache(RUN.outdated)  # first asked for when a report is made


def recipe(job, settings=None, estimators=(), reads=()):
    """The input that has a product remade unless its receipt names these settings and this code.

    `job` is the script's name, then "/" and the wildcard if there is one. The digest follows the
    script's imports. Add the `estimators` that it loads by name, and other files that it `reads`.
    """
    code = RUN.code_of(job.partition("/")[0], estimators, reads)
    path, current = RUN.recipe(job, settings or {}, code)
    return local(ancient(str(path)) if current else str(path))


def dataset_recipe(dataset):
    """It holds the data's digest: as an input, a file with braces in its name would be a pattern."""
    loaded = {"estimators": list(METHODS), "reads": [TABLE_TEMPLATES]}
    settings = {
        "dataset": dataset,
        "sha256": RUN.facts["data"][dataset["path"]],
        "seed": dataset.get("seed", config["seed"]),
        "table": {"name": PLAN.table, "shape": config["lookup_shape"]},
        "code": label(RUN.code_of("fit_dataset", **loaded)),
    }
    return recipe(f"fit_dataset/{file_name(dataset['name'])}", settings, **loaded)


def stored_recipes(script, recipes):
    """The input of results that are stored under their recipe's fingerprint, and never remade."""
    RUN.store(script, recipes)
    return local(ancient(f"{RUN.scratch}/{script}/{{batch}}.json"))


def stored(folder):
    return [f"{RESULTS}/{path}" for path in PLAN.paths(folder)]


def lookup_for(folder):
    """The lookup table as the input of a stored result, which a rebuilt table must not redo.

    Snakemake reruns whatever follows a job that it runs, even through `ancient`. So while the
    table is to be built, a finished result is given an input that cannot exist, and then counts
    as a plain file that no rule makes.
    """

    def table(wildcards):
        if not PLAN.stored[folder][wildcards.batch]["table"]:
            return []
        name = "{batch}.npz" if folder == "variances" else "{batch}/{start}-{stop}.npz"
        path = RUN.folder / folder / name.format_map(wildcards)
        if not path.exists() or is_forced(path) or str(path) in workflow.dag.targetfiles:
            return LOOKUP
        if Path(LOOKUP).exists() and not is_forced(LOOKUP):
            return ancient(LOOKUP)
        return local(f"{path}.is-finished")

    return table


def is_forced(path):
    dag, path = workflow.dag, str(path)
    return path in dag.forcefiles or any(rule.is_producer(path) for rule in dag.forcerules)


def cost(amount, folder):
    """A resource of a stored result's job. It doubles with each attempt."""

    def resource(wildcards, attempt):
        span = [int(value) for name, value in wildcards.items() if name != "batch"]
        return round(amount(PLAN.stored[folder][wildcards.batch], *span) * 2 ** (attempt - 1))

    return resource


def shown(path, category, caption=None, title=None):
    """An output that also appears in `snakemake --report`, which refuses it if it is outdated."""

    def labels(wildcards):
        name = path.format_map(wildcards).removeprefix(f"{RESULTS}/")
        if name in outdated():
            sys.exit(
                f"No report: {RUN.folder / name} was made with other settings or code. "
                "Run the study first, with the same options but without --report."
            )
        return {"name": title or Path(name).stem}

    caption = f"../report/{caption or Path(path).stem}.rst"
    return report(path, caption=caption, category=category, labels=labels)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    batch=r"[^/]+\.[0-9a-f]{16}",
    start=r"\d+",
    stop=r"\d+",
