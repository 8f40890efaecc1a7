"""Simulate a span of a cell's replications, the same way however they are split into shards."""

from collections.abc import Iterator

import numpy as np

from ..estimators import estimate_rows
from ..lookup import Table
from ..parameters import Array
from ..process import LinearProcess
from ..stable import Stable
from .cell import Cell, Settings, fingerprint

BLOCK_VALUES = 180_000  # in a block of series, which is the unit of streams and of memory


def stream(recipe: Settings, *position: int) -> np.random.Generator:
    """Random numbers that depend on the seed, the cell's values and `position` alone."""
    key = (int(fingerprint(recipe["cell"]), 16), *position)
    return np.random.default_rng(np.random.SeedSequence(recipe["seed"], spawn_key=key))


def replications(
    recipe: Settings, start: int, stop: int, table: Table
) -> Iterator[tuple[int, Array, Array]]:
    """The first replication's number, the series and their estimates, a block at a time.

    Blocks are always computed whole and then cut, so not even rounding depends on the shards.
    """
    cell = Cell(**recipe["cell"])
    process = LinearProcess(Stable(*cell.innovation), cell.ma, cell.ar)
    size = max(1, BLOCK_VALUES // cell.n)
    options = recipe["quantile_rule"], recipe["inversion"]
    for first in range(start - start % size, stop, size):
        x = process.simulate(cell.n, size, stream(recipe, first // size))
        wanted = slice(max(start - first, 0), stop - first)
        estimates = estimate_rows(x, recipe["estimator"], table, *options)
        yield first + wanted.start, x[wanted], estimates[wanted]


def simulate_estimates(recipe: Settings, start: int, stop: int, table: Table) -> Array:
    """A row (α̂, β̂, γ̂, δ̂) for each replication; NaN where it failed."""
    return np.concatenate([block[2] for block in replications(recipe, start, stop, table)])
