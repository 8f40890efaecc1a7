"""Every replication's estimates in one CSV file, written a shard at a time."""

import gzip
from pathlib import Path

import numpy as np

from ..core.storage import atomic
from ..distribution.parameters import NAMES
from .cell import Cell
from .plan import Plan, name
from .shards import read_shards

COLUMNS = ["seed", *Cell._fields, "estimator", "replication", *(f"{p}_hat" for p in NAMES)]
CHUNK = 10_000  # rows turned into text at once


def write_estimates(plan: Plan, path: Path) -> None:
    """The shards are those in the folder of `path`. No field can need quoting."""
    with (
        atomic(path) as partial,
        partial.open("wb") as raw,
        gzip.GzipFile("", "wb", compresslevel=1, fileobj=raw, mtime=0) as file,
    ):
        file.write((",".join(COLUMNS) + "\n").encode())
        for cell in plan.cells:
            for estimator in plan.estimators:
                recipe = plan.batch(cell, estimator)
                key = ",".join(map(str, [recipe["seed"], *cell.labels().values(), estimator]))
                for span in plan.spans:
                    values = read_shards(path.parent / "shards" / name(recipe), recipe, [span])
                    values[~np.isfinite(values).all(axis=1)] = np.nan  # a row fails as a whole
                    for k in range(0, len(values), CHUNK):
                        file.write(lines(key, span[0] + k, values[k : k + CHUNK].tolist()))


def lines(key: str, first: int, rows: list[list[float]]) -> bytes:
    return "".join(
        f"{key},{k},{a!r},{b!r},{g!r},{d!r}\n" if a == a else f"{key},{k},,,,\n"
        for k, (a, b, g, d) in enumerate(rows, first)
    ).encode()
