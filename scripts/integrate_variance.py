"""Compute one cell's true parameters and asymptotic variances."""

from stablequant.lookup import Table
from stablequant.storage import write_arrays
from stablequant.study.job import job
from stablequant.study.theory import cell_theory

with job() as (recipe, (table, output)):
    values, note = cell_theory(recipe, Table.load(table))
    write_arrays(output, {"recipe": recipe, "note": note}, values=values)
