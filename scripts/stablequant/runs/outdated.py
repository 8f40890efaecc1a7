"""Products that a run did not ask for, and that no longer go with the study's other results."""

import json
from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path

from ..study.plan import Plan
from .receipts import is_finished, makers, mark_unfinished, read_receipt
from .recipes import as_json, read_recipe
from .run import Run


def outdated_products(run: Run, plan: Plan, current: Collection[str]) -> list[str]:
    """Those that were made for another plan, or from files that have changed or are outdated.

    `current` are the products that this run has brought up to date.
    """
    made_by, present_plan = makers(run.folder), as_stored(plan)
    verdicts = dict.fromkeys(current, False)

    def is_outdated(name: str) -> bool:
        if name not in verdicts:
            verdicts[name] = False  # in case receipts of different runs form a circle
            if name in made_by:
                verdicts[name] = has_outdated_sources(made_by[name])
            elif name in run.products:  # no receipt says what it was made from
                verdicts[name] = is_older(run.folder / name, run.folder / "summary.csv")
        return verdicts[name]

    def has_outdated_sources(recipe_folder: Path) -> bool:
        if plan_in(recipe_folder) not in (present_plan, None):
            return True
        inputs = read_receipt(recipe_folder).read
        return not is_finished(recipe_folder) or any(map(is_outdated, inputs))

    return [name for name in run.products if is_outdated(name)]


def outdate_pooled(run: Run, plan: Plan) -> None:
    """For a run that computed shards: whatever pooled them before, and was not asked for, is stale.

    A receipt does not list shards, since there may be too many to check at each start.
    """
    for recipe_folder in set(makers(run.folder).values()) - run.recipes.keys():
        if plan_in(recipe_folder) == as_stored(plan):
            mark_unfinished(recipe_folder)


def plan_in(recipe_folder: Path) -> object:
    """None unless the recipe's job reads shards, and so is given the plan."""
    recipe = read_recipe(recipe_folder)
    return recipe.settings.get("plan") if recipe else None


def as_stored(plan: Plan) -> object:
    return json.loads(as_json(asdict(plan)))


def is_older(path: Path, other: Path) -> bool:
    return path.exists() and other.exists() and path.stat().st_mtime < other.stat().st_mtime


def abandoned_products(run: Run) -> list[str]:
    """Those that a job once made, and that the present settings do not call for."""
    inside = [name for name in makers(run.folder) if not name.startswith("..")]
    return sorted(set(inside) - set(run.products))
