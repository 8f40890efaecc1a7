"""McCulloch's (1986) estimator, in the S0 form that the paper gives it."""

import numpy as np

from .lookup import FIVE_LEVELS, Table, ratios
from .parameters import Array

TITLE = "McCulloch"


def levels(n: float) -> Array:
    return FIVE_LEVELS


def solve(quantiles: Array, levels: Array, table: Table, inversion: str) -> Array:
    """A row (α̂, β̂, γ̂, δ̂) for each row of five quantiles."""
    alpha, beta = table.invert(*ratios(quantiles), inversion)
    standard = table.standard(levels, alpha, beta)[0]
    gamma = (quantiles[:, 3] - quantiles[:, 1]) / (standard[:, 3] - standard[:, 1])
    delta = quantiles[:, 2] - gamma * standard[:, 2]
    return np.stack([alpha, beta, gamma, delta], axis=-1)


def contrasts(levels: Array, standard: Array, gradient: Array) -> Array:
    """What the estimate matches: the outer range, the skew, the inner range and the median."""
    return np.array([[-1.0, 0, 0, 0, 1], [1, 0, -2, 0, 1], [0, -1, 0, 1, 0], [0, 0, 1, 0, 0]])
