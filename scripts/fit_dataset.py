"""Fit one of the user's own series."""

from pathlib import Path

from stablequant.core.storage import content_digest
from stablequant.display.dataset import report_dataset
from stablequant.display.typeset import TableOptions
from stablequant.estimation.quantile.lookup import LookupTable
from stablequant.runs.job import TEMPLATES, Job, run
from stablequant.study.cell import Settings


def main(inputs: Settings, tables: Settings, lookup: Path, files: list[Path], job: Job) -> None:
    code = {key: job.code[key] for key in ("digest", "packages")}
    table, stem = LookupTable.load(lookup), files[0].with_suffix("")
    report_dataset({**inputs, "code": code}, table, TEMPLATES, stem, TableOptions(**tables))
    if content_digest(data := Path(inputs["dataset"]["path"])) != inputs["sha256"]:
        raise ValueError(f"{data} changed after this run began. Run the workflow again.")


run(main)
