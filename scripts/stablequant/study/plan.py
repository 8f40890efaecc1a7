"""The plan of a study: its cells, and the spec and name of each batch of results."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from ..estimation.methods import estimator_class
from .cell import Cell, Config, Entry, fingerprint
from .spec import Spec, Version

FOLDERS = {  # where each rule's batches go
    "simulate_shard": "shards",
    "simulate_intervals": "intervals",
    "simulate_tests": "pvalues",
    "integrate_variance": "variances",
    "find_marginal": "marginals",
}
SHARD_RULES = ("simulate_shard", "simulate_intervals", "simulate_tests")  # a file for each span


class JobKind(NamedTuple):
    """Jobs that run the same code: a script, with the estimator and the process that it loads."""

    script: str
    estimator: str = ""
    process: str = ""  # if it is from a file
    variant: int = 0  # tells apart several rules that have one script

    @property
    def label(self) -> str:
        """Its key in a JSON file, such as provenance.json. A label is never taken apart."""
        parts = [self.script, str(self.variant)] if self.variant else self[:3]
        return ":".join(parts).rstrip(":")


class PlannedBatch(NamedTuple):
    rule: str
    spec: Spec


@dataclass(frozen=True)
class Plan:
    config: Config
    """Those of the configuration's keys that bear on the simulation."""
    code: Mapping[str, Version]
    """What each kind of job runs, by the label of its `JobKind`."""
    table: str
    """The name of the lookup table."""

    @cached_property
    def cells(self) -> list[Cell]:
        law = self.config["innovations"]
        grid = product(
            law["alpha"], law["beta"], self.config["processes"], self.config["sample_sizes"]
        )
        scale = law["gamma"], law["delta"]
        return [
            Cell(alpha, beta, *scale, p.get("ma", []), p.get("ar", []), n, p.get("name", ""))
            for alpha, beta, p, n in grid
        ]

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The first replication of each shard, and the one after its last."""
        total, size = self.config["replications"], self.config["shard_size"]
        return [(start, min(start + size, total)) for start in range(0, total, size)]

    @cached_property
    def estimators(self) -> list[str]:
        return [e if isinstance(e, str) else e["name"] for e in self.config["estimators"]]

    def entry(self, kind: str, name: str) -> Entry:
        """One of the "estimators" or "processes" from a file; else empty."""
        entries = (entry for entry in self.config[kind] if isinstance(entry, dict))
        return next((entry for entry in entries if entry.get("name") == name), {})

    def covs(self, cell: Cell, estimator: str) -> list[str]:
        """The kinds of interval to measure: none for an estimator without an influence series."""
        planned = JobKind("simulate_intervals", estimator, cell.process).label in self.code
        return self.config["intervals"] if planned else []

    def estimates(self, cell: Cell, estimator: str) -> Spec:
        spec = self._spec("simulate_shard", cell, estimator)
        spec |= {"seed": self.config["seed"], "cov": None}
        if entry := self.entry("estimators", estimator):
            return spec | {"file": entry["file"], "settings": entry.get("settings") or None}
        taken = estimator_class(estimator).options
        if "quantile_rule" in taken:
            spec["quantile_rule"] = self.config["quantile_rule"]
        if "inversion" in taken:
            spec["inversion"] = self.config["inversion"]
        return spec | {"table": self.table if "table" in taken else None}

    def intervals(self, cell: Cell, estimator: str, cov: str) -> Spec:
        return self._following("simulate_intervals", cell, estimator) | {"cov": cov}

    def tests(self, cell: Cell, estimator: str) -> Spec:
        names = sorted(self.config["tests"])
        return self._following("simulate_tests", cell, estimator) | {"tests": names}

    def theory(self, cell: Cell, estimator: str) -> Spec:
        """The theory of a cell, which all sample sizes share, and all users' estimators too."""
        if cell.process:
            return self._spec("find_marginal", cell._replace(n=0), "")
        known = "" if self.entry("estimators", estimator) else estimator
        spec = self._spec("integrate_variance", cell._replace(n=0), known)
        table = self.table if known else None
        return spec | {"table": table, "perturbation": self.config["perturbation"]}

    def _following(self, rule: str, cell: Cell, estimator: str) -> Spec:
        """The spec of a rule that works on a batch of estimates."""
        estimates = self.estimates(cell, estimator)
        code = self.code[JobKind(rule, estimator, cell.process).label]
        return estimates | {"code": code, "estimates": batch_name(estimates)}

    def _spec(self, rule: str, cell: Cell, estimator: str) -> Spec:
        code = self.code[JobKind(rule, estimator, cell.process).label]
        spec = Spec(cell=cell.identity(), estimator=estimator, table=None, code=code)
        if entry := self.entry("processes", cell.process):
            spec["process"] = {"file": entry["file"], "settings": entry.get("settings", {})}
        return spec

    @cached_property
    def batches(self) -> dict[str, PlannedBatch]:
        """Every batch of the study, by name."""
        pairs = list(product(self.cells, self.estimators))
        specs = {
            "simulate_shard": [self.estimates(*pair) for pair in pairs],
            "simulate_intervals": [self.intervals(*p, cov) for p in pairs for cov in self.covs(*p)],
            "simulate_tests": [self.tests(*pair) for pair in pairs if self.config["tests"]],
            "integrate_variance": [self.theory(*pair) for pair in pairs if not pair[0].process],
            "find_marginal": [self.theory(*pair) for pair in pairs if pair[0].process],
        }
        return {batch_name(s): PlannedBatch(rule, s) for rule in specs for s in specs[rule]}

    def files_of(self, name: str) -> list[str]:
        """The files of the batch of this name, from the study's folder."""
        rule = self.batches[name].rule
        if rule in SHARD_RULES:
            return [f"{FOLDERS[rule]}/{name}/{start}-{stop}.npz" for start, stop in self.spans]
        return [f"{FOLDERS[rule]}/{name}.npz"]

    def files(self, *rules: str) -> list[str]:
        """The files of these rules' batches, or of all, from the study's folder."""
        names = [name for name, batch in self.batches.items() if batch.rule in (rules or FOLDERS)]
        return [file for name in names for file in self.files_of(name)]

    @property
    def table_file(self) -> str:
        return f"lookup/{self.table}.npz"


def batch_name(spec: Spec) -> str:
    """Something to read, such as alpha1.5_beta0.5_ma0.4_n720_mcculloch, then the fingerprint."""
    cell = spec["cell"]
    parts = [f"alpha{cell['alpha']:g}", f"beta{cell['beta']:g}", cell.get("process", "")]
    parts += [k + "_".join(f"{value:g}" for value in cell[k][:3]) for k in ("ar", "ma") if cell[k]]
    parts += [f"n{cell['n']}" if cell["n"] else "", spec["estimator"], spec.get("cov", "")]
    return "_".join(filter(None, parts)) + "." + fingerprint(spec)
