"""Theory that the paper plots or describes outside its grid of cells."""

from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np

from ..distribution.parameters import NAMES, Parameters
from ..distribution.standard import StandardLaw
from ..estimation.quantile.lookup import LookupTable
from ..estimation.quantile.mcculloch import McCulloch
from ..estimation.quantile.sample_quantiles import FIVE_LEVELS
from ..processes.arma import marginal
from ..theory.asymptotics import ProcessTheory, exact_jacobian
from .grid import ALPHAS, BETAS, CONSTANTS, DELTA, GAMMA

# Figure 1: the law, then the Jacobian's row (parameter) and column (quantile).
PANELS = {"a": ((1.5, 0.3), (0, 4)), "b": ((1.7, 0.0), (1, 2))}
THETAS = np.arange(-5, 6) / 5
TOWARDS_TWO = (1.9, 1.99, 1.999)


def derivative_rows(table: LookupTable) -> list[dict[str, Any]]:
    """The derivatives of Figure 1 at γ = 1: one entry of `perturbed_jacobian`, for every C."""
    rows = []
    constants = np.union1d(CONSTANTS, np.geomspace(50, 1000, 40).round())
    estimators = {name: McCulloch(table, inversion=name) for name in ("spline", "linear")}
    for panel, (law, (row, column)) in PANELS.items():
        exact = exact_jacobian(McCulloch(table), *law)[row, column]
        z = StandardLaw(*law).quantiles(FIVE_LEVELS)
        for constant in constants.tolist():
            slopes = {
                inversion: estimator.perturbed_jacobian(FIVE_LEVELS, z, constant)[row, column]
                for inversion, estimator in estimators.items()
            }
            rows.append({"panel": panel, "constant": constant, "exact": exact, **slopes})
    return rows


def theta_rows() -> list[dict[str, Any]]:
    """Asymptotic variances of MA(1) processes with the paper's innovations, and as α nears 2."""
    rows, jacobian = [], cache(partial(exact_jacobian, McCulloch()))  # many θ share a marginal β
    for alpha, beta, theta in [
        *product(ALPHAS, BETAS, THETAS),
        *product(TOWARDS_TWO, BETAS, [0.0]),
    ]:
        model = Parameters(alpha, beta, GAMMA, DELTA), [theta], ()
        law = marginal(*model)
        slopes = jacobian(alpha, round(law.beta, 14)) * [[1], [1], [law.gamma], [law.gamma]]
        covariance = slopes @ ProcessTheory(*model).quantile_covariance(FIVE_LEVELS) @ slopes.T
        for name, variance in zip(NAMES, np.diag(covariance), strict=True):
            cell = {"alpha": alpha, "beta": beta, "theta": theta, "parameter": name}
            rows.append(cell | {"asymptotic_variance": variance})
    return rows
