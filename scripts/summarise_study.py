"""Check every shard, reduce them to the study's CSV files, and say which numbers moved."""

from pathlib import Path

from stablequant.core.storage import write_csv
from stablequant.runs.job import Job, run
from stablequant.runs.receipts import makers, receipt_in
from stablequant.study.cell import Settings
from stablequant.study.changes import TABLES, read_rows, write_changes
from stablequant.study.plan import Plan
from stablequant.study.summary import FAULT_COLUMNS, summarise


def main(plan: Settings, folder: Path, csv: list[Path], job: Job) -> None:
    rows = summarise(Plan(**plan), folder)
    job.check()  # before anything is replaced
    place = makers(folder).get("summary.csv")  # a table that its job did not write is left over
    old = read_rows(folder, receipt_in(place)["written"] if place else TABLES)
    (changes := folder / "changes.csv").unlink(missing_ok=True)
    for path in csv:
        write_csv(path, rows[path.stem], FAULT_COLUMNS if path.stem == "faults" else None)
    if old:
        job.news += write_changes(changes, old, read_rows(folder, [path.name for path in csv]))


run(main)
