"""Theory that the paper plots or describes outside its grid of cells."""

from itertools import product
from typing import Any

import numpy as np

from ..distribution.parameters import NAMES, Parameters
from ..estimation.lookup import LookupTable
from ..estimation.mcculloch import McCulloch
from ..theory.asymptotics import estimator_covariance, exact_jacobian, perturbed_jacobian
from .grid import ALPHAS, BETAS, CONSTANTS, DELTA, GAMMA

# Figure 1: the law, then the Jacobian's row (parameter) and column (quantile).
PANELS = {"a": ((1.5, 0.3), (0, 4)), "b": ((1.7, 0.0), (1, 2))}
THETAS = np.arange(-5, 6) / 5
TOWARDS_TWO = (1.9, 1.99, 1.999)


def derivative_rows(table: LookupTable) -> list[dict[str, Any]]:
    """The derivatives of Figure 1 at γ = 1, for each constant C and each inversion."""
    rows = []
    for panel, (law, entry) in PANELS.items():
        exact = exact_jacobian(McCulloch(table), *law)[entry]
        for constant in np.union1d(CONSTANTS, np.geomspace(50, 1000, 40).round()):
            row = {"panel": panel, "constant": float(constant), "exact": exact}
            for inversion in ("spline", "linear"):
                estimator = McCulloch(table, inversion=inversion)
                row[inversion] = perturbed_jacobian(estimator, *law, constant)[entry]
            rows.append(row)
    return rows


def theta_rows(table: LookupTable) -> list[dict[str, Any]]:
    """Asymptotic variances of MA(1) processes with the paper's innovations, and as α nears 2."""
    rows = []
    for alpha, beta, theta in [
        *product(ALPHAS, BETAS, THETAS),
        *product(TOWARDS_TWO, BETAS, [0.0]),
    ]:
        covariance = estimator_covariance(
            Parameters(alpha, beta, GAMMA, DELTA), [theta], [], McCulloch(table)
        )
        for name, variance in zip(NAMES, np.diag(covariance), strict=True):
            cell = {"alpha": alpha, "beta": beta, "theta": theta, "parameter": name}
            rows.append(cell | {"asymptotic_variance": variance})
    return rows
