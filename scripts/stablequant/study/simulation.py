"""Draw a cell's series, the same way however its replications are split into shards."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arguments import Array
from ..distribution.stable import Stable
from ..processes.linear import LinearProcess
from ..processes.user import UserProcess
from .cell import Cell, fingerprint, frozen_file
from .spec import Spec

BLOCK_VALUES = 180_000  # in a block of series, which is the unit of streams and of memory


def stream(seed: int, cell: Cell, *position: int) -> np.random.Generator:
    """Random numbers that depend on the seed, the cell's values and `position` alone."""
    key = (int(fingerprint(cell.identity()), 16), *position)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def process_in(spec: Spec, root: Path) -> LinearProcess | UserProcess:
    """A spec's process. One from a file is as the frozen copy `root` holds it."""
    cell = Cell(**spec["cell"])
    law = Stable(*cell.innovation)
    if entry := spec.get("process"):
        path = frozen_file(root, "processes", cell.process, entry["file"])
        return UserProcess(law, path, entry["settings"])
    return LinearProcess(law, cell.ma, cell.ar)


def file_theory(spec: Spec, root: Path) -> tuple[Array, str]:
    """As `theory.cell_theory`, for a process from a file. At most its true values are known."""
    values, law = np.full((3, 4), np.nan), process_in(spec, root).marginal
    if law is None:
        return values, "the marginal law is not stable, so there are no true values"
    values[0] = law.params
    return values, "no asymptotic variance is known for a process from a file"


def blocks(
    seed: int, cell: Cell, process: LinearProcess | UserProcess, numbers: range
) -> Iterator[tuple[int, Array]]:
    """The whole blocks that hold these replications: the number of the first, and the series."""
    size = max(1, BLOCK_VALUES // cell.n)
    for first in range(numbers.start - numbers.start % size, numbers.stop, size):
        yield first, process.simulate(cell.n, size, stream(seed, cell, first // size))


def series(
    *,
    seed: int,
    alpha: float,
    beta: float,
    gamma: float,
    delta: float,
    n: int,
    replication: int,
    ma: Sequence[float] | str = (),
    ar: Sequence[float] | str = (),
    process: str = "",
    process_path: str | Path = "",
    process_settings: Mapping[str, Any] | str = "",
    **others: object,
) -> Array:
    """The series that every estimator saw in one replication of a study's cell.

    Parameters
    ----------
    seed : int
        The study's seed.
    alpha, beta, gamma, delta : float
        The S0 law of the innovations.
    n : int
        The length of the series.
    replication : int
        Its number, counted from 0.
    ma, ar : sequence of float, or str
        The process's coefficients, as in `LinearProcess`, or as text with spaces between them.
    process, process_path, process_settings : str, path, and mapping or JSON text
        The name, file and settings of a process from a file. The file is run as it is now.
    **others
        The other columns of `estimates.csv.gz`, so that a whole row can be given with `**row`.

    Returns
    -------
    ndarray
        Of shape (n,).

    Raises
    ------
    ValueError
        For a negative `replication`, an unknown keyword, or a process that is not valid.

    Examples
    --------
    >>> from stablequant.study.simulation import series
    >>> x = series(seed=1, alpha=1.5, beta=0.5, gamma=2, delta=1, ma=[0.4], n=720, replication=7)
    >>> x.shape
    (720,)
    """
    if unknown := [key for key in others if key != "estimator" and not key.endswith("_hat")]:
        raise ValueError(f"unknown keyword {unknown[0]}")
    if (number := int(replication)) < 0:
        raise ValueError(f"replication must be 0 or more, not {replication}")
    a, b, g, d = (float(value) + 0.0 for value in (alpha, beta, gamma, delta))
    name, path, settings = (filled(field) for field in (process, process_path, process_settings))
    if bool(name) != bool(path) or not isinstance(name, str):
        raise ValueError(
            "a process from a file needs both process, its name as text, and process_path"
        )
    cell = Cell(a, b, g, d, coefficients(ma), coefficients(ar), int(n), name)
    settings = json.loads(settings or "{}") if isinstance(settings, str) else settings
    law = Stable(*cell.innovation)
    model = UserProcess(law, Path(path), settings) if path else LinearProcess(law, cell.ma, cell.ar)
    first, x = next(blocks(int(seed), cell, model, range(number, number + 1)))
    return x[number - first].copy()


def filled(field: Any) -> Any:
    """A CSV field, which is NaN if pandas found it empty."""
    return "" if field is None or field != field else field


def coefficients(given: Sequence[float] | str) -> list[float]:
    """From a list, or from a CSV field however it was read: as text, one number or NaN."""
    values = np.array(given.split() if isinstance(given, str) else given, float, ndmin=1) + 0.0
    return [] if values.size == 1 and np.isnan(values[0]) else values.tolist()
