"""What a run says last: where its results are, what failed, and what moved."""

import csv
import shutil
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ..core.storage import headers
from ..study.cell import Cell
from ..study.faults import pattern
from ..study.plan import Plan
from .receipts import is_finished, receipt_in
from .run import Run

COMMONEST = 3  # messages shown for each estimator; faults.csv has them all
UNTRACKED = (
    "Warning: your estimator or process read data that is not tracked, so an edit to it would "
    "rerun nothing. List it under `uses` in the configuration:"
)


def closing(run: Run, plan: Plan) -> Iterator[str]:
    wanted = sorted(place for place in run.wanted if place.name not in run.batches)
    receipts = [receipt_in(place) for place in wanted if is_finished(place)]
    names = sorted(name for receipt in receipts for name in receipt["written"])
    places = dict.fromkeys("".join(name.partition("/")[:2]) for name in names)
    if len(receipts) < len(wanted):
        yield f"Not all results in {run.folder}/ are up to date. `snakemake -n` lists the rest."
    elif places:
        yield wrapped(f"Results are in {run.folder}/: {', '.join(places)}")
        if "replication.md" in names:
            path = run.folder / "replication.md"
            yield path.read_text("utf-8").split("**")[1]
            yield f"Each number, and the verdicts on its claims: {path}"
    if "faults.csv" in names:
        yield from faults(run.folder / "faults.csv")
    for receipt in receipts:
        yield from receipt["news"] if receipt["run"] == run.record.stem else []
    shards = headers(run.folder / name for name in plan.paths() if run.facts["originals"]).values()
    if paths := sorted({path for header in shards for path in header.get("untracked", [])}):
        yield wrapped(f"{UNTRACKED} {', '.join(paths)}")
    aside = run.folder / "kept" / run.record.stem
    if any(path.is_file() for path in aside.rglob("*")):
        yield f"Files that were edited, or made by an earlier release, are saved in {aside}/"
    elif aside.exists():
        shutil.rmtree(aside)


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


def wrapped(text: str) -> str:
    return textwrap.fill(
        text, 100, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
    )
