"""A batch: the replications of one cell, as one estimator sees them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arguments import Array
from ..distribution.parameters import NAMES
from ..estimation.interface import Estimator
from ..estimation.methods import make_estimator
from ..estimation.quantile.lookup import LookupTable
from ..estimation.user import UserEstimator
from ..processes.user import UserProcess
from .cell import Cell, frozen_file
from .faults import Faults
from .shards import read_checked, values_digest
from .simulation import blocks, process_in
from .spec import HEADER_KEY, Spec


class Batch:
    """`root` is the frozen copy that holds users' files, and `lookup` the lookup table's file."""

    def __init__(
        self, spec: Spec, root: Path, lookup: Path | None = None, on_error: str = "stop"
    ) -> None:
        self.spec, self.seed, self.cell = spec, spec["seed"], Cell(**spec["cell"])
        self.process, series = process_in(spec, root), {"seed": self.seed, **spec["cell"]}
        if isinstance(self.process, UserProcess):
            file = self.process.file
            series |= {"process_path": str(file.path), "process_settings": file.settings}
        self.faults = Faults(on_error, **series)
        name = spec["estimator"]
        if "file" in spec:
            path = frozen_file(root, "estimators", name, spec["file"])
            self.estimator: Estimator = UserEstimator(name, path, spec["settings"])
        else:
            options = {k: value for k, value in spec.items() if k in ("quantile_rule", "inversion")}
            table = LookupTable.load(lookup) if lookup else None
            self.estimator = make_estimator(name, table=table, **options)
        self.held = np.array([name in self.estimator.fixed for name in NAMES])

    def header(self, numbers: range, estimates: Array | None = None) -> dict[str, Any]:
        """What a shard says of itself. One of intervals or tests names the `estimates` it used."""
        header: dict[str, Any] = {HEADER_KEY: self.spec, "span": [numbers.start, numbers.stop]}
        if estimates is not None:
            header["estimates_digest"] = values_digest(estimates)
        estimated = [name for name in NAMES if name not in self.estimator.fixed]
        return header | {"parameters": estimated, "faults": self.faults.records}

    def estimates(self, numbers: range) -> Array:
        """A row (α̂, β̂, γ̂, δ̂) for each replication; NaN for a failure, or what is not estimated."""
        parts = []
        for first, x in blocks(self.seed, self.cell, self.process, numbers):
            wanted = slice(max(numbers.start - first, 0), numbers.stop - first)
            if self.estimator.needs_whole_blocks:
                parts.append(self.estimator.estimate(x)[wanted])
            else:
                parts.append(self._estimated(x[wanted], first + wanted.start))
        estimates = np.concatenate(parts)
        estimates[:, self.held] = np.nan
        return estimates

    def read(self, shard: Path) -> Array:
        """The estimates in the shard that this batch works on."""
        return read_checked(shard, {"seed": self.seed, "cell": self.spec["cell"]})[1]

    def _estimated(self, x: Array, first: int) -> Array:
        out = np.full((len(x), 4), np.nan)

        def estimate(numbers: range) -> None:
            rows = slice(numbers.start - first, numbers.stop - first)
            out[rows] = self.estimator.estimate(x[rows])

        raised = self.faults.attempt(estimate, range(first, first + len(x)))
        out[[number - first for number in raised]] = np.nan
        for number in (first + np.flatnonzero(~np.isfinite(out).all(axis=1))).tolist():
            if number not in raised:
                self.faults.add("nan", "the estimate is not a finite number", number)
        return out

    def for_each_fit(
        self,
        measure: Callable[[int, Array, Array], Any],
        shape: tuple[int, ...],
        numbers: range,
        estimates: Array,
    ) -> Array:
        """`measure(number, series, params)` for each replication; NaN where the fit failed."""
        out = np.full((len(numbers), *shape), np.nan)
        params = np.where(self.held, [self.estimator.fixed.get(p, 0) for p in NAMES], estimates)

        def work(x: Array, one: range) -> None:
            row = one.start - numbers.start
            out[row] = measure(one.start, x, params[row])

        for first, block in blocks(self.seed, self.cell, self.process, numbers):
            for number, x in enumerate(block, first):
                if number in numbers and np.isfinite(params[number - numbers.start]).all():
                    self.faults.attempt(partial(work, x), range(number, number + 1))
        return out
