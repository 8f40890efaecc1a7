"""The folder kept/, where a file that no job wrote is saved before a job replaces it."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core.storage import atomic
from .receipts import digest_of

UNTOLD = ".untold"  # marks a folder in kept/ that no run has yet told the user of


@contextmanager
def edits_saved(folder: Path, edited: Iterable[str], run_name: str) -> Iterator[None]:
    """Copy these files to kept/<run_name>/. A copy goes again if its file comes out unchanged."""
    aside = folder / "kept" / run_name
    saved = [name for name in edited if not (aside / name).exists()]
    for name in saved:
        with atomic(aside / name) as partial:
            (aside / UNTOLD).touch()
            shutil.copy2(folder / name, partial)
    yield
    for name in saved:
        if digest_of(folder / name) == digest_of(aside / name):
            (aside / name).unlink(missing_ok=True)


def untold_edits(folder: Path) -> list[Path]:
    """The folders in kept/ that hold files which the user has not been told of."""
    return [
        mark.parent for mark in sorted(folder.glob(f"kept/*/{UNTOLD}")) if holds_files(mark.parent)
    ]


def mark_edits_told(folder: Path) -> None:
    for mark in folder.glob(f"kept/*/{UNTOLD}"):
        if holds_files(mark.parent):
            mark.unlink()
        else:
            shutil.rmtree(mark.parent)


def holds_files(aside: Path) -> bool:
    return any(path.is_file() and path.name != UNTOLD for path in aside.rglob("*"))
