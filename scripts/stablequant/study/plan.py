"""The plan of a study: its cells, and the name and recipe of each intermediate file.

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
    """For each script, or "script:estimator", the `digest` and `packages` of what it runs."""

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
    def table(self) -> Recipe:
        return {"shape": self.config["lookup_shape"], "code": self.code["build_lookup"]}

    def batch(self, cell: Cell, estimator: str, cov: str | None = None) -> Recipe:
        """The replications of a cell: their estimates, or with `cov` their intervals too."""
        script = "simulate_intervals" if cov else "simulate_shard"
        options = {key: self.config[key] for key in ("seed", "quantile_rule", "inversion")}
        return self._recipe(script, cell.identity(), estimator) | options | {"cov": cov}

    def variance(self, cell: Cell, estimator: str) -> Recipe:
        """The asymptotic variances of a cell, which all sample sizes share."""
        recipe = self._recipe("integrate_variance", cell.identity() | {"n": 0}, estimator)
        return recipe | {"perturbation": self.config["perturbation"]}

    def _recipe(self, script: str, cell: Settings, estimator: str) -> Recipe:
        code = self.code[f"{script}:{estimator}"]
        return {
            "cell": cell,
            "estimator": estimator,
            "table": fingerprint(self.table),
            "code": code,
        }

    def batches(self, covs: list[str] | list[None]) -> dict[str, Recipe]:
        grid = product(self.cells, self.config["estimators"], covs)
        return {name(recipe): recipe for recipe in (self.batch(*item) for item in grid)}

    def variances(self) -> dict[str, Recipe]:
        grid = product(self.cells, self.config["estimators"])
        return {name(recipe): recipe for recipe in (self.variance(*item) for item in grid)}


def name(recipe: Recipe) -> str:
    """Something to read, such as alpha1.5_beta0.5_ma0.4_n720_mcculloch, then the fingerprint."""
    cell = recipe["cell"]
    parts = [f"alpha{cell['alpha']:g}", f"beta{cell['beta']:g}"]
    parts += [k + "_".join(f"{value:g}" for value in cell[k][:3]) for k in ("ar", "ma") if cell[k]]
    parts += [f"n{cell['n']}" if cell["n"] else "", recipe["estimator"], recipe.get("cov", "")]
    return "_".join(filter(None, parts)) + "." + fingerprint(recipe)
