"""Receipts, which say what a job that makes products read and wrote.

They tell a finished job from one that failed, and a file of ours from one that was edited. Each
lies beside its job's recipe.
"""

import json
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path

from ..core.storage import content_digest, write_json
from .recipes import study_folder

RECEIPT_FILE = "receipt.json"
Digests = Mapping[str, str | None]  # of files, by name from the study's folder; None if missing
Stamp = tuple[int, int] | None  # it changes whenever a file is written; None if it is missing


@dataclass(frozen=True)
class Receipt:
    finished: bool = False
    """False once it is voided, as while its job runs. The other fields are of the last success."""
    read: Digests = field(default_factory=dict)
    written: Digests = field(default_factory=dict)
    frozen: str = ""
    """The name of the frozen copy that the job ran from."""
    time: float = 0.0
    """When the job ended. Unlike the file's own time, this survives a copy of the folder."""


def read_receipt(recipe_folder: Path) -> Receipt:
    """An empty one if it is missing or damaged."""
    try:
        content = json.loads((recipe_folder / RECEIPT_FILE).read_bytes())
    except (OSError, ValueError):
        return Receipt()
    return Receipt(**{f.name: content[f.name] for f in fields(Receipt) if f.name in content})


def digest_of(path: Path) -> str | None:
    path = Path(os.path.normpath(path))  # ".." must not follow a symbolic link
    return content_digest(path) if path.is_file() else None


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def is_current(recipe_folder: Path) -> bool:
    """Whether its last job succeeded, on the files as they are now. An input may be temporary."""
    receipt, folder = read_receipt(recipe_folder), study_folder(recipe_folder)
    return (
        receipt.finished
        and all(digest_of(folder / name) == was for name, was in receipt.written.items())
        and all(digest_of(folder / name) in (was, None) for name, was in receipt.read.items())
    )


def receipts_in(folder: Path) -> dict[Path, Receipt]:
    """All of a study's receipts, by the folders of their recipes, the oldest first."""
    recipe_folders = sorted(path.parent for path in folder.glob(f"recipes/*/{RECEIPT_FILE}"))
    receipts = {recipe_folder: read_receipt(recipe_folder) for recipe_folder in recipe_folders}
    return dict(sorted(receipts.items(), key=lambda item: item[1].time))


def makers(folder: Path) -> dict[str, Path]:
    """For each file that is just as a job wrote it, the recipe's folder of the last such job."""
    receipts = receipts_in(folder)
    names = {name for receipt in receipts.values() for name in receipt.written}
    digests = {name: digest_of(folder / name) for name in names}
    return {
        name: recipe_folder
        for recipe_folder, receipt in receipts.items()
        for name, digest in receipt.written.items()
        if digest and digests[name] == digest
    }


def void_receipt(recipe_folder: Path) -> None:
    """Its job must run again. The files that it wrote still count as ours."""
    unfinished = replace(read_receipt(recipe_folder), finished=False)
    write_json(recipe_folder / RECEIPT_FILE, asdict(unfinished))


@contextmanager
def receipted(recipe_folder: Path, files: Iterable[Path], frozen: str) -> Iterator[None]:
    """Write the receipt of a block that reads or writes these files, if it succeeds."""
    void_receipt(recipe_folder)
    paths = {os.path.relpath(path, study_folder(recipe_folder)): path for path in files}
    stamps = {name: stamp(path) for name, path in paths.items()}
    digests = {name: digest_of(path) for name, path in paths.items()}
    yield
    written = {name: digest_of(path) for name, path in paths.items() if stamp(path) != stamps[name]}
    read = {name: digests[name] for name in paths if name not in written}
    receipt = Receipt(True, read, written, frozen, time.time())
    write_json(recipe_folder / RECEIPT_FILE, asdict(receipt))
