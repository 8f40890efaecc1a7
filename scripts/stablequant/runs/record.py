"""A run's record, in .snakemake/stablequant/, and the lock that shows that the run is alive."""

import fcntl
import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..study.cell import Config
from .git import Commit
from .recipes import Code


@dataclass
class Record:
    """What a run found when it began. It is stored as JSON, for jobs that must not look again."""

    config: Config
    folder: str
    """The study's."""
    frozen: str
    """The folder of the frozen copy."""
    git: Commit | None
    originals: dict[str, str]
    """Where the user keeps each of their own files, by its path in the frozen copy."""
    code: dict[str, Code] = field(default_factory=dict)
    """By the label of each `JobKind`."""
    data: dict[str, str] = field(default_factory=dict)
    """The digest of each dataset's file."""

    @classmethod
    def read(cls, path: Path) -> "Record":
        return cls(**json.loads(path.read_bytes()))

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(vars(self)), "utf-8")


def hold_lock(path: Path) -> None:
    """Lock a file while this process lives, for `prune` to see.

    Nothing is ever written to it, since an SMB mount refuses writes to a locked file through any
    other descriptor.
    """
    with suppress(OSError):  # a file system without locks
        fcntl.flock(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)


def is_locked(path: Path) -> bool:
    with path.open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # any other error means a file system without locks
            return isinstance(error, BlockingIOError | PermissionError)
    return False
