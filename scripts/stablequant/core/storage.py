"""Files that appear whole or not at all, and the versioned format of stored arrays."""

import csv
import hashlib
import json
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

FORMAT = 1  # of every stored file; docs/formats.md describes it


@contextmanager
def atomic(path: str | Path, *, durable: bool = True) -> Iterator[Path]:
    """Yield a temporary path beside `path`, and rename it to `path` once the block succeeds.

    Several writers may do so at once. A `durable` file is on the disk before it gets its name.
    """
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.urandom(4).hex()}.partial")
    try:
        yield partial
        if durable:
            sync(partial)
        try:
            partial.replace(path)
        except PermissionError as error:  # Windows does not replace a file that is open
            raise PermissionError(
                f"cannot replace {path}: {error.strerror}. Close any program that has it open."
            ) from error
    finally:
        partial.unlink(missing_ok=True)


def sync(path: Path) -> None:
    """Wait until a file is on the disk.

    Windows syncs only a file that is open for writing. Other systems also sync a read-only one,
    such as the copy of a result that its owner has protected.
    """
    with path.open("r+b" if os.access(path, os.W_OK) else "rb") as file:
        os.fsync(file.fileno())


def content_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")


def write_json(path: str | Path, content: Mapping[str, Any]) -> None:
    write_text(path, json.dumps({"format": FORMAT, **content}, indent=2, allow_nan=False) + "\n")


def write_csv(
    path: str | Path, rows: Sequence[Mapping[str, Any]], columns: Sequence[str] | None = None
) -> None:
    """Numbers at full precision, with an empty field for NaN. No rows need `columns`."""
    with atomic(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns or rows[0])
        writer.writerows(
            ["" if value != value else value for value in row.values()] for row in rows
        )


def write_arrays(path: str | Path, header: Mapping[str, Any], **arrays: Any) -> None:
    """A NumPy .npz file whose `header` entry is JSON that says what the arrays are."""
    with atomic(path) as partial, partial.open("wb") as file:
        np.savez(file, header=json.dumps({"format": FORMAT, **header}).encode(), **arrays)


def read_arrays(
    path: str | Path, *, header_only: bool = False
) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    """The header and arrays of a file from `write_arrays`. Damage fails the archive's checksums."""
    try:
        with Path(path).open("rb") as file, np.load(file) as archive:
            arrays = {"header": archive["header"]} if header_only else dict(archive)
        header = json.loads(arrays.pop("header").item())
        version = header["format"]
    except FileNotFoundError:
        raise ValueError(f"{path} is missing") from None
    except (OSError, EOFError, KeyError, TypeError, ValueError, zipfile.BadZipFile):
        raise ValueError(f"{path} is truncated, damaged or not a stablequant file") from None
    if version != FORMAT:
        raise ValueError(f"{path} has format {version}, and this release reads format {FORMAT}")
    return header, arrays


def headers(paths: Iterable[Path]) -> dict[Path, dict[str, Any]]:
    """The header of each of these files of arrays, unless it is missing or damaged."""
    found = {}
    for path in paths:
        with suppress(ValueError):
            found[path] = read_arrays(path, header_only=True)[0]
    return found
