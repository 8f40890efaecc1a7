"""The plan of a study: its cells, and the name and recipe of each stored result.

A recipe holds all that determines a file: the cell's values, the seed and the digest of the code.
The file's name ends in the recipe's fingerprint, so a result is reused exactly when it is current.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from .cell import Cell, Settings, fingerprint

Recipe = dict[str, Any]


@dataclass(frozen=True)
class Plan:
    config: Settings
    code: Settings
    """For each "script:estimator", the `digest` and `packages` of what it runs."""
    table: str
    """The name of the lookup table."""

    @cached_property
    def cells(self) -> list[Cell]:
        law = self.config["innovations"]
        grid = product(
            law["alpha"], law["beta"], self.config["processes"], self.config["sample_sizes"]
        )
        return [
            Cell(alpha, beta, law["gamma"], law["delta"], process["ma"], process["ar"], n)
            for alpha, beta, process, n in grid
        ]

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The first replication of each shard, and the one after its last."""
        total, size = self.config["replications"], self.config["shard_size"]
        return [(start, min(start + size, total)) for start in range(0, total, size)]

    @cached_property
    def estimators(self) -> dict[str, str | None]:
        """Each estimator's name, with the name of its file if it is a user's."""
        entries = self.config["estimators"]
        return {estimator_name(e): None if isinstance(e, str) else e["path"] for e in entries}

    def covs(self, estimator: str) -> list[str]:
        """The kinds of interval to measure: none for an estimator without an influence series."""
        return self.config["intervals"] if f"simulate_intervals:{estimator}" in self.code else []

    def batch(self, cell: Cell, estimator: str, cov: str | None = None) -> Recipe:
        """The replications of a cell: their estimates, or with `cov` their intervals too."""
        script = "simulate_intervals" if cov else "simulate_shard"
        recipe = self._recipe(script, cell.identity(), estimator)
        recipe |= {"seed": self.config["seed"], "cov": cov}
        if file := self.estimators[estimator]:
            return recipe | {"file": file, "table": None}
        if estimator == "mle":  # which uses no quantiles
            return recipe | {"table": None}
        return recipe | {key: self.config[key] for key in ("quantile_rule", "inversion")}

    def variance(self, cell: Cell, estimator: str) -> Recipe:
        """The theory of a cell, which all sample sizes share, and all users' estimators too."""
        recipe = self._recipe("integrate_variance", cell.identity() | {"n": 0}, estimator)
        recipe |= {"estimator": None} if self.estimators[estimator] else {}
        return recipe | {"perturbation": self.config["perturbation"]}

    def _recipe(self, script: str, cell: Settings, estimator: str) -> Recipe:
        code = self.code[f"{script}:{estimator}"]
        return {"cell": cell, "estimator": estimator, "table": self.table, "code": code}

    @cached_property
    def stored(self) -> dict[str, dict[str, Recipe]]:
        """For each folder of stored results, the recipes in it by name."""
        pairs = list(product(self.cells, self.estimators))
        folders = {
            "shards": [self.batch(*pair) for pair in pairs],
            "intervals": [self.batch(*pair, cov) for pair in pairs for cov in self.covs(pair[1])],
            "variances": [self.variance(*pair) for pair in pairs],
        }
        return {folder: {name(r): r for r in recipes} for folder, recipes in folders.items()}

    def paths(self, folder: str) -> list[str]:
        """The files of one of those folders, from the study's own."""
        ends = [""] if folder == "variances" else [f"/{start}-{stop}" for start, stop in self.spans]
        return [f"{folder}/{batch}{end}.npz" for batch in self.stored[folder] for end in ends]


def estimator_name(entry: str | Settings) -> str:
    return entry if isinstance(entry, str) else entry["name"]


def name(recipe: Recipe) -> str:
    """Something to read, such as alpha1.5_beta0.5_ma0.4_n720_mcculloch, then the fingerprint."""
    cell = recipe["cell"]
    parts = [f"alpha{cell['alpha']:g}", f"beta{cell['beta']:g}"]
    parts += [k + "_".join(f"{value:g}" for value in cell[k][:3]) for k in ("ar", "ma") if cell[k]]
    parts += [f"n{cell['n']}" if cell["n"] else "", recipe["estimator"], recipe.get("cov", "")]
    return "_".join(filter(None, parts)) + "." + fingerprint(recipe)
