"""Put all tables and figures in one PDF."""

from pathlib import Path

from stablequant.display.document import compile_document
from stablequant.runs.job import ROOT, run
from stablequant.study.cell import Settings


def main(front_matter: Settings, verdicts: Path | None, parts: list[Path], pdf: Path) -> None:
    compile_document(front_matter, verdicts, parts, ROOT / "workflow", pdf)


run(main)
