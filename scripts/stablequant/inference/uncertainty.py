"""Standard errors and confidence intervals, from the covariance of an estimate."""

from numbers import Real
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from ..core.arguments import Array
from ..estimation.interface import Mask
from .beta_response import beta_reach, others_reach
from .corrections import inward_growth, wilson_reach
from .longrun import with_variances

JUST_ABOVE_ZERO = float(np.finfo(float).tiny)
LONGEST_LOG_REACH = 50  # keeps γ's limits finite
ITERATIONS = 6  # of a limit and its standard error, which depend on each other


class Uncertainty(NamedTuple):
    """Covariances are of (α̂, β̂, γ̂/γ, δ̂/γ), so that no scale of the data can overflow them."""

    params: Array
    held: Mask  # which parameters were given, not estimated
    covariance: Array
    independent: Array  # the variances that there would be without dependence
    freedom: Array  # the degrees of freedom of each variance
    bandwidth: int
    outer_share: Array  # see corrections.outer_share
    below_range: bool  # whether α̂ stopped at the lowest value that the estimator gives
    response: Array | None = None  # see Estimator.response_to_beta
    tail_count: float = np.inf  # see corrections.tail_count

    @property
    def units(self) -> Array:
        return np.array([1, 1, self.params[2], self.params[2]])

    @property
    def beta_is_unidentified(self) -> bool:
        return bool(self.params[0] == 2 and not self.held[1])

    @property
    def stderr(self) -> Array:
        """β's is infinite at α = 2. Elsewhere it is cut at the most that β̂ can vary."""
        stderr = np.sqrt(self.covariance.diagonal()) * self.units
        stderr[1] = min(stderr[1], self._widest_beta_stderr())
        if self.beta_is_unidentified:
            stderr[1] = np.inf
        return stderr

    @property
    def cov(self) -> Array:
        """The covariance in the parameters' own units, in agreement with `stderr`."""
        variances = self.covariance.diagonal().copy()
        variances[1] = min(variances[1], self._widest_beta_stderr() ** 2)
        cov = with_variances(self.covariance, variances) * np.outer(self.units, self.units)
        if self.beta_is_unidentified:
            cov[1], cov[:, 1], cov[1, 1] = 0, 0, np.inf
        return cov

    @property
    def widening(self) -> Array:
        known = self.independent > 0
        known[1] &= self.covariance[1, 1] < 1 and not self.beta_is_unidentified
        return np.sqrt(self.covariance.diagonal() / np.where(known, self.independent, np.nan))

    def inflated(self, factor: float) -> "Uncertainty":
        """With every variance multiplied by `factor`. `widening` still shows dependence alone."""
        covariance, independent = factor * self.covariance, factor * self.independent
        return self._replace(covariance=covariance, independent=independent)

    def conf_int(self, level: float) -> Array:
        """A row (low, high) for each parameter: Student's interval, on the log scale for γ."""
        if not (isinstance(level, Real) and 0 < float(level) < 1):
            raise ValueError(f"level must be between 0 and 1, such as 0.95, not {level!r}")
        gamma, stderr = self.params[2], np.sqrt(self.covariance.diagonal())
        one_sided, two_sided = self._critical(level)
        reach = np.outer(two_sided * stderr, [-1, 1])
        if self.outer_share.any():
            reach[:2] = self._extended(reach[:2])
        if stderr[1] >= 1 or self.beta_is_unidentified:
            reach[1] = -np.inf, np.inf
        if self.response is not None:
            reach = self._tested(reach, self.response, one_sided, two_sided)
        reach[1] = hull(reach[1], wilson_reach(self.params[1], self.tail_count, two_sided[1]))
        bounds = self.params[:, None] + reach * self.units[:, None]
        bounds[2] = gamma * np.exp(reach[2].clip(-LONGEST_LOG_REACH, LONGEST_LOG_REACH))
        if self.below_range:  # the true α may be anywhere below, and the others rest on it
            bounds[0, 0] = bounds[2, 0] = JUST_ABOVE_ZERO
            bounds[1] = -1, 1
            bounds[3] += (-gamma, gamma)
        bounds[0], bounds[1] = bounds[0].clip(JUST_ABOVE_ZERO, 2), bounds[1].clip(-1, 1)
        return np.where(self.held[:, None], self.params[:, None], bounds)

    def _extended(self, reach: Array) -> Array:
        """The reach of α's and β's limits, each with the standard error that holds at the limit."""
        extended = reach
        for _ in range(ITERATIONS):
            growth = inward_growth(self.params, self.params[:2, None] + extended)
            extended = reach * np.sqrt(1 + self.outer_share[:2, None] * (growth - 1))
        return extended

    def _tested(self, reach: Array, response: Array, one_sided: Array, two_sided: Array) -> Array:
        """The reach of every limit, checked against the estimator's true response to β.

        Only the limit that faces a bound of β is at risk, so a limit is moved outwards only as far
        as a one-sided test asks. A limit of β that even the full test rejects is moved inwards.
        """
        shape = response, self.covariance, self.params[0]
        least = others_reach(response, self.covariance, one_sided)
        least[1] = beta_reach(*shape, one_sided[1], one_sided[1])
        reach = hull(reach, least)
        reach[1] = reach[1].clip(*beta_reach(*shape, one_sided[1], two_sided[1]))
        return reach

    def _critical(self, level: float) -> Array:
        """Student's critical value for each parameter: a row of one-sided and one of two-sided."""
        one_sided = max(level, 0.5 + level / 4)  # the second keeps it positive at low levels
        return stdtrit(self.freedom, [[one_sided], [(1 + level) / 2]])

    def _widest_beta_stderr(self) -> float:
        """Half the width of β's 95% interval, where a test gives it, or else of its whole range."""
        if self.response is None or self.below_range:
            return 1.0
        critical = self._critical(0.95)[:, 1]
        reach = beta_reach(self.response, self.covariance, self.params[0], *critical)
        low, high = np.clip(self.params[1] + reach, -1, 1)
        return float(high - low) / 2


def hull(first: Array, second: Array) -> Array:
    """The shortest intervals that hold both, with (low, high) along the last axis."""
    return np.where([True, False], np.minimum(first, second), np.maximum(first, second))
