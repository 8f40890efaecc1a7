"""Keep a batch's shards through a change of code, if a sample of each comes out again."""

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arguments import Array
from ..core.storage import read_arrays
from ..study.batch import Batch
from ..study.coverage import intervals
from ..study.plan import FOLDERS
from ..study.rejection import p_values
from ..study.shards import values_digest
from ..study.spec import HEADER_KEY
from .adoptable import earlier_shards, missing_shards
from .job import Job

# The sample is short stretches of replications: some evenly spaced, some at the extremes.
EVEN_STRETCHES, SHORTEST_STRETCH, STRETCH_SHARE = 8, 10, 0.002
TOLERANCE = 1e-6  # as a share of the range of the middle 98% of a column's values
FROM_ESTIMATES = {"simulate_intervals": intervals, "simulate_tests": p_values}


def adopt_batch(batch: Batch, rule: str, spans: Sequence[Sequence[int]], job: Job) -> Counter[str]:
    """Count the shards that were "adopted" and "refused". Earlier shards are only ever read."""

    def compute(numbers: range) -> Array:
        values = batch.estimates(numbers)
        return FROM_ESTIMATES[rule](batch, numbers, values) if rule in FROM_ESTIMATES else values

    tally = Counter(adopted=0, refused=0)
    for path, numbers in missing_shards(job.folder, rule, batch.spec, spans):
        others = list(earlier_shards(path, batch.spec))
        for other in others:
            try:
                header, arrays = read_arrays(other)
            except ValueError:  # it is damaged
                continue
            if count := checked(arrays["values"], numbers, compute):
                maker = header.get("adopted", header).get("frozen")
                origin = {"from": "/".join(other.parts[-3:]), "frozen": maker, "checked": count}
                ours = batch.header(numbers) | {"faults": header.get("faults", [])}
                if rule in FROM_ESTIMATES:
                    ours["estimates_digest"] = estimates_digest(other, header)
                job.store(path, arrays["values"], ours | {"adopted": origin})
                break
            print(f"{other} comes out otherwise with the present code.")
        if others:
            tally["adopted" if path.exists() else "refused"] += 1
    return tally


def estimates_digest(shard: Path, header: dict[str, Any]) -> str | None:
    """That of the estimates for which an earlier shard of intervals or tests was made.

    Before version 1.4.0 its header only named their batch. None if that is gone.
    """
    if "estimates_digest" in header:
        return header["estimates_digest"]
    batch = header[HEADER_KEY].get("estimates", "")
    try:
        _, arrays = read_arrays(shard.parents[2] / FOLDERS["simulate_shard"] / batch / shard.name)
    except ValueError:
        return None
    return values_digest(arrays["values"])


def sample(values: Array) -> list[range]:
    """The rows to compute again. Extremes and failures are where a change is likeliest to show."""
    count = len(values)
    length = min(count, max(SHORTEST_STRETCH, int(STRETCH_SHARE * count)))
    starts = {*np.linspace(0, count - 1, EVEN_STRETCHES).astype(int).tolist()}
    for column in values.reshape(count, -1).T:
        known = np.flatnonzero(~np.isnan(column))
        starts.add(int(np.isnan(column).argmax()))
        if known.size:
            starts |= {int(known[column[known].argmin()]), int(known[column[known].argmax()])}
    firsts = sorted({start - start % length for start in starts})
    return [range(first, min(first + length, count)) for first in firsts]


def checked(values: Array, numbers: range, compute: Callable[[range], Array]) -> int:
    """How many of these replications were computed again; 0 if any came out otherwise."""
    with warnings.catch_warnings(action="ignore"):  # of columns without a finite value
        low, high = np.nanquantile(np.where(np.isinf(values), np.nan, values), [0.01, 0.99], axis=0)
    allowed = np.nan_to_num(TOLERANCE * (high - low))
    for rows in (stretches := sample(values)):
        ours, theirs = compute(numbers[rows.start : rows.stop]), values[rows.start : rows.stop]
        if not np.isclose(ours, theirs, rtol=1e-12, atol=allowed, equal_nan=True).all():
            return 0
    return sum(map(len, stretches))
