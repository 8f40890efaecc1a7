"""One run of a study: its frozen code, and the recipe that it writes for each job."""

import fcntl
import json
import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ..core.storage import FORMAT, atomic, content_digest
from ..study.cell import Settings, fingerprint
from .sources import Sources

NAME = f"{time.strftime('%FT%H%M%S')}-{os.urandom(3).hex()}"  # a module may be read twice in a run
as_json = partial(json.dumps, indent=1, default=os.fspath)


class Run:
    """The main process reads the code, and notes in the run's `record` all the `facts` it found.

    A cluster job reads the Snakefile again, perhaps after edits. It has no `sources`, takes the
    facts from the record, and writes nothing.
    """

    def __init__(self, record: Path, facts: dict[str, Any], sources: Sources | None = None) -> None:
        self.record, self.facts, self.sources = record, facts, sources
        self.config, self.folder = facts["config"], Path(facts["folder"])
        self.frozen = Path(facts["frozen"])
        self.batches: dict[str, tuple[Settings, Settings]] = {}  # costly jobs' code and settings
        self.wanted: set[Path] = set()  # the places of the recipes that the targets depend on

    @classmethod
    def begin(cls, config: Settings, folder: Path, root: Path, users: Mapping[str, Path]) -> "Run":
        """Freeze the code. The record is locked while this process lives, for `prune` to see."""
        scratch = Path(".snakemake/stablequant") / folder.as_posix().replace("/", "-")
        record = scratch / f"{NAME}.json"
        sources = Sources(root, users)
        facts = {
            "config": config,
            "folder": str(folder),
            "frozen": str(sources.freeze(folder / "code")),
            "git": git_state(root),
            "originals": {name: os.path.relpath(path) for name, path in users.items()},
            "code": {},
            "data": {},
        }
        scratch.mkdir(parents=True, exist_ok=True)
        record.write_text(json.dumps(facts))
        with suppress(OSError):  # a file system without locks
            fcntl.flock(os.open(record, os.O_RDWR), fcntl.LOCK_EX | fcntl.LOCK_NB)
        return cls(record, facts, sources)

    def fact(self, kind: str, key: str, find: Callable[[Sources], Any]) -> Any:
        if key not in self.facts[kind] and self.sources:
            self.facts[kind][key] = find(self.sources)
            self.record.write_text(json.dumps(self.facts))
        return self.facts[kind][key]

    def code(self, key: str, uses: Iterable[str] = (), methods: Iterable[str] = ()) -> Settings:
        """As `Sources.code`. The key is the script's name, then ":" and what tells jobs apart."""
        return self.fact("code", key, lambda s: s.code(key.partition(":")[0], uses, methods))

    def data_digest(self, path: str) -> str:
        return self.fact("data", path, lambda _: content_digest(Path(path)))

    def place(self, key: str, settings: Settings, wildcards: Iterable[str] = ()) -> Path:
        """The folder for the recipe of a job that makes products."""
        known = [key, self.code(key)["digest"], json.loads(as_json(settings)), *wildcards]
        return self.folder / f"recipes/{key.partition(':')[0]}.{fingerprint(known)}"

    def write(self, place: Path, code: Settings, settings: Settings, **about_run: Any) -> None:
        """Each recipe has a folder of its own, since Snakemake lists a folder only once."""
        if self.sources and place not in self.wanted:
            self.wanted.add(place)
            users = {k: v for k, v in self.facts["originals"].items() if k in code["files"]}
            recipe = {"code": code, "settings": settings, "originals": users, "run": about_run}
            with atomic(place / "recipe.json", durable=False) as path:
                path.write_text(as_json({"format": FORMAT, **recipe}))


def git_state(root: Path) -> dict[str, Any] | None:
    """The checkout's commit, and whether tracked files differ from it; None if there is none."""
    if not (root / ".git").exists() or not shutil.which("git"):
        return None
    git = ["git", "--no-optional-locks", "-C", str(root)]
    head, status = (
        subprocess.run([*git, *arguments], capture_output=True, check=False)
        for arguments in (["rev-parse", "HEAD"], ["status", "--porcelain", "-uno"])
    )
    commit = head.stdout.decode().strip()
    return None if head.returncode else {"commit": commit, "modified": bool(status.stdout)}
