"""Write every replication's estimates in one file."""

from pathlib import Path

from stablequant.study.cell import Settings
from stablequant.study.estimates import write_estimates
from stablequant.study.job import run
from stablequant.study.plan import Plan


def main(settings: Settings, estimates: Path) -> None:
    write_estimates(Plan(**settings), estimates)


run(main)
