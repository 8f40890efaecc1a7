"""Delete the intermediate files that the study no longer uses."""

from pathlib import Path

from stablequant.study.cell import Settings
from stablequant.study.job import ROOT, run
from stablequant.study.plan import Plan
from stablequant.study.prune import prune


def main(settings: Settings) -> None:
    print(prune(Plan(**settings["plan"]), Path(settings["folder"]), ROOT.name))


run(main)
