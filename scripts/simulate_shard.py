"""Simulate and estimate a span of one cell's replications."""

from stablequant.estimation.lookup import LookupTable
from stablequant.study.job import job
from stablequant.study.shards import write_shard
from stablequant.study.simulation import simulate_estimates

with job() as (settings, (table, output)):
    recipe, start, stop = settings["recipe"], settings["start"], settings["stop"]
    write_shard(
        output, recipe, start, simulate_estimates(recipe, start, stop, LookupTable.load(table))
    )
