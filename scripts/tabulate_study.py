"""Set the study's tables, in LaTeX and in HTML."""

from stablequant.display.tables import study_table
from stablequant.display.typeset import write_table
from stablequant.study.job import job

with job() as (settings, (templates, summary, *outputs)):
    for path in outputs:
        write_table(
            templates, path, study_table(path.stem, summary.parent, settings["paper"]), path.stem
        )
