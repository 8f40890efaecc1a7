"""Compare the results in two folders, or a run's results with those that it replaced."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..study.changes import ROUNDING, Comparison
from .previous import baseline_of, copy_path, is_comparable, seed_of
from .receipts import makers

NOT_RESULTS = ("code", "kept", "logs", "previous", "recipes")  # folders in a study's own
NO_BASELINE = {
    "new": "there was no earlier one",
    "deleted": "the earlier one had been deleted",
    "edited": "no receipt vouches for the earlier one, which may have been edited",
}


def compare_folders(old: Path, new: Path, tolerance: float = ROUNDING) -> Comparison:
    """Compare each result that `old` holds with its namesake in `new`. Neither is changed."""
    if not 0 <= tolerance < 1:
        raise ValueError(f"the tolerance must be at least 0 and below 1, not {tolerance}")
    for folder in (old, new):
        if not folder.is_dir():
            raise ValueError(f"{folder} is not a folder")
    if not (names := results_in(old)):
        raise ValueError(f"{old} holds no CSV file and no dataset's JSON file")
    comparison, seeds = Comparison(tolerance), (study_seed(old), study_seed(new))
    for name in names:
        if (new / name).is_file():
            comparison.add(name, old / name, new / name, seeds)
        else:
            comparison.absent[name] = f"it is not in {new}"
    if (old / "estimates.csv.gz").exists():
        comparison.skipped["estimates.csv.gz"] = "single replications are never compared"
    return comparison


def results_in(folder: Path) -> list[str]:
    """The summary comes first. Hidden files, such as those that macOS adds, are not results."""
    paths: list[Path] = []
    for entry in folder.iterdir():
        if entry.name not in NOT_RESULTS:
            paths += entry.rglob("*") if entry.is_dir() else [entry]
    names = [path.relative_to(folder).as_posix() for path in paths if path.is_file()]
    return summary_first(name for name in names if "/." not in f"/{name}" and is_comparable(name))


def summary_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name != "summary.csv", name))


def study_seed(folder: Path) -> int | None:
    """From the summary's recipe or, as in a deposit, from the provenance; None if neither tells."""
    if maker := makers(folder).get("summary.csv"):
        return seed_of(maker)
    with suppress(OSError, ValueError, KeyError, TypeError):
        return json.loads((folder / "provenance.json").read_bytes())["seed"]
    return None


def compare_with_previous(folder: Path, names: Iterable[str], seed: int) -> Comparison | None:
    """Compare those of these results that were replaced since the last account of them.

    None if there are none, or if all are made for the first time. `seed` is the present one.
    """
    baselines = {
        name: found for name in summary_first(names) if (found := baseline_of(folder, name))
    }
    if all(baseline.state == "new" for baseline in baselines.values()):
        return None
    comparison = Comparison()
    for name, baseline in baselines.items():
        if baseline.state == "copied":
            comparison.add(name, copy_path(folder, name), folder / name, (baseline.seed, seed))
        else:
            comparison.skipped[name] = NO_BASELINE[baseline.state]
    return comparison
