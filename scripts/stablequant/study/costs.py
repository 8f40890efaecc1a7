"""What to ask a scheduler for. Each figure is a measured cost with room to spare."""

import math

from ..processes.arma import memory
from .cell import Settings

SLOWER = 10  # a cluster's core may be this much slower than the one measured
SNAKEMAKE_MB = 400  # a cluster job runs under two Snakemake processes, of about 150 MB each
# Seconds for a series, and for each of its values. For a user's estimator they are only a guess.
ESTIMATE = {"mcculloch": (0.0, 0.0), "efficient": (100e-6, 0.0), "mle": (1e-3, 1.3e-6)}
UNKNOWN = (5e-3, 5e-6)


def past(recipe: Settings) -> int:
    return memory(recipe["cell"]["alpha"], recipe["cell"]["ar"])


def shard_megabytes(recipe: Settings, start: int, stop: int) -> float:
    per_value = 160 if recipe["cov"] else 80
    arrays = per_value * recipe["cell"]["n"] + 150 * past(recipe) + 200 * (stop - start)
    return SNAKEMAKE_MB + (1000 if "file" in recipe else 300) + arrays / 1e6


def shard_minutes(recipe: Settings, start: int, stop: int) -> int:
    cell = recipe["cell"]
    each, per_value = ESTIMATE.get(recipe["estimator"], UNKNOWN)
    if recipe["estimator"] == "mle" and (cell["n"] < 150 or cell["alpha"] < 0.6):
        each *= 30  # it then searches from several starts
    draws = cell["n"] * (1 + len(cell["ma"]) / 10) + (past(recipe) if len(cell["ar"]) > 1 else 0)
    seconds = estimate = 30e-9 * draws + each + per_value * cell["n"]
    if recipe["cov"]:
        seconds += 2e-3 + 400e-9 * cell["n"] + 4000 * estimate * (recipe["cov"] == "bootstrap")
    return 5 + math.ceil(SLOWER * seconds * (stop - start) / 60)


def variance_megabytes(recipe: Settings) -> float:
    return SNAKEMAKE_MB + 500 + 150 * past(recipe) / 1e6


def variance_minutes(recipe: Settings) -> int:
    lags = min(past(recipe) + len(recipe["cell"]["ma"]), 4000)
    seconds = lags * {None: 0, "mle": 0, "mcculloch": 0.02}.get(recipe["estimator"], 0.3)
    return 5 + math.ceil(SLOWER * seconds / 60)
