"""Set the study's tables, in LaTeX and in HTML."""

from pathlib import Path

from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import TableOptions, write_table
from stablequant.runs.job import TEMPLATES, run
from stablequant.study.cell import Settings


def main(
    names: list[str],
    as_published: bool,
    entries: Settings,
    tables: Settings,
    csv: list[Path],
    tex: list[Path],
    html: list[Path],
) -> None:
    results = {path.stem: read_results(path, **entries) for path in csv}
    summary, options = results["summary"], TableOptions(**tables)
    for name, *paths in zip(names, tex, html, strict=True):
        sheets = study_table(name, results.get(name, summary), as_published, summary, options)
        for path in paths:
            write_table(TEMPLATES, path, sheets, name, options)


run(main)
