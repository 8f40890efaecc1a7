"""Record what made the study's results."""

import json
import platform
from pathlib import Path

from stablequant import __version__
from stablequant.core.storage import write_json
from stablequant.study.cell import Settings
from stablequant.study.job import ROOT, run


def main(settings: Settings, record: Path, provenance: Path) -> None:
    this_run = json.loads(record.read_bytes())
    packages = {"python": platform.python_version(), "stablequant": __version__}
    packages |= this_run["versions"]
    for code in settings["code"].values():
        packages |= code["packages"]
    origin = {"git": this_run["git"], "frozen": f"code/{ROOT.name}", "packages": packages}
    write_json(provenance, {**origin, **settings})


run(main)
