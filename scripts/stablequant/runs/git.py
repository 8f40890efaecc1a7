"""The git commit that holds a run's code."""

import os
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NotRequired, TypedDict


class Commit(TypedDict):
    commit: str
    modified: bool
    """Whether tracked files differ from the commit, or the run has code that is `outside` it."""
    outside: NotRequired[list[str]]


def commit_of(root: Path, sources: Iterable[Path]) -> Commit | None:
    """That of the repository around the workflow at `root`, which may be a parent workflow's.

    None if there is none, or if it ignores the workflow, as it would an installed package.
    """
    if not shutil.which("git") or not (head := git(root, "rev-parse", "--show-toplevel", "HEAD")):
        return None
    if git(root, "check-ignore", "Snakefile") or "site-packages" in root.parts:
        return None
    top, _, commit = head.removesuffix("\n").rpartition("\n")
    tracked = {Path(top, name) for name in (git(Path(top), "ls-files", "-z") or "").split("\0")}
    outside = sorted({os.path.relpath(path) for path in sources if path.resolve() not in tracked})
    status = git(root, "status", "--porcelain", "--untracked-files=no")
    state = Commit(commit=commit, modified=status != "" or bool(outside))
    if outside:
        state["outside"] = outside
    return state


def git(folder: Path, *arguments: str) -> str | None:
    """What the command prints; None if it fails."""
    command = ["git", "--no-optional-locks", "-C", str(folder), *arguments]
    result = subprocess.run(command, capture_output=True, check=False)
    return None if result.returncode else os.fsdecode(result.stdout)
