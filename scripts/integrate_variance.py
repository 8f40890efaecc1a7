"""Compute one cell's true parameters and asymptotic variances."""

from stablequant.core.storage import write_arrays
from stablequant.estimation.lookup import LookupTable
from stablequant.study.job import job
from stablequant.study.theory import cell_theory

with job() as (recipe, (table, output)):
    values, note = cell_theory(recipe, LookupTable.load(table))
    write_arrays(output, {"recipe": recipe, "note": note}, values=values)
