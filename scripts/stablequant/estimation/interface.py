"""What every estimator offers. Fits, theory and studies use nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Container, Mapping
from typing import ClassVar, Protocol

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array

Mask = NDArray[np.bool_]


class Theory(Protocol):
    """What theory knows of a process, for its marginal law with γ = 1 and δ = 0."""

    def quantiles(self, levels: Array) -> Array:
        """ξ_p at each level."""

    def quantile_slopes(self, levels: Array) -> tuple[Array, Array]:
        """∂ξ_p/∂α and ∂ξ_p/∂β."""

    def quantile_covariance(self, levels: Array) -> Array:
        """The covariance Σ of the normal limit of √n (ξ̂_p - ξ_p)."""

    def inverse_information(self) -> Array:
        """The Cramér-Rao bound. It raises a ValueError unless the values are independent."""


class Estimator(ABC):
    """Series in, S0 estimates out. Only `title` and `estimate` are required."""

    title: str
    options: ClassVar[tuple[str, ...]] = ()  # the keywords that the constructor takes
    lowest_alpha: float = 0.0  # where α̂ is held if the tails are heavier still
    rough_below: float = 0.0  # the α below which the standard errors are only rough
    fixed: Mapping[str, float] = {}  # the parameters that are given, not estimated
    can_run_off: bool = False  # whether its search can shrink γ without end, onto tied values
    # Whether the rounding of a row's estimate can depend on the other rows. A study then always
    # passes the same whole blocks of series, so that no digit depends on the size of its shards.
    needs_whole_blocks: ClassVar[bool] = False
    seconds_per_lag: ClassVar[float] = 0.0  # roughly, that `asymptotic_covariance` takes

    @classmethod
    def seconds_per_series(cls, n: int, alpha: float) -> float:
        """Roughly how long `estimate` takes, for a scheduler. The default is a cautious guess."""
        return 5e-3 + 5e-6 * n

    @abstractmethod
    def estimate(self, x: Array) -> Array:
        """A row (α̂, β̂, γ̂, δ̂) for each row of x; NaN where a series determines none."""

    def influence(self, x: Array, params: Array) -> Array:
        """What each value of the series x adds to the error of its estimate `params`.

        The result has shape (4, n). To first order, the errors of (α̂, β̂, γ̂/γ, δ̂/γ) are the means
        of its rows. In those units no scale of the data can overflow a covariance.
        """
        raise ValueError(f"the {self.title} estimator has no influence series for standard errors")

    def response_to_beta(self, params: Array, n: int) -> Array | None:
        """How the mean of the influence series at `params` would shift if β alone were different.

        The first row holds moves of β, which rise from one of its bounds to the other, with 0 in
        the middle. The four rows below hold the shifts. None means that the response is nearly
        even: β̂ shifts by the move, and the other estimates not at all.
        """
        return None

    def asymptotic_covariance(self, theory: Theory, perturbation: float | None) -> Array:
        """The covariance of the normal limit of √n times the errors of (α̂, β̂, γ̂/γ, δ̂/γ).

        `perturbation` is the paper's constant C, for an estimator that has a Jacobian to take.
        """
        raise ValueError(f"no asymptotic variance is known for the {self.title} estimator")

    def converged(self, x: Array, params: Array) -> Mask:
        """For each row of x, whether the search for its row of `params` reached its end."""
        return np.ones(len(params), dtype=bool)

    def flags(self, params: Array, n: int) -> dict[str, Mask]:
        """For each flag, which rows of estimates from n values it applies to."""
        return edge_flags(params, self.lowest_alpha, self.fixed)

    def explain(self, flag: str, n: int) -> str:
        """A clause on what "gaussian" or "fewer_levels" means for an estimate from n values."""
        return {"gaussian": "the tails look no heavier than a normal law's"}.get(flag, "")


def edge_flags(
    params: Array, lowest_alpha: float = -np.inf, fixed: Container[str] = ()
) -> dict[str, Mask]:
    """The flags that the rows of estimates alone decide."""
    alpha, beta = params[:, 0], params[:, 1]
    return {
        "failed": np.asarray(~np.isfinite(params).all(axis=1)),
        "gaussian": (alpha == 2) & ("alpha" not in fixed),
        "beta_edge": (np.abs(beta) == 1) & ("beta" not in fixed),
        "below_table": (alpha <= lowest_alpha) & ("alpha" not in fixed),
        "fewer_levels": np.zeros(len(params), dtype=bool),
    }
