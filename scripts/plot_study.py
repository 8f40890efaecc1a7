"""Draw the study's figures."""

from pathlib import Path

from stablequant.display.figures import draw_study_figure
from stablequant.runs.job import run
from stablequant.study.cell import Settings


def main(
    names: list[str], entries: Settings, csv: list[Path], pdf: list[Path], png: list[Path]
) -> None:
    for name, *paths in zip(names, pdf, png, strict=True):
        draw_study_figure(name, {path.stem: path for path in csv}, paths, **entries)


run(main)
