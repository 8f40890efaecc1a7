"""A script's side of a job: take paths by name, follow the recipe, and leave a receipt."""

import gc
import json
import os
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .receipts import write_receipt

ROOT = Path(__file__).resolve().parents[3]  # of the frozen copy that the job runs from
TEMPLATES = ROOT / "workflow/templates"


def run(main: Callable[..., None]) -> None:
    """Call `main` with the arguments that it names, taken from those like `input.summary=PATH`.

    Its annotations say which are paths, lists of paths or integers. `settings` is the recipe's.
    A ValueError ends the job with its message alone.
    """
    if main.__module__ != "__main__":
        return  # the script is being imported, as by a worker process of a user's estimator
    given: dict[str, list[str]] = defaultdict(list)
    paths: dict[str, list[Path]] = defaultdict(list)
    for argument in sys.argv[1:]:
        key, _, value = argument.partition("=")
        kind, _, name = key.partition(".")
        given[name].append(value)
        paths[kind].append(Path(value))
    recipe = json.loads(Path(given["recipe"][0]).read_bytes())
    arguments = {
        name: recipe["settings"] if name == "settings" else converted(given[name], kind)
        for name, kind in main.__annotations__.items()
        if name != "return"
    }
    gc.set_threshold(100_000)  # drawing makes many objects that live to the end
    bytes(30_000_000)  # once it has freed so large a block, malloc reuses those of NumPy's arrays
    try:
        main(**arguments)
        check_code(recipe["code"])
    except ValueError as error:
        message = str(error)
        for frozen, original in recipe["originals"].items():
            message = message.replace(str(ROOT / frozen), original)
        sys.exit(f"Error: {message}")
    if receipt := recipe["receipt"]:
        write_receipt(Path(receipt), recipe["name"], ROOT.name, paths["input"], paths["output"])
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)  # every file is closed, and unloading the libraries is a tenth of a small job


def converted(values: list[str], kind: Any) -> Any:
    if kind == list[Path]:
        return [Path(value) for value in values]
    return (int if kind is int else Path)(values[0]) if values else None


def check_code(code: dict[str, Any]) -> None:
    """Refuse results that came from other code than the recipe names."""
    for package in ("numpy", "scipy"):
        planned = code["packages"].get(package)
        found = getattr(sys.modules.get(package), "__version__", planned)
        if planned and found != planned:
            raise ValueError(
                f"the run began with {package} {planned}, but this job found {found}. "
                "Start it again, with the same packages on every node."
            )
    for name, module in list(sys.modules.items()):
        if name.startswith("stablequant.") and module.__file__:
            path = Path(module.__file__).resolve()
            if not path.is_relative_to(ROOT) or str(path.relative_to(ROOT)) not in code["files"]:
                raise ValueError(
                    f"this job loaded {path}, which is not in its recipe, so an edit there "
                    "would go unnoticed. Load it with an import statement."
                )
