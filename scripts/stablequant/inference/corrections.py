"""Corrections to the sandwich, for where a first-order theory falls short in finite samples.

All but the first concern an estimate that rests on a few extreme values. McCulloch's estimator
ignores the outer 5% of each tail, so those leave its standard errors and intervals as they are.
"""

import numpy as np

from ..core.arguments import Array
from .longrun import long_run_covariance, with_variances

SHORTEST_RUN = 2  # a measured run length below this may be noise, and matters little


def allow_for_alpha(covariance: Array, alpha: float) -> Array:
    """The covariance, with β̂'s variance raised to allow for the uncertainty of α̂.

    β̂ is roughly a measured skew divided by 2 - α̂, and E (2 - α̂)⁻² is (2 - α)⁻² times
    1 + 3 var(α̂)/(2 - α)² to second order. The factor stops at 4, where the expansion does.
    """
    ratio = covariance[0, 0] / max((2 - alpha) ** 2, covariance[0, 0], 1e-300)
    return with_variances(covariance, covariance.diagonal() * [1, 1 + 3 * ratio, 1, 1])


def outer_share(x: Array, influence: Array) -> tuple[Array, Array]:
    """The share of each parameter's variance that is owed to how far out the outer values lie.

    The outer values are the lowest and the highest 5%. The second result is the length of the
    runs in which they act on each parameter. It is the long-run variance over the plain variance
    of a series that gives every outer value the mean effect of its tail.
    """
    n, count = x.size, x.size // 20
    order = np.argpartition(x, [count - 1, n - count])
    low, high = order[:count], order[n - count :]
    excess = np.hstack(
        [influence[:, low] - influence[:, low[-1:]], influence[:, high] - influence[:, high[:1]]]
    )
    if not excess.any():
        return np.zeros(4), np.ones(4)
    outer = np.vecdot(excess, excess) - excess.sum(axis=1) ** 2 / n
    share = np.minimum(outer / np.maximum(np.vecdot(influence, influence), 1e-300), 1)
    levelled = np.zeros((4, n))
    for tail, effects in zip((low, high), np.hsplit(excess, 2), strict=True):
        levelled[:, tail] = effects.mean(axis=1, keepdims=True)
    plain = np.vecdot(levelled, levelled) / n - levelled.mean(axis=1) ** 2
    return share, long_run_covariance(levelled)[0].diagonal() / np.maximum(plain, 1e-300)


def allow_for_runs(variances: Array, independent: Array, share: Array, run: Array) -> Array:
    """The variances, raised so that their outer share is widened by at least the run length.

    The largest two or three values of a sample cannot show a long run, so the sample understates
    their dependence. The outer 5% are many enough to show it, and they stand in.
    """
    return variances + (run >= SHORTEST_RUN) * share * np.maximum(run * independent - variances, 0)


def inward_growth(params: Array, limits: Array) -> Array:
    """The outer values' variance at each limit of α and β, over their variance at `params`.

    They act as a count, whose variance grows with its mean. The mean vanishes in both tails at
    α = 2 and in one at |β| = 1, so a limit away from those edges needs the larger variance that
    holds there, as in Wilson's interval for a proportion. The growth stops at α = 1.6 and β = 0.
    """
    alpha, beta = params[:2]
    inner_alpha = np.maximum(np.minimum(limits[0], alpha), 1.6)
    inner_beta = limits[1].clip(min(beta, 0), max(beta, 0))
    return np.stack(
        [(2.05 - inner_alpha) / (2.05 - max(alpha, 1.6)), (1.05 - inner_beta**2) / (1.05 - beta**2)]
    )
