"""Hear what a job with a user's file loads and opens, to find whatever no fingerprint covers.

Symbolic links give a file several paths, so two paths are compared only once both are resolved.
"""

# ruff: noqa: PTH113 (unlike Path, os.path takes any string without raising)

import os
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from .packages import locations, version_of

SYSTEM = ("/dev", "/etc", "/lib", "/lib64", "/proc", "/run", "/sys", "/usr", "/var/cache")
CACHES = ("~/.cache", "~/.config", "~/Library", "/Library", "/System")

resolved = cache(Path.resolve)  # a package's many files share their folders


class Watch:
    """The modules that this process executes from now on, and the files that it opens."""

    def __init__(self) -> None:
        self.earlier_modules = set(sys.modules)
        self.executed, self.read, self.written = set[str](), set[str](), set[str]()
        sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "exec":
            self.executed.add(getattr(arguments[0], "co_filename", ""))
        elif event == "open" and not isinstance(arguments[0], int):
            path, flags = str(Path(os.fsdecode(arguments[0])).absolute()), arguments[2]
            (self.written if flags & (os.O_CREAT | os.O_WRONLY) else self.read).add(path)

    def _loaded(self) -> list[Path]:
        """The files of the code. A compiled module is imported without being executed."""
        modules = [m for name, m in list(sys.modules.items()) if name not in self.earlier_modules]
        names = {getattr(module, "__dict__", {}).get("__file__") or "" for module in modules}
        return existing(self.executed | names)

    def check(self, frozen: Iterable[Path]) -> dict[str, str]:
        """The versions of the packages that were loaded. All else must equal a `frozen` file."""
        loaded = self._loaded()
        contents = {path.read_bytes() for path in frozen}
        versions = {}
        for path in loaded:
            if is_pythons(path) or path.read_bytes() in contents:
                continue
            if not (package := package_of(path)):
                raise ValueError(
                    f"this job loaded {path}, which is not tracked: it was not found in Python's "
                    "library or in an installed package, and it equals no file of the frozen code. "
                    "If you have edited it since the run began, run again. Otherwise import it by "
                    "a name that is spelt out, from beside your file or from PYTHONPATH."
                )
            top, version = package
            versions[top] = version
        return versions

    def untracked(self, root: Path, originals: Mapping[str, str], folder: Path) -> list[str]:
        """The data that was read, other than the study's own and that of Python or the system.

        `originals` are the tracked files, by their names in the frozen copy at `root`, and `folder`
        is the study's.
        """
        copies = {Path(path).resolve(): root / name for name, path in originals.items()}
        not_data = {path.resolve() for path in existing(self.written | self.executed)}
        exempt, working = {root.resolve(), *system_folders()}, Path.cwd().resolve()
        found = set()
        for path in existing(self.read):
            real = path.resolve()
            is_ours = real.suffix == ".npz" and lies_in(path, {folder.resolve()})
            is_code = real.suffix == ".pyc" or ".egg-info" in str(path) or ".dist-info" in str(path)
            if is_ours or is_code or real in not_data:
                continue
            if real in copies:
                if real.read_bytes() != copies[real].read_bytes():
                    raise ValueError(f"{real} was edited after the run began. Run again.")
            elif not (lies_in(path, exempt) or is_pythons(path) or package_of(path)):
                found.add(real.relative_to(working) if real.is_relative_to(working) else real)
        return sorted(map(str, found))


def existing(names: Iterable[str]) -> list[Path]:
    return [Path(name).absolute() for name in sorted(names) if os.path.isfile(name)]


def enclosing(path: Path) -> list[Path]:
    """The file and its folders, innermost first: as the path gives them, then as they really are.

    Both count, since an installer may link either a whole folder or each file in it.
    """
    given, real = Path(os.path.normpath(path)), resolved(path)
    return [given, *given.parents, real, *real.parents]


def lies_in(path: Path, real_folders: set[Path]) -> bool:
    return any(resolved(folder) in real_folders for folder in enclosing(path))


@cache
def python_folders() -> set[Path]:
    """Where the standard library really is: its sources, their zip and its compiled part."""
    sources = Path(sysconfig.get_path("stdlib"))
    archive = sources.with_name(sources.name.replace(".", "") + ".zip")
    compiled = Path(sysconfig.get_path("platstdlib", vars={"platbase": sys.base_exec_prefix}))
    return {path.resolve() for path in (sources, archive, compiled / "lib-dynload")}


def is_pythons(path: Path) -> bool:
    """Whether a file is in the standard library, and not in the site-packages within that."""
    for folder in enclosing(path):
        if folder.name.endswith("-packages"):
            return False
        if resolved(folder) in python_folders():
            return True
    return False


def package_of(path: Path) -> tuple[str, str] | None:
    """The top-level module and the version of the installed package that holds a file, if any."""
    return next(filter(None, map(package_at, enclosing(path))), None)


@cache
def package_at(path: Path) -> tuple[str, str] | None:
    """As `package_of`, for a file or folder that is itself a top-level module."""
    top = path.name.partition(".")[0]
    if resolved(path) in map(resolved, locations(top)) and (version := version_of(top)):
        return top, version
    return None


def system_folders() -> set[Path]:
    """The real folders whose data is not the user's. One that holds the study does not count."""
    installed = [entry for entry in map(str, sys.path) if entry.endswith("-packages")]
    names = [*SYSTEM, *CACHES, *installed, sys.prefix, sys.base_prefix]
    folders = {Path(name).expanduser().resolve() for name in names}
    return {folder for folder in folders if not Path.cwd().resolve().is_relative_to(folder)}
