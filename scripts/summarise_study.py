"""Check every shard, and reduce them to the study's CSV files."""

from pathlib import Path

from stablequant.core.storage import write_csv
from stablequant.runs.job import Job, run
from stablequant.runs.unused import note_unused
from stablequant.study.cell import Settings
from stablequant.study.plan import Plan
from stablequant.study.summary import FAULT_COLUMNS, summarise


def main(plan: Settings, folder: Path, csv: list[Path], job: Job) -> None:
    rows = summarise(study := Plan(**plan), folder)
    job.check()  # before anything is replaced
    for path in csv:
        write_csv(path, rows[path.stem], FAULT_COLUMNS if path.stem == "faults" else None)
    note_unused(study, folder, job.recipe_folder)


run(main)
