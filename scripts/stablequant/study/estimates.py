"""Every replication's estimates in one CSV file, written a shard at a time."""

import csv
import gzip
import io
import json
from collections.abc import Iterable, Mapping
from itertools import product
from pathlib import Path

import numpy as np

from ..core.storage import atomic
from ..distribution.parameters import NAMES
from .cell import Cell
from .plan import Plan, batch_name
from .shards import read_shards

CHUNK = 10_000  # rows turned into text at once


def write_estimates(plan: Plan, folder: Path, process_paths: Mapping[str, str], path: Path) -> None:
    """If there are processes from files, two more columns say how to draw their series again."""
    sources = ["process_path", "process_settings"] if process_paths else []
    columns = ["seed", *Cell._fields, *sources, "estimator", "replication"]
    with (
        atomic(path) as partial,
        partial.open("wb") as raw,
        gzip.GzipFile("", "wb", compresslevel=1, fileobj=raw, mtime=0) as file,
    ):
        file.write((joined([*columns, *(f"{p}_hat" for p in NAMES)]) + "\n").encode())
        for cell, estimator in product(plan.cells, plan.estimators):
            spec = plan.estimates(cell, estimator)
            source = ["" for _ in sources]
            if cell.process:
                source = [process_paths[cell.process], json.dumps(spec["process"]["settings"])]
            key = joined([spec["seed"], *cell.labels().values(), *source, estimator])
            for span in plan.spans:
                values, given, _ = read_shards(folder / "shards" / batch_name(spec), spec, [span])
                values[~np.isfinite(values[:, given]).all(axis=1)] = np.nan  # it fails as a whole
                for k in range(0, len(values), CHUNK):
                    file.write(lines(key, span[0] + k, values[k : k + CHUNK].tolist()))


def joined(fields: Iterable[object]) -> str:
    csv.writer(text := io.StringIO()).writerow(fields)
    return text.getvalue().removesuffix("\r\n")


def lines(key: str, first: int, rows: list[list[float]]) -> bytes:
    return "".join(
        f"{key},{k}," + f"{a!r},{b!r},{g!r},{d!r}\n".replace("nan", "")
        for k, (a, b, g, d) in enumerate(rows, first)
    ).encode()
