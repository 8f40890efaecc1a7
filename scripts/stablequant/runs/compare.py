"""Compare the results in two folders, or a run's results with those that it replaced."""

import json
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from ..study.changes import ROUNDING, Comparison
from .previous import baseline_of, copy_path, is_comparable, seed_of
from .receipts import makers
from .study_files import study_files

MAY_HOLD_NUMBERS = {".csv", ".CSV", ".tsv", ".json", ".xls", ".xlsx", ".ods", ".zip"}
UNSAVED = "changed by a rule that keeps no earlier copy, for want of a recipe or of a Path"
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
    files = files_in(old)
    if not (names := summary_first(filter(is_comparable, files))):
        raise ValueError(f"{old} holds no CSV file and no dataset's JSON file")
    comparison, seeds = Comparison(tolerance), (study_seed(old), study_seed(new))
    for name in names:
        if (new / name).is_file():
            comparison.add(name, old / name, new / name, seeds)
        else:
            comparison.absent[name] = f"it is not in {new}"
    accounted_for = {*names, "provenance.json", "changes.csv"}
    for name in files:
        if name not in accounted_for and MAY_HOLD_NUMBERS.intersection(Path(name).suffixes):
            comparison.skipped[name] = "only plain CSV files and those in datasets/ are read"
    return comparison


def results_in(folder: Path) -> list[str]:
    """The files that are compared, with the summary first."""
    return summary_first(filter(is_comparable, files_in(folder)))


def files_in(folder: Path) -> list[str]:
    """A link that leads nowhere counts. Hidden files, such as those that macOS adds, do not."""
    paths = [path for path in study_files(folder) if not path.is_dir()]
    names = [path.relative_to(folder).as_posix() for path in paths]
    return sorted(name for name in names if "/." not in f"/{name}")


def summary_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name != "summary.csv", name))


def study_seed(folder: Path) -> int | None:
    """From the summary's recipe or, as in a deposit, from the provenance; None if neither tells."""
    if maker := makers(folder).get("summary.csv"):
        return seed_of(maker)
    with suppress(OSError, ValueError, KeyError, TypeError):
        return json.loads((folder / "provenance.json").read_bytes())["seed"]
    return None


def compare_with_previous(
    folder: Path, names: Iterable[str], seed: int, unsaved: Collection[str] = ()
) -> Comparison | None:
    """Compare those of these results that were replaced since the last account of them.

    None if there are none, or if all are made for the first time. `seed` is the present one.
    `unsaved` are results that changed, and of which no job saved a copy.
    """
    baselines = {
        name: found for name in summary_first(names) if (found := baseline_of(folder, name))
    }
    if not unsaved and all(baseline.state == "new" for baseline in baselines.values()):
        return None
    comparison = Comparison(skipped=dict.fromkeys(unsaved, UNSAVED))
    for name, baseline in baselines.items():
        if baseline.state == "copied":
            comparison.add(name, copy_path(folder, name), folder / name, (baseline.seed, seed))
        else:
            comparison.skipped[name] = NO_BASELINE[baseline.state]
    return comparison
