"""Compute one cell's true parameters and asymptotic variances."""

from pathlib import Path

from stablequant.estimation.quantile.lookup import LookupTable
from stablequant.runs.job import Job, run
from stablequant.study.spec import HEADER_KEY, Spec
from stablequant.study.theory import cell_theory


def main(spec: Spec, lookup: Path | None, theory: Path, job: Job) -> None:
    values, note = cell_theory(spec, LookupTable.load(lookup) if lookup else None)
    job.store(theory, values, {HEADER_KEY: spec, "note": note})


run(main)
