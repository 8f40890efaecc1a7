"""Hear what a job with a user's file loads and opens, to find whatever no fingerprint covers."""

# ruff: noqa: PTH113 (unlike Path, os.path takes any string without raising)

import os
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from .packages import version_of

SYSTEM = ("/dev", "/etc", "/lib", "/lib64", "/proc", "/run", "/sys", "/usr", "/var/cache")
CACHES = ("~/.cache", "~/.config", "~/Library", "/Library", "/System")


class Watch:
    """The modules that this process runs from now on, and the files that it opens."""

    def __init__(self) -> None:
        self.before, self.run = set(sys.modules), set[str]()
        self.read, self.written = set[Path](), set[Path]()
        sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "exec":
            self.run.add(getattr(arguments[0], "co_filename", ""))
        elif event == "open" and not isinstance(arguments[0], int):
            path, flags = Path(os.fsdecode(arguments[0])).absolute(), arguments[2]
            (self.written if flags & (os.O_CREAT | os.O_WRONLY) else self.read).add(path)

    def check(self, frozen: Iterable[Path]) -> dict[str, str]:
        """The versions of the packages that were loaded. All else must equal a `frozen` file."""
        new = [module for name, module in list(sys.modules.items()) if name not in self.before]
        files = self.run | {getattr(module, "__dict__", {}).get("__file__") or "" for module in new}
        contents = {path.read_bytes() for path in frozen}
        roots = sorted((Path(entry).absolute() for entry in sys.path), reverse=True)  # inner first
        python, versions = Path(sysconfig.get_path("stdlib")), {}
        for path in (Path(file).absolute() for file in sorted(files) if os.path.isfile(file)):
            root = next((root for root in roots if path.is_relative_to(root)), path.parent)
            top = path.relative_to(root).parts[0].partition(".")[0]
            if root in (python, python / "lib-dynload") or path.read_bytes() in contents:
                continue
            if not (version := version_of(top)):
                raise ValueError(
                    f"this job loaded {path}, which was edited after the run began, or which the "
                    "workflow could not find in advance, so that an edit would go unnoticed. "
                    "Run again. If that fails too, import it by a name that is spelt out, from "
                    "beside your file or from PYTHONPATH."
                )
            versions[top] = version
        return versions

    def untracked(self, root: Path, originals: Mapping[str, str], folder: Path) -> list[str]:
        """The data that was read, other than the study's own and that of Python or the system.

        `originals` are the tracked files, by their names in the frozen copy at `root`.
        """
        tracked = {Path(path).resolve(): root / name for name, path in originals.items()}
        installed = [entry for entry in sys.path if entry.endswith("-packages")]
        others = [*SYSTEM, *CACHES, *installed, sys.prefix, sys.base_prefix]
        places = [Path(place).expanduser().resolve() for place in others]
        places = [root, *(place for place in places if not Path.cwd().is_relative_to(place))]
        found = []
        for path in sorted({path.resolve() for path in self.read - self.written}):
            is_ours = path.suffix == ".npz" and path.is_relative_to(folder.resolve())
            is_code = path.suffix == ".pyc" or str(path) in self.run or ".egg-info" in str(path)
            if is_ours or is_code or not os.path.isfile(path):
                continue
            if path in tracked:
                if path.read_bytes() != tracked[path].read_bytes():
                    raise ValueError(f"{path} was edited after the run began. Run again.")
            elif not any(path.is_relative_to(place) for place in places):
                inside = path.is_relative_to(Path.cwd())
                found.append(str(path.relative_to(Path.cwd()) if inside else path))
        return found
