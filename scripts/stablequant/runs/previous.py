"""The folder previous/, which holds a result's earlier numbers until a run has said what moved.

A job copies a result there before it replaces it, unless a copy is there already. The run that
ends well compares the two, and only then deletes the copy. So the account survives a killed run,
and no job needs to know which run it is in.
"""

import json
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePath
from typing import Literal, NamedTuple

from ..core.storage import atomic, write_json
from .receipts import read_receipt, receipts_in, stamp
from .recipes import read_recipe, study_folder

State = Literal["copied", "new", "edited", "deleted"]


class Baseline(NamedTuple):
    """What there was before a result was replaced. Only if it was "copied" is there a copy.

    An "edited" file is one that no receipt vouches for, so a move from it would prove nothing.
    """

    state: State
    seed: int | None = None  # of the simulation behind it, if that is known


def is_comparable(name: str) -> bool:
    """Whether this file of a study's folder is a result whose numbers are compared."""
    path = PurePath(name)
    is_fit = path.suffix == ".json" and path.parent.name == "datasets"
    return is_fit or (path.suffix == ".csv" and name != "changes.csv")


def copy_path(folder: Path, name: str) -> Path:
    return folder / "previous" / name


def baseline_path(folder: Path, name: str) -> Path:
    return folder / "previous" / f"{name}.baseline"


def baseline_of(folder: Path, name: str) -> Baseline | None:
    """None unless a job has replaced this result since a run last gave an account of it."""
    try:
        content = json.loads(baseline_path(folder, name).read_bytes())
    except (OSError, ValueError):
        return None
    return Baseline(content["state"], content["seed"])


@contextmanager
def baselines_saved(
    folder: Path, names: Iterable[str], made_by: Mapping[str, Path], script: str
) -> Iterator[None]:
    """Save those of these files that the block writes. `made_by` is as from `receipts.makers`.

    A job cannot tell its inputs from its outputs beforehand, so it saves both and drops the inputs.
    """
    comparable = filter(is_comparable, names)
    unsaved = [name for name in comparable if is_unsaved(folder, name, made_by.get(name), script)]
    stamps = {name: stamp(folder / name) for name in unsaved}
    for name in unsaved:
        write_json(baseline_path(folder, name), saved(folder, name, made_by.get(name))._asdict())
    try:
        yield
    finally:
        forget_baselines(folder, [name for name in unsaved if stamp(folder / name) == stamps[name]])


def is_unsaved(folder: Path, name: str, maker: Path | None, script: str) -> bool:
    """The first baseline stays, unless it only says that a killed run made the file for the first
    time. The script that made the file then saves it, while those that read it do not."""
    if not (baseline := baseline_of(folder, name)):
        return True
    recipe = read_recipe(maker) if maker and baseline.state == "new" else None
    return recipe is not None and recipe.script == script


def saved(folder: Path, name: str, maker: Path | None) -> Baseline:
    """Copy a result, if a job made it."""
    if maker:
        with atomic(copy_path(folder, name)) as partial:
            shutil.copyfile(folder / name, partial)
        return Baseline("copied", seed_of(maker))
    if (folder / name).exists():
        return Baseline("edited")
    was_made = any(name in receipt.written for receipt in receipts_in(folder).values())
    return Baseline("deleted" if was_made else "new")


def seed_of(recipe_folder: Path) -> int | None:
    """The seed behind a job's results: that of its plan, or of the summary that it read."""
    read = read_receipt(recipe_folder).read.items()
    receipts = reversed(receipts_in(study_folder(recipe_folder)).items())
    suppliers = [path for path, receipt in receipts if read & receipt.written.items()]
    for recipe in filter(None, map(read_recipe, [recipe_folder, *suppliers])):
        if isinstance(plan := recipe.settings.get("plan"), dict) and "config" in plan:
            return plan["config"]["seed"]
    return None


def forget_baselines(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        baseline_path(folder, name).unlink(missing_ok=True)
        copy_path(folder, name).unlink(missing_ok=True)


def remove_empty_folders(folder: Path) -> None:
    """Only for the end of a run, since a job may be about to use one."""
    for path in sorted(folder.glob("previous/**/"), reverse=True):
        with suppress(OSError):  # unless it is empty
            path.rmdir()
