"""A script's side of a job: take its arguments, and check that only the planned code ran."""

import gc
import inspect
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..core.storage import write_arrays
from .kept import edits_saved
from .machine import processor
from .previous import baselines_saved
from .receipts import makers, receipted
from .recipes import Code, Recipe, read_recipe, study_folder
from .script import arguments, command_line

ROOT = Path(__file__).resolve().parents[3]  # of the frozen copy that the job runs from
TEMPLATES = ROOT / "workflow/templates"
NO_RECIPE = Recipe(
    script="",
    variant=0,
    wildcards={},
    code=Code(digest="", files=[], packages={}),
    settings={},
    originals={},
    makes_products=False,
    study_products=[],
    written_by="",
)


class Job:
    """What a recipe asks for. A script that is given none has only its command line."""

    def __init__(self, recipe_file: Path | None) -> None:
        self.recipe_folder = recipe_file.parent if recipe_file else Path()
        self.folder = study_folder(self.recipe_folder) if recipe_file else Path()
        recipe = read_recipe(self.recipe_folder) if recipe_file else NO_RECIPE
        if recipe is None:
            sys.exit(f"Error: {recipe_file} is missing or damaged. Run the workflow again.")
        self.recipe, self.code = recipe, recipe.code
        self.watch = None
        if recipe.originals:  # a user's file takes part
            from .watch import Watch

            self.watch = Watch()

    def check(self) -> dict[str, str]:
        """Refuse results of other code than was planned. Return the packages that users' loaded."""
        if self.recipe is NO_RECIPE:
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

    def store(self, path: Path, values: Any, header: Mapping[str, Any]) -> None:
        """Write a shard or a cell's theory, and add to its header what made it."""
        made_with: dict[str, Any] = {"frozen": ROOT.name, "processor": processor()}
        if self.watch:
            made_with["untracked"] = self.watch.untracked(ROOT, self.recipe.originals, self.folder)
        write_arrays(path, {**header, **made_with, "loaded": self.check()}, values=values)

    @contextmanager
    def making_products(self, values: Iterable[Any]) -> Iterator[None]:
        """Save what the job may replace, and leave a receipt. `values` are `main`'s arguments."""
        if not self.recipe.makes_products:
            yield
            return
        lists = [value if isinstance(value, list) else [value] for value in values]
        files = [x for items in lists for x in items if isinstance(x, Path) and not x.is_dir()]
        names = {os.path.relpath(path, self.folder) for path in files} & {
            *self.recipe.study_products
        }
        made_by = makers(self.folder)
        edited = [name for name in names - made_by.keys() if (self.folder / name).is_file()]
        with (
            baselines_saved(self.folder, names, made_by, self.recipe.script),
            edits_saved(self.folder, edited, self.recipe.written_by),
            receipted(self.recipe_folder, files, ROOT.name),
        ):
            yield


def run(main: Callable[..., None]) -> None:
    """Call a script's `main` with the settings in the recipe, and the options on the command line.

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
    recipe_file, offered, options = command_line(parameters)
    job = Job(recipe_file)
    ours = {"job": job, "folder": job.folder}
    offered = {name: ours[name] for name in parameters if name in ours} | offered
    try:
        values = arguments(parameters, {**job.recipe.settings, **options}, offered)
        with job.making_products(values.values()):
            main(**values)
            job.check()
    except ValueError as error:
        message = str(error)
        for frozen, original in job.recipe.originals.items():
            message = message.replace(str(ROOT / frozen), original)
        sys.exit(f"Error: {message}")
