"""Draw the study's figures."""

from pathlib import Path

from stablequant.display.figures import draw_study_figure
from stablequant.study.job import run


def main(
    summary: Path, distributions: Path, coverage: Path | None, pdf: list[Path], png: list[Path]
) -> None:
    data = {path.stem: path for path in (summary, distributions, coverage) if path}
    for paths in zip(pdf, png, strict=True):
        draw_study_figure(paths[0].stem, data, paths)


run(main)
