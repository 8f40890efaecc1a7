"""Find the shards that other code made for the replications that a study now lacks."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..core.storage import headers
from ..study.cell import Settings
from ..study.plan import FOLDERS, Plan, name

SAME = ("cell", "seed", "estimator", "settings", "quantile_rule", "inversion", "cov", "tests")


def identity(recipe: Settings) -> list[Any]:
    """All that a recipe says, other than its code and its lookup table."""
    return [*map(recipe.get, SAME), recipe.get("process", {}).get("settings")]


def earlier(path: Path, recipe: Settings) -> Iterator[Path]:
    """Shards of other code that hold the same replications as `path` would, the newest first."""
    others = path.parents[1].glob(f"{path.parent.stem}.{'?' * 16}/{path.name}")
    for other, header in headers(sorted(others, key=lambda p: -p.stat().st_mtime)).items():
        span = "-".join(map(str, header.get("span", [])))
        if span == path.stem and identity(header.get("recipe", {})) == identity(recipe):
            yield other


def missing(
    folder: Path, rule: str, recipe: Settings, spans: Sequence[Sequence[int]]
) -> Iterator[tuple[Path, range]]:
    """A batch's shards that are still to be made, each with its replications."""
    batch = folder / FOLDERS[rule] / name(recipe)
    for start, stop in spans:
        if not (path := batch / f"{start}-{stop}.npz").exists():
            yield path, range(start, stop)


def batches(plan: Plan, folder: Path) -> list[str]:
    """The batches that lack a shard which other code has made."""
    return [
        batch
        for rule in FOLDERS
        if rule.startswith("simulate") and (folder / FOLDERS[rule]).is_dir()
        for batch, recipe in plan.batches[rule].items()
        if any(any(earlier(path, recipe)) for path, _ in missing(folder, rule, recipe, plan.spans))
    ]
