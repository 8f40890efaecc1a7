"""Compute the derivatives of the paper's Figure 1, and the variances along θ."""

from stablequant.core.storage import write_csv
from stablequant.estimation.lookup import LookupTable
from stablequant.paper.curves import derivative_rows, theta_rows
from stablequant.study.job import job

with job() as (_, (lookup, derivatives, theta)):
    table = LookupTable.load(lookup)
    write_csv(derivatives, derivative_rows(table))
    write_csv(theta, theta_rows(table))
