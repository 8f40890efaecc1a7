"""What theory says of a cell: its true parameters, asymptotic variances and Cramér-Rao bounds."""

import numpy as np

from ..arma import marginal
from ..asymptotics import estimator_covariance
from ..information import cramer_rao
from ..lookup import Table
from ..parameters import Array
from .cell import Cell, Settings


def cell_theory(recipe: Settings, table: Table) -> tuple[Array, str]:
    """Those three as rows, with NaN for what is not known, and the reason if a variance is not."""
    cell = Cell(**recipe["cell"])
    values = np.full((3, 4), np.nan)
    model = cell.innovation, cell.ma, cell.ar
    values[0] = marginal(*model)
    try:
        covariance = estimator_covariance(
            *model, recipe["estimator"], table, recipe["perturbation"]
        )
    except ValueError as reason:
        return values, str(reason)
    values[1] = np.diag(covariance)
    if not cell.ma and not cell.ar:
        values[2] = cramer_rao(cell.innovation)
    return values, ""
