"""Confidence intervals that stay inside the parameter space and hold near its edges."""

from typing import Any

import numpy as np
from scipy.special import stdtrit

from ..core.arguments import Array
from ..estimation.lookup import LOWEST_ALPHA
from ..estimation.matching import QuantileEstimator, variances

JUST_ABOVE_ZERO = float(np.finfo(float).tiny)
ALPHAS = 1.25 + 0.75 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 15))
BETAS = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 17))


def confidence_intervals(errors: Any, level: float) -> Array:
    """A row (low, high) for each parameter: a Student interval, on the log scale for γ."""
    alpha, beta, gamma, _ = errors.params
    freedom = 1.5 * errors.n / errors.bandwidth if errors.bandwidth > 1 else errors.n - 1
    reach = stdtrit(freedom, (1 + level) / 2) * np.outer(errors.stderr, [-1, 1])
    along_alpha, along_beta = log_errors(errors)
    reach[0] = extended(alpha, reach[0], ALPHAS, along_alpha[:, 0], inner=(0, alpha))
    reach[1] = extended(beta, reach[1], BETAS, along_beta[:, 1], inner=(-abs(beta), abs(beta)))
    bounds = errors.params[:, None] + reach
    bounds[2] = gamma * np.exp(np.clip(reach[2] / gamma, -50, 50))
    if alpha <= LOWEST_ALPHA:  # the true α may be anywhere below, and the others rest on it
        bounds[[0, 2], 0], bounds[1] = JUST_ABOVE_ZERO, (-1, 1)
        bounds[3] += (-gamma, gamma)
    bounds[0], bounds[1] = np.clip(bounds[0], JUST_ABOVE_ZERO, 2), np.clip(bounds[1], -1, 1)
    return bounds


def extended(
    estimate: float, reach: Array, grid: Array, log_error: Array, inner: tuple[float, float]
) -> Array:
    """The reach of two limits, extended where the error out there is larger than at the estimate.

    A limit within `inner`, away from α = 2 and |β| = 1, takes the error that holds at the limit,
    as a score test does. Towards those edges the error grows because the quantile ratios level
    off, so a limit takes the error half-way, as a variance-stabilising transform does.
    """
    rise, growth = log_error - np.interp(estimate, grid, log_error), np.ones(2)
    for _ in range(8):
        limits = (estimate + growth * reach).clip(grid[0], grid[-1])
        there = np.interp((limits + limits.clip(*inner)) / 2, grid, rise)
        if (np.exp(there) < 1.001 * growth).all():
            break
        growth = np.maximum(growth, np.exp(there))
    return growth * reach


def log_errors(errors: Any) -> list[Array]:
    """The estimates' log standard deviations for independent data, along ALPHAS and BETAS."""
    assert isinstance(errors.estimator, QuantileEstimator)
    alphas = np.concatenate([ALPHAS, np.full(BETAS.size, errors.params[0])])
    betas = np.concatenate([np.full(ALPHAS.size, errors.params[1]), BETAS])
    variance = variances(
        *errors.estimator.linearise(errors.n, alphas, betas), errors.estimator.levels(errors.n)
    )
    return np.split(np.log(variance) / 2, [ALPHAS.size])
