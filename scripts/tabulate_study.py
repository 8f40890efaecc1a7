"""Set the study's tables, in LaTeX and in HTML."""

from pathlib import Path

from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import write_table
from stablequant.study.cell import Settings
from stablequant.study.job import TEMPLATES, run


def main(
    settings: Settings, summary: Path, coverage: Path | None, tex: list[Path], html: list[Path]
) -> None:
    for paths in zip(tex, html, strict=True):
        name = paths[0].stem
        results = read_results(coverage if coverage and name == "coverage" else summary)
        sheets = study_table(name, results, settings["as_published"])
        for path in paths:
            write_table(TEMPLATES, path, sheets, name)


run(main)
