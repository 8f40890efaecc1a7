"""Compute the lookup table."""

from stablequant.estimation.lookup_build import build_table
from stablequant.study.job import job

with job() as (recipe, (output,)):
    build_table(recipe["shape"]).save(output)
