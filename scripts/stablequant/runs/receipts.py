"""Receipts, which say what a job read and wrote, by names from the study's folder.

They tell a finished job from one that failed, and a file of ours from one that was edited. Each
lies beside its recipe, in the job's `place`: a folder in the study's recipes/.
"""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..core.storage import atomic, content_digest, write_json


def receipt_in(place: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        return json.loads((place / "receipt.json").read_bytes())
    return {"finished": False, "read": {}, "written": {}}


def digest_of(path: Path) -> str | None:
    path = Path(os.path.normpath(path))  # ".." must not follow a symbolic link
    return content_digest(path) if path.is_file() else None


def is_finished(place: Path) -> bool:
    """Whether its last job succeeded, on the files as they are now. An input may be temporary."""
    receipt, folder = receipt_in(place), place.parents[1]
    return (
        receipt["finished"]
        and all(digest_of(folder / name) == was for name, was in receipt["written"].items())
        and all(digest_of(folder / name) in (was, None) for name, was in receipt["read"].items())
    )


def makers(folder: Path) -> dict[str, Path]:
    """For each file that is just as a job wrote it, the place of the last such job."""
    receipts = sorted(folder.glob("recipes/*/receipt.json"), key=os.path.getmtime)
    return {
        name: receipt.parent
        for receipt in receipts
        for name, digest in receipt_in(receipt.parent)["written"].items()
        if digest_of(folder / name) == digest
    }


@contextmanager
def receipted(place: Path, files: Iterable[Path], notes: dict[str, Any]) -> Iterator[None]:
    """Write the receipt of a block that reads or writes these files, if it succeeds."""
    folder, receipt = place.parents[1], place / "receipt.json"
    write_json(receipt, receipt_in(place) | {"finished": False})
    paths = {os.path.relpath(path, folder): path for path in files}
    stamps = {name: stamp(path) for name, path in paths.items()}
    digests = {name: digest_of(path) for name, path in paths.items()}
    yield
    written = {name: digest_of(path) for name, path in paths.items() if stamp(path) != stamps[name]}
    read = {name: digests[name] for name in paths if name not in written}
    write_json(receipt, {"finished": True, "read": read, "written": written, **notes})


def stamp(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


@contextmanager
def edits_saved(folder: Path, names: set[str], aside: Path) -> Iterator[None]:
    """Copy aside those of these files that no job wrote. A copy goes if its file is unchanged."""
    foreign = [name for name in names - makers(folder).keys() if (folder / name).is_file()]
    saved = [name for name in foreign if not (aside / name).exists()]
    for name in saved:
        with atomic(aside / name) as partial:
            shutil.copy2(folder / name, partial)
    yield
    for name in saved:
        if digest_of(folder / name) == digest_of(aside / name):
            (aside / name).unlink(missing_ok=True)
