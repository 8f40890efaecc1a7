"""The files that hold a cell's results, and the checks that they pass before they are merged."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arguments import Array
from ..core.storage import read_arrays, write_arrays
from .cell import Settings
from .job import ROOT

REMEDY = "Delete that file if it is there, and run the workflow again: only it will be recomputed."


def write_stored(path: Path, recipe: Settings, values: Array, **header: Any) -> None:
    """A shard or a cell's theory, with its recipe and the name of the frozen code that made it."""
    write_arrays(path, {"recipe": recipe, "frozen": ROOT.name, **header}, values=values)


def read_shards(folder: Path, recipe: Settings, spans: Sequence[tuple[int, int]]) -> Array:
    """A cell's replications, in order."""
    parts = []
    for start, stop in spans:
        path = folder / f"{start}-{stop}.npz"
        header, values = read_checked(path, recipe)
        if header.get("span") != [start, stop] or len(values) != stop - start:
            raise ValueError(f"{path} is foreign: it holds other replications. {REMEDY}")
        parts.append(values)
    return np.concatenate(parts)


def read_checked(path: Path, recipe: Settings) -> tuple[dict[str, Any], Array]:
    """The header and values of a file, which must be whole and made from `recipe`."""
    try:
        header, arrays = read_arrays(path)
    except ValueError as error:
        raise ValueError(f"{error}. {REMEDY}") from None
    found = header.get("recipe", {})
    if differences := [key for key in recipe if found.get(key) != recipe[key]]:
        raise ValueError(f"{path} is foreign: it has another {', '.join(differences)}. {REMEDY}")
    return header, arrays["values"]
