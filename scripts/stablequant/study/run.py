"""One run of a study: the recipes that it follows, and the frozen code that follows them.

A recipe holds all that determines a job's output: its settings, and the digest of its code.
Shards, variances and the lookup table are *stored* under their recipe's fingerprint, so one that
exists is right. A *product* has a plain name, and is right if its receipt names the present recipe.
"""

import fcntl
import fnmatch
import json
import os
import shutil
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..core.storage import content_digest, write_json
from ..estimation.methods import METHODS
from .cell import Settings, fingerprint
from .lookups import table_name
from .plan import Plan, estimator_name
from .receipts import RECEIPTS, products, read_receipt
from .sources import Sources


@dataclass
class Run:
    """Until `start`, nothing in the study's folder is changed, so a dry run is safe at any time."""

    config: Settings
    folder: Path  # results/<study>
    sources: Sources | None  # None in a cluster job, which is told all that follows
    code: dict[str, Any] = field(default_factory=dict)  # of each "script" or "script:estimator"
    facts: dict[str, Any] = field(default_factory=dict)  # what else was read from users' files
    frozen: Path = Path("FROZEN")
    record: Path = Path("RECORD")
    expected: dict[Path, str] = field(default_factory=dict)  # the recipe due on each receipt
    requests: list[Path] = field(default_factory=list)  # recipes of products that are out of date

    @classmethod
    def begin(cls, config: Settings, folder: Path, root: Path) -> "Run":
        files = {e["name"]: Path(e["path"]) for e in config["estimators"] if isinstance(e, dict)}
        run = cls(config, folder, sources := Sources(root, files))
        defined = {name: sources.module(sources.estimators[name]).names for name in files}
        run.facts = {
            "no_influence": [name for name in files if "influence" not in defined[name]],
            "data": {d["path"]: content_digest(Path(d["path"])) for d in config["datasets"]},
        }
        if config["intervals"] and len(run.facts["no_influence"]) == len(config["estimators"]):
            raise ValueError("intervals: no estimator's file defines influence(x, params)")
        table = {"shape": config["lookup_shape"], "code": label(run.code_of("build_lookup"))}
        run.facts["table"] = table_name(table, folder, sources, run._content("build_lookup", table))
        run.store("build_lookup", {run.facts["table"]: table})
        return run

    @classmethod
    def resume(cls, record: Path) -> "Run":
        """The run that wrote this record, as one of its cluster jobs sees it."""
        state = json.loads(record.read_bytes())
        folder, frozen = Path(state["folder"]), Path(state["frozen"])
        return cls(state["config"], folder, None, state["code"], state["facts"], frozen, record)

    @cached_property
    def plan(self) -> Plan:
        code, left_out = {}, self.facts["no_influence"]
        for name in map(estimator_name, self.config["estimators"]):
            wanted = self.config["intervals"] and name not in left_out
            for script in ["simulate_shard", *["simulate_intervals"] * bool(wanted)]:
                code[f"{script}:{name}"] = label(self.code_of(script, [name]))
            known = [name] if name in METHODS else []  # theory never reads a user's file
            code[f"integrate_variance:{name}"] = label(self.code_of("integrate_variance", known))
        config = {key: value for key, value in self.config.items() if key != "datasets"}
        config["estimators"] = [
            entry if isinstance(entry, str) else entry | {"path": Path(entry["path"]).name}
            for entry in config["estimators"]
        ]
        return Plan(config, code, self.facts["table"])

    @property
    def scratch(self) -> Path:
        """Where recipes are written. It is filled afresh whenever the Snakefile is read."""
        return Path(".snakemake/recipes") / self.folder.as_posix().replace("/", "-")

    def code_of(
        self, script: str, estimators: Iterable[str] = (), reads: Iterable[str] = ()
    ) -> dict[str, Any]:
        """What a script runs, with the `estimators` that it loads and the files that it `reads`."""
        key = ":".join([script, *estimators])
        if key not in self.code and self.sources:
            names = [f"scripts/{script}.py", *map(self.sources.estimators.__getitem__, estimators)]
            names += [name for glob in reads for name in fnmatch.filter(self.sources.files, glob)]
            self.code[key] = self.sources.code(names)
        return self.code[key]

    def store(self, script: str, recipes: Settings) -> None:
        """Write the recipes of stored results, each as `<scratch>/<script>/<name>.json`."""
        for name, settings in recipes.items() if self.sources else ():
            estimators = [settings["estimator"]] if settings.get("estimator") else []
            content = self._content(script, settings, self.code_of(script, estimators))
            replace(self.scratch / script / f"{name}.json", content)

    def recipe(self, job: str, settings: Settings, code: Settings) -> tuple[Path, bool]:
        """Write the recipe of "script" or "script/name", and say if its products are current.

        If they are not, the file is made new and newer than they are, so Snakemake runs the job.
        """
        script, name = job.partition("/")[0], fingerprint([job, settings, code["digest"]])
        path = self.scratch / script / f"{name}.json"
        receipt = self.folder / RECEIPTS / f"{job.replace('/', '.')}.json"
        if not self.sources:
            return path, False
        self.expected[receipt] = name
        current = read_receipt(receipt, name) is not None
        content = self._content(script, settings, code) | {"name": name, "receipt": str(receipt)}
        replace(path, content if current else content | {"requested": time.time()})
        if not current:
            self.requests.append(path)
            if self._newest >= path.stat().st_mtime:  # as after a copy from a clock that ran fast
                os.utime(path, (self._newest + 2,) * 2)
        return path, current

    def _content(self, script: str, settings: Settings, code: Settings | None = None) -> Any:
        code, origins = code or self.code[script], self.sources.origins if self.sources else {}
        users = {name: str(origins[name]) for name in code["files"] if name.startswith("estim")}
        return {"settings": settings, "code": code, "originals": users, "receipt": None}

    @cached_property
    def _newest(self) -> float:
        return max(((self.folder / n).lstat().st_mtime for n in products(self.folder)), default=0)

    def outdated(self) -> set[str]:
        """The products in the folder that are not, or do not follow from, what is now asked for."""
        receipts = [r for item in self.expected.items() if (r := read_receipt(*item))]
        current: set[str] = set()
        while sound := [r for r in receipts if current.issuperset(r["inputs"])]:
            current.update(name for receipt in sound for name in receipt["outputs"])
            receipts = [receipt for receipt in receipts if receipt not in sound]
        return products(self.folder) - current

    def start(self, root: Path, versions: Settings) -> None:
        """Claim the study's folder, freeze the code, and write the record of this run."""
        assert self.sources
        (self.folder / RECEIPTS).mkdir(parents=True, exist_ok=True)
        claim(self.folder / RECEIPTS / "lock")
        for path in self.requests:
            if path.stat().st_mtime > time.time():
                path.touch()
        busy = [code for key, code in self.code.items() if key.startswith(("simulate", "integr"))]
        modules = {name for code in busy for name in code["files"]}
        self.frozen = self.sources.freeze(self.folder / "code", modules)
        self.record = self.folder / f"logs/runs/{time.strftime('%FT%H%M%S')}-{os.getpid()}.json"
        self.record.parent.mkdir(parents=True, exist_ok=True)
        origin = {"git": git_state(root), "versions": versions, "frozen": str(self.frozen)}
        state = {"config": self.config, "code": self.code, "facts": self.facts}
        write_json(self.record, {"folder": str(self.folder), **origin, **state})

    def set_aside(self) -> tuple[Path, int]:
        """Move outdated products out of the way, and say where to and how many."""
        names, aside = self.outdated(), self.folder / "outdated"
        old_receipts, record = self.folder / ".receipts", self.folder / "provenance.json"
        if old_receipts.is_dir() or (record.exists() and b'"frozen"' not in record.read_bytes()):
            aside /= "release-1.0.0"  # which later runs never overwrite
        for name in names:
            (aside / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).replace(aside / name)
        shutil.rmtree(old_receipts, ignore_errors=True)
        return aside, len(names)


def label(code: Settings) -> dict[str, Any]:
    """What a recipe says of its code."""
    return {"digest": code["digest"], "packages": code["packages"]}


def replace(path: Path, content: Settings) -> None:
    """Write JSON if it differs, in a way that is safe while another run reads or writes it too."""
    text = json.dumps(content, indent=1).encode()
    if not path.exists() or path.read_bytes() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        (partial := path.with_suffix(f".{os.getpid()}")).write_bytes(text)
        partial.replace(path)


def claim(path: Path) -> None:
    """Hold a lock until this process ends, however it ends."""
    try:
        fcntl.lockf(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise ValueError(
            f"Another run is using {path.parents[1]}. Wait for it, or choose another study name."
        ) from None
    except OSError:
        pass  # a file system without locks; Snakemake's own still guard each output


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
