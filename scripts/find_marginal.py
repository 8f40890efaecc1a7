"""Ask a process's file for one cell's true parameters."""

from pathlib import Path

from stablequant.runs.job import ROOT, Job, run
from stablequant.study.simulation import file_theory
from stablequant.study.spec import HEADER_KEY, Spec


def main(spec: Spec, theory: Path, job: Job) -> None:
    values, note = file_theory(spec, ROOT)
    job.store(theory, values, {HEADER_KEY: spec, "note": note})


run(main)
