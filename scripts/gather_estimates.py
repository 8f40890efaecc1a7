"""Write every replication's estimates in one file."""

from pathlib import Path

from stablequant.runs.job import run
from stablequant.study.cell import Settings
from stablequant.study.estimates import write_estimates
from stablequant.study.plan import Plan


def main(plan: Settings, process_paths: dict[str, str], folder: Path, estimates: Path) -> None:
    write_estimates(Plan(**plan), folder, process_paths, estimates)


run(main)
