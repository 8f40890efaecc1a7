"""The covariance of an estimate, from the data alone."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from . import longrun
from .estimators import Estimator, estimate_rows, estimator, flags_of, jacobian
from .lookup import LEVELS, Table
from .parameters import Array
from .quantiles import bridge, logit, sample_quantiles, slope_operator

COVARIANCES = ("hac", "iid", "bootstrap")
RESAMPLES = 1000
WINDOW = 4  # times n^(-1/3): the half-width, in logit p, over which a spacing is taken
FITTED_WEIGHT = 40  # how many observations the fitted density counts for, beside the spacings


class Uncertainty(NamedTuple):
    """Covariances are of (α̂, β̂, γ̂/γ, δ̂/γ), so that no scale of the data can overflow them."""

    method: str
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


def uncertainty(
    x: Array, params: Array, method: str, cov: str, table: Table, rng: np.random.Generator
) -> Uncertainty:
    """The uncertainty of `params`, which `method` estimated from the series x."""
    n, rule = x.size, estimator(method)
    z = (x - params[3]) / params[2]
    (slopes,), (fitted,) = linearise(rule, n, params[:1], params[1:2], table)
    u = influence(z, rule.levels(n), slopes, fitted)
    covariance = independent = second_order(u @ u.T / (n * (n - 1)), params[0])
    persistence = float(longrun.first_autocorrelation(u).max())
    width = 1 if cov == "iid" else longrun.bandwidth(u)
    if cov == "hac":
        covariance = second_order(longrun.long_run_covariance(u, width) / n, params[0])
    elif cov == "bootstrap":
        covariance = block_bootstrap(z, width, method, params[0], slopes, table, rng)
    return Uncertainty(method, n, params, covariance, independent, width, persistence)


def linearise(
    rule: Estimator, n: int, alpha: Array, beta: Array, table: Table
) -> tuple[Array, Array]:
    """The Jacobian J and the sparsities 1/f(ξ_p), for each of some standard laws."""
    # At α = 2 the Jacobian is singular in β. Its other rows have a limit there.
    standard = np.stack(table.standard(LEVELS, np.minimum(alpha, 2 - 1e-4), beta))
    sparsity = np.hypot(1, standard[0]) * np.matvec(
        slope_operator(*LEVELS), np.arcsinh(standard[0])
    )
    used = LEVELS.searchsorted(rule.levels(n))
    levels, standard, sparsity = LEVELS[used], standard[..., used], sparsity[:, used]
    slopes = jacobian(rule, levels, *standard)
    # At |β| = 1 the estimate is held there about half of the time. The larger error counts.
    if (edge := np.abs(beta) == 1).any():
        held = slopes[edge]
        held[:, [0, 2, 3]] = jacobian(rule, levels, *standard[:, edge], free=[0, 2, 3])
        larger = variances(held, sparsity[edge], levels) > variances(
            slopes[edge], sparsity[edge], levels
        )
        slopes[edge] = np.where(larger[..., None], held, slopes[edge])
    return slopes, sparsity


def variances(slopes: Array, sparsity: Array, levels: Array) -> Array:
    """The asymptotic variances that those give for independent data."""
    scaled = slopes * sparsity[:, None]
    return np.vecdot(scaled @ bridge(levels), scaled)


def second_order(covariance: Array, alpha: float) -> Array:
    """Allow for α̂'s own error in β̂'s, which the delta method leaves out.

    β̂ is roughly a measured skew divided by 2 - α̂, and E (2 - α̂)⁻² is (2 - α)⁻² times
    1 + 3 var(α̂)/(2 - α)² to second order. The factor stops at 4, where the expansion does,
    and the variance at 1, the most that a number between -1 and 1 can have.
    """
    share = covariance[0, 0] / max((2 - alpha) ** 2, covariance[0, 0], 1e-300)
    scale = np.sqrt([1, min(1 + 3 * share, 1 / max(covariance[1, 1], 1e-300)), 1, 1])
    return covariance * np.outer(scale, scale)


def influence(z: Array, levels: Array, slopes: Array, fitted: Array) -> Array:
    """The centred series J (p - 1{z_t ≤ ξ̂_p}) / f(ξ_p), whose mean is the estimate's error."""
    ordered = np.sort(z)
    quantiles = sample_quantiles(ordered, levels)
    # It is a step function of z_t, which rises by a column of J/f at each quantile.
    steps = np.zeros((4, levels.size + 1))
    np.cumsum(slopes * sparsity(ordered, levels, quantiles, fitted), axis=1, out=steps[:, 1:])
    u = steps.take(quantiles.searchsorted(z), axis=1)
    u -= u.mean(axis=1, keepdims=True)
    return u


def sparsity(ordered: Array, levels: Array, quantiles: Array, fitted: Array) -> Array:
    """1/f(ξ_p) from the spacing of sample quantiles around p, for sorted standardised data.

    The slope is taken of asinh ξ against logit p, which is nearly straight, so the window can be
    wide. Where it still holds few observations, the `fitted` law's value steadies it.
    """
    n = ordered.size
    window = logit(levels) + WINDOW * n ** (-1 / 3) * np.array([[-1], [1]])
    window = np.clip(1 / (1 + np.exp(-window)), 0.5 / n, 1 - 0.5 / n)
    low, high = np.arcsinh(sample_quantiles(ordered, window))
    slope = (high - low) / (logit(window[1]) - logit(window[0]))
    spacing = np.hypot(1, quantiles) * slope / (levels * (1 - levels))
    count = n * (window[1] - window[0])
    return (count * spacing + FITTED_WEIGHT * fitted) / (count + FITTED_WEIGHT)


def block_bootstrap(
    z: Array,
    block: int,
    method: str,
    alpha: float,
    slopes: Array,
    table: Table,
    rng: np.random.Generator,
) -> Array:
    """The covariance of the estimate over resamples made of circular blocks.

    Where over 2.5% of resampled estimates fall on a boundary, their spread no longer measures
    the error. The resampled quantiles then go through the Jacobian instead.
    """
    n, levels = z.size, estimator(method).levels(z.size)
    blocks = sliding_window_view(np.concatenate([z, z[: block - 1]]), block)
    direct, linear = [], []
    for rows in np.array_split(range(RESAMPLES), min(RESAMPLES, 1 + RESAMPLES * n // 2**22)):
        starts = rng.integers(n, size=(rows.size, -(-n // block)))
        resamples = np.sort(blocks[starts].reshape(rows.size, -1)[:, :n])
        direct.append(estimate_rows(resamples, method, table))
        linear.append(sample_quantiles(resamples, levels) @ slopes.T)
    draws = np.concatenate(direct)
    flags = flags_of(draws, method, n)
    inside = ~(flags["gaussian"] | flags["beta_edge"] | flags["below_table"])
    if inside.mean() < 0.975 or flags["failed"].any():
        return second_order(np.cov(np.concatenate(linear).T) * n / (n - block), alpha)
    return np.cov(draws.T) * n / (n - block)
