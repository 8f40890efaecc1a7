"""The covariance of an estimate, from the data alone."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..core.arguments import Array
from ..estimation.interface import Estimator
from ..estimation.matching import QuantileEstimator
from ..estimation.quantiles import sample_quantiles
from . import longrun
from .intervals import confidence_intervals

COVARIANCES = ("hac", "iid", "bootstrap")
RESAMPLES = 1000


class Uncertainty(NamedTuple):
    """Covariances are of (α̂, β̂, γ̂/γ, δ̂/γ), so that no scale of the data can overflow them."""

    estimator: Estimator
    n: int
    params: Array
    covariance: Array
    independent: Array  # what the covariance would be without dependence
    bandwidth: int
    persistence: float  # the largest lag-1 autocorrelation of the influence series

    @property
    def units(self) -> Array:
        return np.array([1, 1, self.params[2], self.params[2]])

    @property
    def stderr(self) -> Array:
        stderr = np.sqrt(np.diag(self.covariance)) * self.units
        if self.params[0] == 2:
            stderr[1] = np.inf
        return stderr

    def conf_int(self, level: float) -> Array:
        return confidence_intervals(self, level)


def uncertainty(
    x: Array, params: Array, estimator: Estimator, cov: str, rng: np.random.Generator
) -> Uncertainty:
    """The uncertainty of `params`, which `estimator` gave for the series x."""
    n, influence = x.size, estimator.influence(x, params)
    covariance = independent = second_order(influence @ influence.T / (n * (n - 1)), params[0])
    persistence = float(longrun.first_autocorrelation(influence).max())
    width = 1 if cov == "iid" else longrun.bandwidth(influence)
    if cov == "hac":
        covariance = second_order(longrun.long_run_covariance(influence, width) / n, params[0])
    elif cov == "bootstrap":
        covariance = block_bootstrap((x - params[3]) / params[2], width, estimator, params, rng)
    return Uncertainty(estimator, n, params, covariance, independent, width, persistence)


def second_order(covariance: Array, alpha: float) -> Array:
    """Allow for α̂'s own error in β̂'s, which the delta method leaves out.

    β̂ is roughly a measured skew divided by 2 - α̂, and E (2 - α̂)⁻² is (2 - α)⁻² times
    1 + 3 var(α̂)/(2 - α)² to second order. The factor stops at 4, where the expansion does,
    and the variance at 1, the most that a number between -1 and 1 can have.
    """
    share = covariance[0, 0] / max((2 - alpha) ** 2, covariance[0, 0], 1e-300)
    scale = np.sqrt([1, min(1 + 3 * share, 1 / max(covariance[1, 1], 1e-300)), 1, 1])
    return covariance * np.outer(scale, scale)


def block_bootstrap(
    z: Array,
    block: int,
    estimator: Estimator,
    params: Array,
    rng: np.random.Generator,
) -> Array:
    """The covariance of the estimate over resamples made of circular blocks.

    Where over 2.5% of resampled estimates fall on a boundary, their spread no longer measures
    the error. The resampled quantiles then go through the Jacobian instead.
    """
    assert isinstance(estimator, QuantileEstimator)
    n, levels = z.size, estimator.levels(z.size)
    slopes = estimator.linearise(n, params[:1], params[1:2])[0][0]
    blocks = sliding_window_view(np.concatenate([z, z[: block - 1]]), block)
    direct, linear = [], []
    for rows in np.array_split(range(RESAMPLES), min(RESAMPLES, 1 + RESAMPLES * n // 2**22)):
        starts = rng.integers(n, size=(rows.size, -(-n // block)))
        resamples = np.sort(blocks[starts].reshape(rows.size, -1)[:, :n])
        direct.append(estimator.estimate(resamples))
        linear.append(sample_quantiles(resamples, levels) @ slopes.T)
    draws = np.concatenate(direct)
    flags = estimator.flags(draws, n)
    inside = ~(flags["gaussian"] | flags["beta_edge"] | flags["below_table"])
    if inside.mean() < 0.975 or flags["failed"].any():
        return second_order(np.cov(np.concatenate(linear).T) * n / (n - block), params[0])
    return np.cov(draws.T) * n / (n - block)
