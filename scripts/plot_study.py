"""Draw the study's figures."""

from itertools import groupby

from stablequant.display.figures import draw_study_figure
from stablequant.study.job import job

with job() as (_, (summary, *outputs)):
    for name, paths in groupby(sorted(outputs), key=lambda path: path.stem):
        draw_study_figure(name, summary.parent, list(paths))
