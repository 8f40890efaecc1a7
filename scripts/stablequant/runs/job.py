"""A script's side of a job: take its arguments, and check that only the planned code ran."""

import gc
import inspect
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from ..core.storage import write_arrays
from .receipts import edits_saved, receipted
from .script import arguments, command_line

ROOT = Path(__file__).resolve().parents[3]  # of the frozen copy that the job runs from
TEMPLATES = ROOT / "workflow/templates"


class Job:
    """What a recipe asks for. A script that is given none has only its command line."""

    def __init__(self, recipe: Path | None) -> None:
        content = json.loads(recipe.read_bytes()) if recipe else {}
        self.code, self.settings = content.get("code", {}), content.get("settings", {})
        self.originals, self.run = content.get("originals", {}), content.get("run", {})
        self.folder = recipe.parents[2] if recipe else Path()  # the study's
        self.news: list[str] = []  # lines for the end of the run
        self.watch = None
        if self.originals:  # a user's file takes part
            from .watch import Watch

            self.watch = Watch()

    def check(self) -> dict[str, str]:
        """Refuse results of other code than was planned. Return the packages that users' loaded."""
        if not self.code:
            return {}
        for package in ("numpy", "scipy"):
            planned = self.code["packages"].get(package, "").partition("+")[0]
            found = getattr(sys.modules.get(package), "__version__", planned).partition("+")[0]
            if planned and found != planned:
                raise ValueError(
                    f"the run began with {package} {planned}, but this job found {found}. "
                    "Start it again, with the same packages on every node."
                )
        frozen = {ROOT / name for name in self.code["files"]}
        if Path(sys.argv[0]).resolve() not in frozen:
            raise ValueError(f"the recipe is not for {sys.argv[0]}")
        for name, module in list(sys.modules.items()):
            file = name.startswith("stablequant.") and module.__file__
            if file and Path(file).resolve() not in frozen:
                raise ValueError(
                    f"this job loaded {file}, which is not in its digest, so an edit there "
                    "would go unnoticed. Load it with an import statement."
                )
        return self.watch.check(frozen) if self.watch else {}

    def store(self, path: Path, values: Any, **header: Any) -> None:
        """Write a shard or a cell's theory, with a record of the code that made it."""
        if self.watch:
            header["untracked"] = self.watch.untracked(ROOT, self.originals, self.folder)
        write_arrays(path, {**header, "frozen": ROOT.name, "loaded": self.check()}, values=values)

    @contextmanager
    def making_products(self, place: Path, values: Iterable[Any]) -> Iterator[None]:
        """Save any edited file that the job replaces, and leave a receipt."""
        lists = [value if isinstance(value, list) else [value] for value in values]
        files = [x for items in lists for x in items if isinstance(x, Path) and not x.is_dir()]
        names = {os.path.relpath(path, self.folder) for path in files} & {*self.run["products"]}
        run = Path(self.run["record"]).stem
        with (
            edits_saved(self.folder, names, self.folder / "kept" / run),
            receipted(place, files, {"run": run, "frozen": ROOT.name, "news": self.news}),
        ):
            yield


def run(main: Callable[..., None]) -> None:
    """Call `main` with the settings in the recipe, and the options on the command line.

    It may also take the `job`, and the study's `folder`. A ValueError ends the job with its
    message alone.
    """
    if main.__module__ != "__main__":
        return  # the script is being imported, as by a worker process of a user's estimator
    # The libraries and a figure's parts live to the end. Searching them for garbage slows a job.
    gc.freeze()
    gc.set_threshold(100_000)
    bytes(30_000_000)  # once this is freed, glibc reuses the memory of NumPy's large arrays
    parameters = inspect.signature(main, eval_str=True).parameters
    recipe, offered, options = command_line(parameters)
    job = Job(recipe)
    ours = {"job": job, "folder": job.folder, "record": job.run.get("record")}
    offered = {name: ours[name] for name in parameters if name in ours} | offered
    try:
        values = arguments(parameters, job.settings | options, offered)
        with job.making_products(recipe.parent, values.values()) if job.run else nullcontext():
            main(**values)
            job.check()
    except ValueError as error:
        message = str(error)
        for frozen, original in job.originals.items():
            message = message.replace(str(ROOT / frozen), original)
        sys.exit(f"Error: {message}")
