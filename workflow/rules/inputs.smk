# The functions that give single rules their inputs, settings and resources.

import re

from stablequant.runs import costs
from stablequant.runs.prune import Pruning

PDF_ORDER = [
    r"tables/.*\.tex",
    r"figures/(derivatives|theta)\.pdf",
    r"figures/.*\.pdf",
    r"datasets/.*\.(tex|pdf)",
]


def batch_recipe(name):
    """The inputs of a costly job are `ancient`, since their names say all that matters."""
    RUN.write(RUN.folder / "recipes" / name, *RUN.batches[name])
    return ancient(f"{RESULTS}/recipes/{name}/recipe.json")


def its_recipe(wildcards):
    return batch_recipe(wildcards.batch)


def planned(wildcards):
    return RUN.batches[wildcards.batch][1]["recipe"]


def lookup_if_needed(wildcards):
    return ancient(LOOKUP) if planned(wildcards)["table"] else []


def its_estimates(wildcards):
    return ancient(f"{RESULTS}/shards/{planned(wildcards)['estimates']}/{wildcards.span}.npz")


def batches(*rules):
    """An input function for the shards and variances of these rules, or of all.

    Snakemake would redo whatever follows a missing file. So while the table is missing, a job does
    not wait for those that are finished. Snakemake also overlooks whatever follows a forced job
    through `ancient` inputs alone, so a job then waits for the table itself.
    """

    def inputs(wildcards):
        paths = PLAN.paths(*rules)
        needs_table = any(recipe["table"] for recipe in PLAN.batches["simulate_shard"].values())
        if needs_table and not (RUN.folder / f"lookup/{PLAN.table}.npz").exists():
            paths = [path for path in paths if not (RUN.folder / path).exists()]
        is_forced = any(word.endswith("build_lookup") for word in sys.argv)
        return [f"{RESULTS}/{path}" for path in paths] + ([LOOKUP] if is_forced else [])

    return inputs


def cost(amount):
    """A resource of a job that works on one cell. It doubles with each attempt."""

    def resource(wildcards, attempt):
        start, stop = getattr(wildcards, "span", f"0-{config['replications']}").split("-")
        return round(amount(planned(wildcards), int(stop) - int(start)) * 2 ** (attempt - 1))

    return resource


def its_dataset(wildcards):
    return {"settings": DATASETS[wildcards.dataset]}


def provenance_settings(wildcards):
    """They include the code of every rule of the default target."""
    unused = ["adopt_batch", "prune", "gather_estimates", "compile_document"]
    unused += [] if IS_PAPER else PAPER_ONLY
    code = {key: code for key, code in RUN.facts["code"].items() if key.split(":")[0] not in unused}
    results = [name for name in PRODUCTS if PRODUCTS[name]]
    return {"config": config, "code": code, "plan": asdict(PLAN), "results": results}


def document_settings(wildcards):
    names = [name for pattern in PDF_ORDER for name in PRODUCTS if re.fullmatch(pattern, name)]
    return {
        "settings": {key: config[key] for key in ("study", "seed", "replications")},
        "verdicts": RUN.folder / "replication.tex" if IS_PAPER else None,
        "parts": [RUN.folder / name for name in dict.fromkeys(names) if PRODUCTS[name]],
    }


def pruning():
    summary = RUN.place("summarise_study", {"plan": asdict(PLAN)})
    return {"plan": asdict(PLAN), "summary": summary.name}
