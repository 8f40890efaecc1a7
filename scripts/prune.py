"""Delete what the present settings and code do not use."""

from pathlib import Path

from stablequant.runs.job import run
from stablequant.runs.prune import Pruning
from stablequant.study.cell import Settings
from stablequant.study.plan import Plan


def main(
    plan: Settings, folder: Path, record_file: Path, summary: Path, insist: bool = False
) -> None:
    print(Pruning(Plan(**plan), folder, record_file, summary).prune(insist))


run(main)
