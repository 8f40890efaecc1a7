"""The files of a study's folder that are results, and not the workflow's own bookkeeping."""

from collections.abc import Iterator
from pathlib import Path

BOOKKEEPING = ("code", "kept", "logs", "previous", "recipes")


def study_files(folder: Path, pattern: str = "*") -> Iterator[Path]:
    """Each file at the top, and whatever matches `pattern` at any depth of the other folders."""
    for entry in folder.iterdir():
        if entry.name not in BOOKKEEPING:
            yield from entry.rglob(pattern) if entry.is_dir() else [entry]
