"""A recipe: the file that tells a job its settings, and which code it must run.

Each has a folder of its own in the study's recipes/, since Snakemake lists a folder only once.
"""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

from ..core.storage import FORMAT, atomic
from ..study.cell import Settings
from ..study.spec import Version

RECIPE_FILE = "recipe.json"


class Code(Version):
    """A version, and the files in its digest, by their paths in the frozen copy."""

    files: list[str]


class Recipe(NamedTuple):
    script: str
    variant: int
    """As in `JobKind`. With the script and the wildcards, it tells which job this is for."""
    wildcards: dict[str, str]
    code: Code
    settings: Settings
    """Arguments for the script's `main`."""
    originals: dict[str, str]
    """Where the user keeps each of their own files that is part of the code."""
    makes_products: bool
    study_products: list[str]
    """The names of all the study's products, if this job makes any."""
    written_by: str
    """The name of a run. It makes the file's bytes new, which Snakemake needs in order to repeat a
    job that failed. A dry run may write the file again, so this need not be the job's own run."""


def as_json(content: Any) -> str:
    return json.dumps(content, indent=1, default=os.fspath)


def write_recipe(recipe_folder: Path, recipe: Recipe) -> None:
    with atomic(recipe_folder / RECIPE_FILE, durable=False) as path:
        path.write_text(as_json({"format": FORMAT, **recipe._asdict()}), "utf-8")


def read_recipe(recipe_folder: Path) -> Recipe | None:
    """None if it is missing or damaged. One of version 1.3.0 has only its code and settings."""
    try:
        content = json.loads((recipe_folder / RECIPE_FILE).read_bytes())
        return Recipe(
            script=content.get("script", ""),
            variant=content.get("variant", 0),
            wildcards=content.get("wildcards", {}),
            code=content["code"],
            settings=content["settings"],
            originals=content.get("originals", {}),
            makes_products=content.get("makes_products", False),
            study_products=content.get("study_products", []),
            written_by=content.get("written_by", ""),
        )
    except (OSError, ValueError, KeyError):
        return None


def study_folder(recipe_folder: Path) -> Path:
    return recipe_folder.parents[1]
