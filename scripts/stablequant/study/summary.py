"""Reduce a study's shards to the rows of its CSV files, one cell at a time."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..core.arguments import Array
from ..distribution.parameters import NAMES
from ..estimation.interface import edge_flags
from ..estimation.methods import make_estimator
from .cell import Cell
from .faults import Faults
from .measures import Row, coverage, histogram, measures, mse_ratio, rejection
from .plan import FOLDERS, Plan, batch_name
from .shards import Pooled, read_checked, read_shards
from .spec import Spec

FAULT_COLUMNS = [*Cell._fields, "estimator", "stage", "kind", "message", "replication", "count"]
Rows = Iterator[tuple[str, Row]]  # each with the name of its file


def summarise(plan: Plan, folder: Path) -> dict[str, list[Row]]:
    """The rows of summary.csv, distributions.csv, coverage.csv, tests.csv and faults.csv."""
    tables: dict[str, list[Row]] = defaultdict(list)
    for cell in plan.cells:
        baseline = None
        for estimator in plan.estimators:
            results = Results(plan, folder, cell, estimator)
            baseline = results.estimates if baseline is None else baseline
            for table, row in results.rows(baseline):
                tables[table].append(cell.labels() | {"estimator": estimator} | row)
    return tables


class Results:
    """What one estimator gave in one cell."""

    def __init__(self, plan: Plan, folder: Path, cell: Cell, estimator: str) -> None:
        self.plan, self.folder, self.cell, self.estimator = plan, folder, cell, estimator
        self.entry, self.faults = plan.entry("estimators", estimator), list[Row]()
        spec, kind = plan.theory(cell, estimator), "marginals" if cell.process else "variances"
        header, self.theory = read_checked(folder / kind / f"{batch_name(spec)}.npz", spec)
        self.note = header["note"]
        pooled = self.read("simulate_shard", plan.estimates(cell, estimator), "estimate")
        self.stored, self.columns = pooled.values, pooled.columns  # as the shards hold them
        failed = ~np.isfinite(self.stored[:, self.columns]).all(axis=1)
        self.estimates = self.stored.copy()
        self.estimates[failed] = np.nan  # a row fails as a whole, and so is on no edge
        if self.entry:
            self.flags = edge_flags(self.estimates) | {"failed": np.asarray(failed)}
        else:
            self.flags = make_estimator(estimator).flags(self.estimates, cell.n)

    def read(self, rule: str, spec: Spec, stage: str) -> Pooled:
        folder = self.folder / FOLDERS[rule] / batch_name(spec)
        estimates = None if rule == "simulate_shard" else self.stored
        pooled = read_shards(folder, spec, self.plan.spans, estimates)
        for fault in Faults(records=pooled.faults).records:
            if fault["kind"] == "error" and self.entry.get("on_error") != "count":
                raise ValueError(
                    f"{self.estimator} failed on replication {fault['replication']} of "
                    f"{batch_name(spec)}, and on_error is no longer count: {fault['message']}"
                )
            self.faults.append({"stage": stage} | fault)
        return pooled

    def rows(self, baseline: Array) -> Rows:
        plan, pair, n = self.plan, (self.cell, self.estimator), self.cell.n
        counts = {flag: int(mask.sum()) for flag, mask in self.flags.items()}
        counts["warned"] = sum(f["count"] for f in self.faults if f["kind"] == "warning")
        sds = {}
        for k in self.columns:
            truth, variance, bound = self.theory[:, k]
            values, key = self.estimates[~self.flags["failed"], k], {"parameter": NAMES[k]}
            row = measures(values, truth, n)
            row |= {"asymptotic_variance": variance, "cramer_rao": bound}
            row |= mse_ratio(self.estimates[:, k] - truth, baseline[:, k] - truth)
            yield "summary", key | row | counts | {"note": self.note}
            yield "distributions", key | histogram((values - truth) / np.sqrt(variance / n))
            sds[k] = row["sd"]
        for cov in plan.covs(*pair):
            intervals = self.read("simulate_intervals", plan.intervals(*pair, cov), cov).values
            for k in self.columns:
                row = coverage(intervals[:, k], truth := self.theory[0, k], sds[k])
                note = self.note if np.isnan(truth) else ""
                yield "coverage", {"parameter": NAMES[k], "cov": cov} | row | {"note": note}
        if plan.config["tests"]:
            pvalues = self.read("simulate_tests", spec := plan.tests(*pair), "tests").values
            for test in plan.config["tests"]:
                yield "tests", {"test": test} | rejection(pvalues[:, spec["tests"].index(test)])
        for fault in self.faults:
            yield "faults", fault
