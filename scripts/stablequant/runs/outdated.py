"""Products that a run did not ask for, and that no longer go with the study's other results."""

import json
from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path
from types import SimpleNamespace

from ..study.plan import JobKind, Plan
from .receipts import is_current, makers, read_receipt, receipts_in, void_receipt
from .recipes import as_json, read_recipe
from .run import Run


def outdated_products(run: Run, current: Collection[str]) -> list[str]:
    """Those that the present recipe of their job did not make, or whose inputs are outdated.

    `current` are the products that this run has brought up to date.
    """
    made_by, verdicts = makers(run.folder), dict.fromkeys(current, False)

    def is_outdated(name: str) -> bool:
        if name not in verdicts and name in run.products:
            verdicts[name] = False  # in case receipts of different runs form a circle
            if name in made_by:
                present = present_recipe_folder(run, made_by[name])
                verdicts[name] = (
                    not present
                    or not is_current(present)
                    or any(map(is_outdated, read_receipt(present).read))
                )
            else:  # no receipt says what it was made from
                verdicts[name] = is_older(run.folder / name, run.folder / "summary.csv")
        return verdicts.get(name, False)

    return [name for name in run.products if is_outdated(name)]


def present_recipe_folder(run: Run, recipe_folder: Path) -> Path | None:
    """That which the same job has with the present settings and code; None if it has no rule."""
    recipe = read_recipe(recipe_folder)
    kind = JobKind(recipe.script, variant=recipe.variant) if recipe else None
    if not recipe or kind not in run.product_settings:
        return None
    try:
        settings = run.product_settings[kind](SimpleNamespace(**recipe.wildcards))
    except Exception:  # a user's function may need more of Snakemake's wildcards than their values
        return recipe_folder
    return recipe_folder.with_name(run.recipe_name(kind, settings, recipe.wildcards.values()))


def outdate_pooled(run: Run, plan: Plan, spared: Collection[Path] = ()) -> None:
    """For a run that computes shards: whatever was made from this plan's shards must be redone.

    A receipt does not list shards, since there may be too many to check at each start. The recipes
    in `spared` are those that the run has already done again.
    """
    as_stored = json.loads(as_json(asdict(plan)))
    for recipe_folder in receipts_in(run.folder).keys() - spared:
        if plan_in(recipe_folder) == as_stored:
            void_receipt(recipe_folder)


def plan_in(recipe_folder: Path) -> object:
    """None unless the recipe's job reads shards, and so is given the plan."""
    recipe = read_recipe(recipe_folder)
    return recipe.settings.get("plan") if recipe else None


def is_older(path: Path, other: Path) -> bool:
    return path.exists() and other.exists() and path.stat().st_mtime < other.stat().st_mtime


def abandoned_products(run: Run) -> list[str]:
    """Those that a job once made, and that the present settings do not call for."""
    inside = [name for name in makers(run.folder) if not name.startswith("..")]
    return sorted(set(inside) - set(run.products))
