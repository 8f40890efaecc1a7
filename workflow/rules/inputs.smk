# The functions that give single rules their inputs, settings and resources.

import re

from stablequant.runs import costs
from stablequant.runs.config import table_options
from stablequant.runs.planning import write_adoption_recipe, write_batch_recipe, write_lookup_recipe
from stablequant.runs.prune import Pruning
from stablequant.study.plan import FOLDERS, SHARD_RULES

DOCUMENT_ORDER = [
    r"tables/.*\.tex",
    r"figures/(derivatives|theta)\.pdf",
    r"figures/.*\.pdf",
    r"datasets/.*\.(tex|pdf)",
]


def lookup_recipe(wildcards):
    return ancient(recipe_input(write_lookup_recipe(RUN, PLAN)))


def batch_recipe(wildcards):
    """The inputs of a costly job are `ancient`, since its own name says all that matters."""
    return ancient(recipe_input(write_batch_recipe(RUN, PLAN, wildcards.batch)))


def adoption_recipe(wildcards):
    return ancient(recipe_input(write_adoption_recipe(RUN, PLAN, wildcards.batch)))


def is_batch_forced(wildcards):
    """Snakemake overlooks a job that follows a forced one through `ancient` inputs alone, even if
    it is forced too. So a job that must run takes its inputs plainly."""
    batch = PLAN.batches[wildcards.batch]
    file = f"{wildcards.batch}/{wildcards.span}" if batch.rule in SHARD_RULES else wildcards.batch
    return is_forced(RUN.folder / FOLDERS[batch.rule] / f"{file}.npz")


def lookup_if_needed(wildcards):
    if not PLAN.batches[wildcards.batch].spec["table"]:
        return []
    return LOOKUP if is_batch_forced(wildcards) else ancient(LOOKUP)


def estimates_shard(wildcards):
    """Intervals and tests are made again whenever their estimates are forced to be."""
    name = f"shards/{PLAN.batches[wildcards.batch].spec['estimates']}/{wildcards.span}.npz"
    path = f"{RESULTS}/{name}"
    return path if is_forced(RUN.folder / name) or is_batch_forced(wildcards) else ancient(path)


def batch_files(*rules):
    """An input function for the shards and variances of these rules, or of all.

    Snakemake would redo whatever follows a missing file. So while the table is missing, a job does
    not wait for those that are finished. If the table is forced, a job waits for the table itself,
    so that it is not overlooked.
    """

    def inputs(wildcards):
        names, table = PLAN.files(*rules), RUN.folder / PLAN.table_file
        RUN.note_shards(PLAN.files(*(rules or SHARD_RULES)))
        shards = [batch for batch in PLAN.batches.values() if batch.rule == "simulate_shard"]
        if any(batch.spec["table"] for batch in shards) and not table.exists():
            paths = {name: RUN.folder / name for name in names}
            names = [name for name, path in paths.items() if not path.exists() or is_forced(path)]
        return [f"{RESULTS}/{name}" for name in names] + ([LOOKUP] if is_forced(table) else [])

    return inputs


def cost(amount):
    """A resource of a job that works on one cell. It doubles with each attempt."""

    def resource(wildcards, attempt):
        start, stop = getattr(wildcards, "span", f"0-{config['replications']}").split("-")
        spec = PLAN.batches[wildcards.batch].spec
        return round(amount(spec, int(stop) - int(start)) * 2 ** (attempt - 1))

    return resource


def dataset_settings(wildcards):
    return {"inputs": DATASETS[wildcards.dataset], "tables": table_options(config)}


def document_settings(wildcards):
    """A function, so that the products of rules further down count too."""
    names = [name for kind in DOCUMENT_ORDER for name in PRODUCTS if re.fullmatch(kind, name)]
    front_matter = {key: config[key] for key in ("study", "seed", "replications")}
    front_matter["bare"] = config["tables"]["bare"]
    front_matter["has_files"] = any("path" in process for process in config["processes"])
    return {
        "front_matter": front_matter,
        "verdicts": RUN.folder / "replication.tex" if IS_PAPER else None,
        "parts": [RUN.folder / name for name in dict.fromkeys(names) if PRODUCTS[name]],
    }


def provenance_settings(wildcards):
    """They include the code of every rule of the default target."""
    unused = ["adopt_batch", "prune", "gather_estimates", "compile_document"]
    unused += [] if IS_PAPER else PAPER_ONLY
    code = {kind.label: code for kind, code in RUN.job_kinds.items() if kind.script not in unused}
    results = [RUN.folder / name for name in PRODUCTS if PRODUCTS[name]]
    return {"config": config, "code": code, "plan": asdict(PLAN), "results": results}


def summary_recipe_folder():
    """As it is with the present settings and code."""
    name = RUN.recipe_name(JobKind("summarise_study"), {"plan": asdict(PLAN)})
    return RUN.folder / "recipes" / name


def prune_recipe(insist):
    """Unlike one from `recipe`, it is for a job that makes no product and that always runs."""
    kind = JobKind("prune")
    RUN.code(kind, methods=built_in_estimators())

    def written_recipe(wildcards):
        settings = {"plan": asdict(PLAN), "summary": summary_recipe_folder(), "insist": insist}
        return recipe_input(RUN.write_recipe(RUN.recipe_name(kind, settings), kind, settings))

    return written_recipe


def prune_forecast(wildcards):
    return Pruning(PLAN, RUN.folder, RUN.record_file, summary_recipe_folder()).forecast()


def adoption_tallies(wildcards):
    return [f"{LOGS}/adopt/{name}.json" for name in adoptable_batches(PLAN, RUN.folder)]
