"""Check every shard, and reduce them to the study's CSV files."""

from stablequant.core.storage import write_csv
from stablequant.study.job import job
from stablequant.study.plan import Plan
from stablequant.study.summary import summarise

with job() as (settings, outputs):
    tables = summarise(Plan(settings["config"], settings["codes"]), outputs[0].parent)
    for path in outputs:
        write_csv(path, tables[path.stem])
