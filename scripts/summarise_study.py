"""Check every shard, and reduce them to the study's CSV files."""

from pathlib import Path

from stablequant.core.storage import write_csv
from stablequant.study.cell import Settings
from stablequant.study.job import run
from stablequant.study.plan import Plan
from stablequant.study.summary import summarise


def main(settings: Settings, summary: Path, distributions: Path, coverage: Path | None) -> None:
    rows = summarise(Plan(**settings), summary.parent)
    write_csv(summary, rows["summary"])
    write_csv(distributions, rows["distributions"])
    if coverage:
        write_csv(coverage, rows["coverage"])


run(main)
