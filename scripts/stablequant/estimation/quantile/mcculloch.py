"""McCulloch's (1986) estimator, in the S0 form that the paper gives it."""

import numpy as np

from ...core.arguments import Array
from .estimator import QuantileEstimator
from .lookup import ratios
from .sample_quantiles import FIVE_LEVELS

TOWARDS_BOUND = np.linspace(0, 1, 13) ** 2  # shares of the way from β̂, crowded beside it


class McCulloch(QuantileEstimator):
    title = "McCulloch"
    seconds_per_lag = 0.02  # measured

    @classmethod
    def seconds_per_series(cls, n: int, alpha: float) -> float:
        """It is negligible beside the cost of simulating the series."""
        return 0.0

    def levels(self, n: float) -> Array:
        return FIVE_LEVELS

    def solve(self, quantiles: Array, levels: Array) -> Array:
        alpha, beta = self.table.invert(*ratios(quantiles), self.inversion)
        standard = self.table.standard(levels, alpha, beta)[0]
        gamma = (quantiles[:, 3] - quantiles[:, 1]) / (standard[:, 3] - standard[:, 1])
        delta = quantiles[:, 2] - gamma * standard[:, 2]
        return np.stack([alpha, beta, gamma, delta], axis=-1)

    def response_to_beta(self, params: Array, n: int) -> Array | None:
        """At small α the five quantiles all but stop changing shape beyond |β| = 0.8."""
        alpha, beta = params[:2]
        moves = np.concatenate([(-1 - beta) * TOWARDS_BOUND[:0:-1], (1 - beta) * TOWARDS_BOUND])
        y = self.table.asinh_standard(FIVE_LEVELS, np.full(moves.size, alpha), beta + moves)[0]
        here = y[TOWARDS_BOUND.size - 1]
        changes = np.cosh(here) * (y - here)  # of the quantiles, which are nearly normal in asinh
        shifts = self.linearise(n, alpha, beta)[0] @ changes.T
        rises = shifts[1, 0] < shifts[1, -1]  # not at α = 2, nor where ν_β falls, below α = 0.6
        return np.vstack([moves, shifts]) if rises and alpha < 2 else None

    def contrasts(self, levels: Array, standard: Array, gradient: Array) -> Array:
        """What the estimate matches: the outer range, the skew, the inner range and the median."""
        return np.array([[-1.0, 0, 0, 0, 1], [1, 0, -2, 0, 1], [0, -1, 0, 1, 0], [0, 0, 1, 0, 0]])
