"""What every estimator offers. Fits, intervals and studies use nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array

Mask = NDArray[np.bool_]


class Estimator(ABC):
    """Series in, S0 estimates out. Only `title` and `estimate` are required."""

    title: str
    lowest_alpha: float = 0.0  # where α̂ is held if the tails are heavier still
    fixed: Mapping[str, float] = {}  # the parameters that are given, not estimated

    @abstractmethod
    def estimate(self, x: Array) -> Array:
        """A row (α̂, β̂, γ̂, δ̂) for each row of x; NaN where a series determines none."""

    def influence(self, x: Array, params: Array) -> Array:
        """What each value of the series x adds to the error of its estimate `params`.

        The result has shape (4, n). To first order, the errors of (α̂, β̂, γ̂/γ, δ̂/γ) are the means
        of its rows. In those units no scale of the data can overflow a covariance.
        """
        raise ValueError(f"the {self.title} estimator has no influence series for standard errors")

    def converged(self, x: Array, params: Array) -> Mask:
        """For each row of x, whether the search for its row of `params` reached its end."""
        return np.ones(len(params), dtype=bool)

    def flags(self, params: Array, n: int) -> dict[str, Mask]:
        """For each flag, which rows of estimates from n values it applies to."""
        alpha, beta = params[:, 0], params[:, 1]
        return {
            "failed": np.asarray(~np.isfinite(params).all(axis=1)),
            "gaussian": (alpha == 2) & ("alpha" not in self.fixed),
            "beta_edge": (np.abs(beta) == 1) & ("beta" not in self.fixed),
            "below_table": (alpha <= self.lowest_alpha) & ("alpha" not in self.fixed),
            "fewer_levels": np.zeros(len(params), dtype=bool),
        }
