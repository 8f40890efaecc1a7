"""Compute the derivatives of the paper's Figure 1, and the variances along θ."""

from pathlib import Path

from stablequant.core.storage import write_csv
from stablequant.estimation.lookup import LookupTable
from stablequant.paper.curves import derivative_rows, theta_rows
from stablequant.study.job import run


def main(lookup: Path, derivatives: Path, theta: Path) -> None:
    table = LookupTable.load(lookup)
    write_csv(derivatives, derivative_rows(table))
    write_csv(theta, theta_rows(table))


run(main)
