"""What a run says last: where its results are, what failed, and what moved."""

import csv
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..core.storage import headers
from ..paper.verdict import read_verdict
from ..study.account import account, wrapped, write_changes
from ..study.cell import Cell
from ..study.faults import pattern
from ..study.plan import Plan
from .compare import compare_with_previous
from .kept import mark_edits_told, untold_edits
from .outdated import abandoned_products, outdate_pooled, outdated_products
from .previous import baseline_of, forget_baselines, remove_empty_folders
from .receipts import digest_of, is_current, read_receipt, stamp
from .run import Run

COMMONEST = 3  # messages shown for each estimator; faults.csv has them all
UNTRACKED = (
    "Warning: your estimator or process read data that is not tracked, so an edit to it would "
    "rerun nothing. List it under `uses` in the configuration:"
)


def closing(run: Run, plan: Plan, succeeded: bool) -> Iterator[str]:
    """The lines to print. What must be told only once is forgotten after its lines are taken."""
    wanted = [path for path, recipe in run.recipes.items() if recipe.makes_products]
    current = list(filter(is_current, wanted))
    names = sorted(name for path in current for name in read_receipt(path).written)
    computed, reused = shard_counts(run)
    if computed:  # `onstart` has seen to this, except in a module
        outdate_pooled(run, plan, spared=run.recipes)
    if run.shards:
        missing = len(run.shards) - computed - reused
        rest = f", {missing:,} missing" if missing else ""
        yield f"Shards: {computed:,} computed, {reused:,} reused{rest}."
    if len(current) < len(wanted):
        yield f"Not all results in {run.folder}/ are up to date. `snakemake -n` lists the rest."
    if succeeded:
        if names and len(current) == len(wanted):
            yield from results(run, names)
        yield from changes(run, names)
    elif wanted:
        yield from after_failure(run)
    shards = headers(run.folder / name for name in plan.files() if run.record.originals).values()
    if paths := sorted({path for header in shards for path in header.get("untracked", [])}):
        yield wrapped(f"{UNTRACKED} {', '.join(paths)}")
    for aside in untold_edits(run.folder):
        yield f"Files that were edited, or made by an earlier release, are saved in {aside}/"
    mark_edits_told(run.folder)
    remove_empty_folders(run.folder)


def shard_counts(run: Run) -> tuple[int, int]:
    """How many of the shards that the targets need were computed, and how many were reused."""
    stamps = {name: now for name in run.shards if (now := stamp(run.folder / name))}
    reused = sum(now == run.shards[name] for name, now in stamps.items())
    return len(stamps) - reused, reused


def after_failure(run: Run) -> Iterator[str]:
    """Nothing is compared, and the earlier numbers stay in previous/ for the next run."""
    baselines = {name: found for name in run.products if (found := baseline_of(run.folder, name))}
    new = [name for name, baseline in baselines.items() if baseline.state == "new"]
    forget_baselines(run.folder, new)  # so that a later run compares with what this one made
    if len(new) < len(baselines):
        yield "The run did not finish. The next one that does will say whether any number moved."
    else:
        yield "The run did not finish."


def results(run: Run, names: list[str]) -> Iterator[str]:
    """`names` are the products that this run has made, or found up to date."""
    yield wrapped(f"Results are in {run.folder}/: {briefly(names)}")
    if outdated := outdated_products(run, names):
        yield wrapped(f"Out of date, since this run was not asked for them: {briefly(outdated)}")
    if abandoned := abandoned_products(run):
        yield wrapped(f"Left over from other settings: {', '.join(abandoned)}")
    if "replication.csv" in names:
        yield read_verdict(run.folder / "replication.csv")
        yield f"Each number, and the verdicts on its claims: {run.folder / 'replication.md'}"
    if "faults.csv" in names:
        yield from faults(run.folder / "faults.csv")


def briefly(names: Iterable[str]) -> str:
    """A folder stands for the files in it."""
    return ", ".join(dict.fromkeys("".join(name.partition("/")[:2]) for name in names))


def changes(run: Run, names: list[str]) -> Iterator[str]:
    """The account of those of these products that were replaced, and what it leaves out."""
    baselines = {name: baseline_of(run.folder, name) for name in run.first_digests}
    unsaved = [
        name
        for name, was in run.first_digests.items()
        if was and not baselines[name] and digest_of(run.folder / name) != was
    ]
    if comparison := compare_with_previous(run.folder, names, run.config["seed"], unsaved):
        path = run.folder / "changes.csv"
        if comparison.compared:
            write_changes(path, comparison)
        else:
            path.unlink(missing_ok=True)
        yield from account(comparison, path, run.folder)
        shards = headers(run.folder / name for name in run.shards).values()
        if adopted := sum("adopted" in header for header in shards):
            yield f"Adopted shards: {adopted:,}. Of each, the present code computed only a sample."
    forget_baselines(run.folder, names)
    waiting = [name for name, found in baselines.items() if found and found.state != "new"]
    if waiting := [name for name in waiting if name not in names]:
        yield wrapped(
            f"Replaced, but not compared until a run is asked for them: {', '.join(waiting)}"
        )


def faults(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for who in dict.fromkeys((row["estimator"], row["stage"]) for row in rows):
        counts: Counter[tuple[str, str]] = Counter()
        examples: dict[tuple[str, str], dict[str, str]] = {}
        for row in (row for row in rows if (row["estimator"], row["stage"]) == who):
            key = row["kind"], pattern(row["message"])
            counts[key] += int(row["count"])
            examples.setdefault(key, row)
        warned = sum(count for (kind, _), count in counts.items() if kind == "warning")
        name = who[0] if who[1] == "estimate" else f"{who[0]} ({who[1]})"
        failed = counts.total() - warned
        yield f"{name}: {failed:,} replications failed and {warned:,} warned; see {path}"
        for key, count in counts.most_common(COMMONEST):
            row = examples[key]
            cell = ", ".join(f"{field}={row[field]}" for field in Cell._fields if row[field])
            yield f"  {count:,} × {row['message']}"
            yield f"      as in replication {row['replication']} of {cell}"
