"""Simulate a span of a cell's replications, the same way however they are split into shards."""

from collections.abc import Iterator

import numpy as np

from ..core.arguments import Array
from ..distribution.stable import Stable
from ..estimation.interface import Estimator
from ..estimation.lookup import LookupTable
from ..estimation.methods import make_estimator
from ..processes.linear import LinearProcess
from .cell import Cell, Settings, fingerprint

BLOCK_VALUES = 180_000  # in a block of series, which is the unit of streams and of memory


def stream(recipe: Settings, *position: int) -> np.random.Generator:
    """Random numbers that depend on the seed, the cell's values and `position` alone."""
    key = (int(fingerprint(recipe["cell"]), 16), *position)
    return np.random.default_rng(np.random.SeedSequence(recipe["seed"], spawn_key=key))


def estimator_of(recipe: Settings, table: LookupTable) -> Estimator:
    options = {key: recipe[key] for key in ("quantile_rule", "inversion")}
    return make_estimator(recipe["estimator"], table=table, **options)


def replications(
    recipe: Settings, start: int, stop: int, table: LookupTable
) -> Iterator[tuple[int, Array, Array]]:
    """The first replication's number, the series and their estimates, a block at a time.

    Blocks are always computed whole and then cut, so not even rounding depends on the shards.
    """
    cell = Cell(**recipe["cell"])
    process = LinearProcess(Stable(*cell.innovation), cell.ma, cell.ar)
    size = max(1, BLOCK_VALUES // cell.n)
    estimator = estimator_of(recipe, table)
    for first in range(start - start % size, stop, size):
        x = process.simulate(cell.n, size, stream(recipe, first // size))
        wanted = slice(max(start - first, 0), stop - first)
        estimates = estimator.estimate(x)
        yield first + wanted.start, x[wanted], estimates[wanted]


def simulate_estimates(recipe: Settings, start: int, stop: int, table: LookupTable) -> Array:
    """A row (α̂, β̂, γ̂, δ̂) for each replication; NaN where it failed."""
    return np.concatenate([block[2] for block in replications(recipe, start, stop, table)])
