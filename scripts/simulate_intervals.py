"""Compute standard errors and intervals for a span of one cell's replications."""

from stablequant.estimation.lookup import LookupTable
from stablequant.study.coverage import simulate_intervals
from stablequant.study.job import job
from stablequant.study.shards import write_shard

with job() as (settings, (table, output)):
    recipe, start, stop = settings["recipe"], settings["start"], settings["stop"]
    write_shard(
        output, recipe, start, simulate_intervals(recipe, start, stop, LookupTable.load(table))
    )
