"""Confidence intervals that stay inside the parameter space and hold near its edges."""

import numpy as np
from scipy.special import stdtrit

from .estimators import estimator
from .inference import Uncertainty, linearise
from .lookup import LOWEST_ALPHA, Table
from .parameters import Array
from .quantiles import bridge

JUST_ABOVE_ZERO = float(np.finfo(float).tiny)
ALPHAS = 1.25 + 0.75 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 15))
BETAS = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 17))


def confidence_intervals(u: Uncertainty, level: float, table: Table) -> Array:
    """A row (low, high) for each parameter: a Student interval, on the log scale for γ.

    The errors of α̂ and β̂ change quickly with α and β. So each of their limits moves outwards
    while the error that would hold at that limit is the larger one, as in a score test.
    """
    alpha, _, gamma, _ = u.params
    freedom = 1.5 * u.n / u.bandwidth if u.bandwidth > 1 else u.n - 1
    reach = stdtrit(freedom, (1 + level) / 2) * np.outer(u.stderr, [-1, 1])
    for k, (grid, log_sd) in enumerate(error_profiles(u, table)):
        rise, growth = log_sd - np.interp(u.params[k], grid, log_sd), np.ones(2)
        for _ in range(8):
            at_limit = np.interp(u.params[k] + growth * reach[k], grid, rise)
            growth = np.maximum(growth, np.exp(at_limit))
        reach[k] *= growth
    bounds = u.params[:, None] + reach
    bounds[2] = gamma * np.exp(np.clip(reach[2] / gamma, -50, 50))
    if alpha <= LOWEST_ALPHA:  # the true α may be anywhere below, and the others rest on it
        bounds[[0, 2], 0], bounds[1] = JUST_ABOVE_ZERO, (-1, 1)
        bounds[3] += (-gamma, gamma)
    bounds[0], bounds[1] = np.clip(bounds[0], JUST_ABOVE_ZERO, 2), np.clip(bounds[1], -1, 1)
    return bounds


def error_profiles(u: Uncertainty, table: Table) -> list[tuple[Array, Array]]:
    """The log standard deviation, for independent data, of α̂ along α and of β̂ along β."""
    rule = estimator(u.method)
    alphas = np.concatenate([ALPHAS, np.full(BETAS.size, u.params[0])])
    betas = np.concatenate([np.full(ALPHAS.size, u.params[1]), BETAS])
    slopes, sparsity = linearise(rule, u.n, alphas, betas, table)
    slopes *= sparsity[:, None]
    log_sd = np.log(np.vecdot(slopes @ bridge(rule.levels(u.n)), slopes)) / 2
    return [(ALPHAS, log_sd[: ALPHAS.size, 0]), (BETAS, log_sd[ALPHAS.size :, 1])]
