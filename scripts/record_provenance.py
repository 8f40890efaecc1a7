"""Record what made the study's results."""

from pathlib import Path

from stablequant.core.storage import write_json
from stablequant.runs.job import ROOT, Job, run
from stablequant.runs.provenance import provenance_of
from stablequant.runs.recipes import Code
from stablequant.runs.record import Record
from stablequant.study.cell import Config, Settings
from stablequant.study.plan import Plan


def main(
    config: Config,
    code: dict[str, Code],
    plan: Settings,
    results: list[Path],
    record_file: str,
    provenance: Path,
    job: Job,
) -> None:
    origin = {"git": Record.read(Path(record_file)).git, "frozen": f"code/{ROOT.name}"}
    made = provenance_of(code, Plan(**plan), job.folder, results)
    write_json(provenance, {**origin, "config": config, "seed": config["seed"], **made})


run(main)
