"""Set the study's tables, in LaTeX and in HTML."""

from pathlib import Path

from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import write_table
from stablequant.runs.job import TEMPLATES, run


def main(
    names: list[str], as_published: bool, csv: list[Path], tex: list[Path], html: list[Path]
) -> None:
    results = {path.stem: read_results(path) for path in csv}
    for name, *paths in zip(names, tex, html, strict=True):
        sheets = study_table(name, results.get(name, results["summary"]), as_published)
        for path in paths:
            write_table(TEMPLATES, path, sheets, name)


run(main)
