"""Costly files that the present plan does not use, and which of them came after its summary."""

import json
import re
from pathlib import Path

from ..core.storage import write_json
from ..study.plan import FOLDERS, Plan

OURS = re.compile(r"\.[0-9a-f]{16}(/\d+-\d+)?\.npz$|\.partial$")  # users' own files stay
NOTE_FILE = "unused.json"  # beside the summary's recipe


def unused_files(plan: Plan, folder: Path) -> set[str]:
    """By name from the study's folder."""
    paths = (path for kind in [*FOLDERS.values(), "lookup"] for path in folder.glob(f"{kind}/**/*"))
    names = {path.relative_to(folder).as_posix() for path in paths}
    return set(filter(OURS.search, names)) - {*plan.files(), plan.table_file}


def note_unused(plan: Plan, folder: Path, recipe_folder: Path) -> None:
    """For the summary's job. A list survives a copy of the folder, which files' times do not."""
    write_json(recipe_folder / NOTE_FILE, {"files": sorted(unused_files(plan, folder))})


def unused_since_summary(plan: Plan, folder: Path, recipe_folder: Path) -> set[str]:
    """Those that were not there when the summary of this recipe was made."""
    note = recipe_folder / NOTE_FILE
    earlier = json.loads(note.read_bytes())["files"] if note.exists() else []
    return {
        name for name in unused_files(plan, folder).difference(earlier) if name.endswith(".npz")
    }
