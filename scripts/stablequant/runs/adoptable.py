"""Find the shards that other code made for the replications that a study now lacks."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..core.storage import headers
from ..study.plan import FOLDERS, SHARD_RULES, Plan, batch_name
from ..study.spec import HEADER_KEY, Spec

SAME = ("cell", "seed", "estimator", "settings", "quantile_rule", "inversion", "cov", "tests")


def identity(spec: Spec) -> list[Any]:
    """All that a spec says, other than its code and its lookup table."""
    process_settings = spec["process"]["settings"] if "process" in spec else None
    return [*(spec.get(key) for key in SAME), process_settings]


def earlier_shards(path: Path, spec: Spec) -> Iterator[Path]:
    """Shards of other code that hold the same replications as `path` would, the newest first."""
    others = path.parents[1].glob(f"{path.parent.stem}.{'?' * 16}/{path.name}")
    for other, header in headers(sorted(others, key=lambda p: -p.stat().st_mtime)).items():
        span = "-".join(map(str, header.get("span", [])))
        if span == path.stem and identity(header.get(HEADER_KEY, {})) == identity(spec):
            yield other


def missing_shards(
    folder: Path, rule: str, spec: Spec, spans: Sequence[Sequence[int]]
) -> Iterator[tuple[Path, range]]:
    """A batch's shards that are still to be made, each with its replications."""
    batch = folder / FOLDERS[rule] / batch_name(spec)
    for start, stop in spans:
        if not (path := batch / f"{start}-{stop}.npz").exists():
            yield path, range(start, stop)


def adoptable_batches(plan: Plan, folder: Path) -> list[str]:
    """The names of the batches that lack a shard which other code has made."""
    names = []
    for name, (rule, spec) in plan.batches.items():
        if rule in SHARD_RULES and (folder / FOLDERS[rule]).is_dir():
            missing = missing_shards(folder, rule, spec, plan.spans)
            if any(any(earlier_shards(path, spec)) for path, _ in missing):
                names.append(name)
    return names
