"""Receipts, which say what recipe and inputs each of a study's products was made from.

A product is a file for people, such as a table, whose name stays the same when its settings change.
"""

import hashlib
import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..core.storage import write_json

RECEIPTS = ".made"  # in a study's folder
PRODUCTS = re.compile(
    r"(summary|distributions|coverage)\.csv|estimates\.csv\.gz|replication\.(csv|md|tex)"
    r"|provenance\.json|curves/(derivatives|theta)\.csv|datasets/[\w-]+\.(json|tex|html|pdf|png)"
    r"|tables/(alpha|beta|gamma|delta|coverage|efficiency)\.(tex|html)"
    r"|figures/(variances|distributions|coverage|efficiency|derivatives|theta)\.(pdf|png)"
)


def is_product(folder: Path, name: str) -> bool:
    """Whether the workflow writes a product of this name. Users' own files are left alone."""
    return name == f"{folder.name}.pdf" or bool(PRODUCTS.fullmatch(name))


def products(folder: Path) -> set[str]:
    """The names of those that are in a study's folder now."""
    places = ("*", "curves/*", "datasets/*", "figures/*", "tables/*")
    names = (path.relative_to(folder).as_posix() for glob in places for path in folder.glob(glob))
    return {name for name in names if is_product(folder, name)}


def signature(path: Path) -> str | None:
    """The size and a digest of the first 4 MB, so that checking a huge file is quick."""
    try:
        with path.open("rb") as file:
            return f"{path.stat().st_size} {hashlib.sha256(file.read(2**22)).hexdigest()[:16]}"
    except FileNotFoundError:
        return None


def write_receipt(
    path: Path, recipe: str, frozen: str, inputs: Iterable[Path], outputs: Iterable[Path]
) -> None:
    folder = path.parents[1]

    def signed(paths: Iterable[Path]) -> dict[str, str | None]:
        return {os.path.relpath(file, folder): signature(file) for file in paths}

    used = {name: value for name, value in signed(inputs).items() if is_product(folder, name)}
    write_json(
        path, {"recipe": recipe, "frozen": frozen, "inputs": used, "outputs": signed(outputs)}
    )


def read_receipt(path: Path, recipe: str | None) -> dict[str, Any] | None:
    """The receipt, if it is for this recipe and every file that it lists is still as it was."""
    try:
        receipt = json.loads(path.read_bytes())
        files = receipt["inputs"] | receipt["outputs"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
    intact = all(signature(path.parents[1] / name) == value for name, value in files.items())
    return receipt if intact and receipt.get("recipe") == recipe else None
