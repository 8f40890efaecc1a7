"""The files that hold a cell's results, and the checks that they pass before they are merged."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core.arguments import Array
from ..core.storage import read_arrays
from ..distribution.parameters import NAMES
from .spec import HEADER_KEY, Spec

REMEDY = "Delete that file if it is there, and run the workflow again: only it will be recomputed."


class Pooled(NamedTuple):
    values: Array
    columns: list[int]  # those of the four parameters that the estimator gives
    faults: list[dict[str, Any]]


def values_digest(values: Array) -> str:
    """It tells whether a shard that was computed again came out the same."""
    return hashlib.sha256(np.ascontiguousarray(values, "<f8").tobytes()).hexdigest()[:16]


def read_shards(
    folder: Path, spec: Spec, spans: Sequence[tuple[int, int]], estimates: Array | None = None
) -> Pooled:
    """A batch's replications, in order. Intervals and tests must be those of these `estimates`.

    The check needs a digest in the header, which shards from before version 1.4.0 lack.
    """
    parts, faults, versions = [], [], dict[str, str]()
    for start, stop in spans:
        path = folder / f"{start}-{stop}.npz"
        header, values = read_checked(path, spec)
        if header.get("span") != [start, stop] or len(values) != stop - start:
            raise ValueError(f"{path} is foreign: it holds other replications. {REMEDY}")
        used = header.get("estimates_digest")
        if used and estimates is not None and used != values_digest(estimates[start:stop]):
            raise ValueError(
                f"{path} was made from other estimates than its shard of estimates now holds. "
                "To make the intervals and tests again, run the workflow with "
                "--forcerun simulate_intervals simulate_tests."
            )
        for package, version in header.get("loaded", {}).items():
            if versions.setdefault(package, version) != version:
                raise ValueError(
                    f"the shards in {folder} were made with both {package} {versions[package]} "
                    f"and {version}. Delete that folder, and run the workflow again."
                )
        parts.append(values)
        faults += header.get("faults", [])
    columns = [NAMES.index(name) for name in header.get("parameters", NAMES)]
    return Pooled(np.concatenate(parts), columns, faults)


def read_checked(path: Path, spec: Spec) -> tuple[dict[str, Any], Array]:
    """The header and values of a file, which must be whole and made from `spec`."""
    try:
        header, arrays = read_arrays(path)
    except ValueError as error:
        raise ValueError(f"{error}. {REMEDY}") from None
    found = header.get(HEADER_KEY, {})
    if differences := [key for key, value in spec.items() if found.get(key) != value]:
        raise ValueError(f"{path} is foreign: it has another {', '.join(differences)}. {REMEDY}")
    return header, arrays["values"]
