"""Record what made the study's results."""

from pathlib import Path

from stablequant.core.storage import write_json
from stablequant.runs.job import ROOT, Job, run
from stablequant.runs.provenance import provenance_of
from stablequant.study.cell import Settings
from stablequant.study.plan import Plan


def main(
    config: Settings, code: Settings, plan: Settings, results: list[str], provenance: Path, job: Job
) -> None:
    origin = {"git": job.run["git"], "frozen": f"code/{ROOT.name}"}
    settings = {"config": config, "seed": config["seed"]}
    made = provenance_of(code, Plan(**plan), job.folder, results)
    write_json(provenance, origin | settings | made)


run(main)
