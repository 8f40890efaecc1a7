"""What to ask a scheduler for. Each figure is a measured cost with room to spare."""

import math

from ..processes.arma import memory
from .cell import Settings

SLOWER = 10  # a cluster's core may be this much slower than the one measured


def past(recipe: Settings) -> int:
    return memory(recipe["cell"]["alpha"], recipe["cell"]["ar"])


def shard_megabytes(recipe: Settings, start: int, stop: int) -> float:
    per_value = 160 if recipe["cov"] else 80
    return 300 + (per_value * recipe["cell"]["n"] + 150 * past(recipe) + 200 * (stop - start)) / 1e6


def shard_minutes(recipe: Settings, start: int, stop: int) -> int:
    cell, refined = recipe["cell"], recipe["estimator"] != "mcculloch"
    draws = cell["n"] * (1 + len(cell["ma"]) / 10) + (past(recipe) if len(cell["ar"]) > 1 else 0)
    seconds = estimate = 30e-9 * draws + 100e-6 * refined
    if recipe["cov"]:
        seconds += 1e-3 + 400e-9 * cell["n"] + 1000 * estimate * (recipe["cov"] == "bootstrap")
    return 5 + math.ceil(SLOWER * seconds * (stop - start) / 60)


def variance_megabytes(recipe: Settings) -> float:
    return 500 + 150 * past(recipe) / 1e6


def variance_minutes(recipe: Settings) -> int:
    lags = min(past(recipe) + len(recipe["cell"]["ma"]), 4000)
    seconds = lags * (0.02 if recipe["estimator"] == "mcculloch" else 0.3)
    return 5 + math.ceil(SLOWER * seconds / 60)
