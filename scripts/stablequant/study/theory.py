"""What theory says of a cell: its true parameters, asymptotic variances and Cramér-Rao bounds."""

import numpy as np

from ..core.arguments import Array
from ..estimation.methods import make_estimator
from ..estimation.quantile.lookup import SUPPORTED_ALPHA, LookupTable
from ..processes.arma import marginal
from ..theory.asymptotics import estimator_covariance, inverse_information
from .cell import Cell
from .spec import Spec


def cell_theory(spec: Spec, table: LookupTable | None) -> tuple[Array, str]:
    """Those three as rows, with NaN for what is not known, and the reason if something is not."""
    cell = Cell(**spec["cell"])
    values = np.full((3, 4), np.nan)
    model = cell.innovation, cell.ma, cell.ar
    values[0] = marginal(*model)
    if not cell.ma and not cell.ar and cell.alpha >= SUPPORTED_ALPHA:
        values[2] = np.diag(inverse_information(cell.innovation))
    if not spec["estimator"]:
        return values, "no asymptotic variance is known for an estimator from a file"
    try:
        covariance = estimator_covariance(
            *model, make_estimator(spec["estimator"], table=table), spec["perturbation"]
        )
    except ValueError as reason:
        return values, str(reason)
    values[1] = np.diag(covariance)
    return values, ""
