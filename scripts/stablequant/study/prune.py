"""Delete the intermediate files that a study's present settings and code no longer use."""

import json
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..core.storage import read_arrays
from .earlier import earlier_shard
from .lookups import tables_of
from .plan import Plan
from .receipts import RECEIPTS

RULES = {
    "shards": "simulate_shard",
    "intervals": "simulate_intervals",
    "variances": "integrate_variance",
}
STORED = re.compile(r"\.[0-9a-f]{16}(/\d+-\d+)?\.npz$")  # users' own files stay


def prune(plan: Plan, folder: Path, frozen: str) -> str:
    """Products are never touched. `frozen` names the copy of the code that is running."""
    kept = set(wanted(plan, folder))
    unused = [path for name, path in tables_of(folder).items() if name != plan.table]
    for place, rule in RULES.items():
        for path in (folder / place).rglob("*"):
            whole = path.with_name(re.sub(r"^\.(.+)\.\d+\.partial$", r"\1", path.name))
            if STORED.search(whole.as_posix()) and whole not in kept:
                log = folder / "logs" / rule / path.relative_to(folder / place).with_suffix(".log")
                unused += [path, *[log] * log.exists()]
    size = sum(path.stat().st_size for path in unused)
    for path in unused:
        path.unlink()
        with suppress(OSError):  # unless it is empty
            path.parent.rmdir()
    needed = {frozen, *makers(kept, folder)}
    copies = [path for path in folder.glob(f"code/{'[0-9a-f]' * 16}") if path.name not in needed]
    for copy in copies:
        size += sum(path.stat().st_size for path in copy.rglob("*") if path.is_file())
        shutil.rmtree(copy)
    return f"Pruned {len(unused)} files and {len(copies)} copies of the code: {size / 1e6:.1f} MB."


def wanted(plan: Plan, folder: Path) -> Iterator[Path]:
    """The stored results that the plan names, and those of release 1.0.0 that it may take up."""
    for place, recipes in plan.stored.items():
        for path in (folder / name for name in plan.paths(place)):
            yield path
            is_due = place == "shards" and not path.exists()
            if is_due and (earlier := earlier_shard(path, recipes[path.parent.name])):
                yield earlier


def makers(stored: set[Path], folder: Path) -> Iterator[str | None]:
    """The frozen copies that made those results, or any product."""
    for path in stored:
        with suppress(ValueError):  # not yet made, or damaged, which the summary will say
            yield read_arrays(path, header_only=True)[0].get("frozen")
    for receipt in (folder / RECEIPTS).glob("*.json"):
        yield json.loads(receipt.read_bytes()).get("frozen")
