"""The long-run covariance of some series, with no model of their dependence.

The variance of a series' mean is set by its slowest movements. Its weights on the first ν cosine
waves are nearly independent normal variables, whose variance is the long-run variance. So their
mean square estimates it, with ν degrees of freedom (Lazarus, Lewis, Stock and Watson, 2018).
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dct

from ..core.arguments import Array

Counts = NDArray[np.intp]

MOST_POINTS = 2**20  # a longer series is summed over this many stretches, which saves memory


def long_run_covariance(rows: Array) -> tuple[Array, Counts]:
    """Σ_h cov(u_t, u_(t+h)) for the rows u, and the degrees of freedom ν of each row's variance.

    Each variance uses its own ν. The correlations all use one, so the matrix is a covariance.
    """
    weights = cosine_weights(rows)
    freedom, variance = average_slow_waves(weights**2, rows.shape[1])
    common = weights[:, : max(freedom.min(), 20)]
    return with_variances(common @ common.T, variance), freedom


def with_variances(covariance: Array, variances: Array) -> Array:
    """The covariance matrix with the same correlations and these variances."""
    scale = np.sqrt(variances) / np.sqrt(np.maximum(covariance.diagonal(), 1e-300))
    return covariance * scale * scale[:, None]


def cosine_weights(rows: Array) -> Array:
    """Each row's weights on the first n^(2/3) orthonormal cosine waves after the constant."""
    n = rows.shape[1]
    if n > MOST_POINTS:  # waves this slow hardly change within a stretch
        edges = np.linspace(0, n, MOST_POINTS + 1).astype(np.intp)
        sums = np.add.reduceat(rows, edges[:-1], axis=1)
        rows = (sums - np.outer(rows.mean(axis=1), np.diff(edges))) * np.sqrt(MOST_POINTS / n)
    return dct(rows, norm="ortho")[:, 1 : round(n ** (2 / 3)) + 1]


def average_slow_waves(
    power: Array, n: int, fewest: int = 4, pooled: int = 1
) -> tuple[Counts, Array]:
    """The number of waves ν for each row of their squared weights, and the variance that they give.

    Slow or seasonal dependence makes the first waves the largest, and then a large ν understates
    the variance. So we find the largest candidate whose estimate no smaller one clearly exceeds.
    A bias too small to detect can still spoil an interval, so ν is half of that candidate, and the
    larger of their two estimates counts. A row may be the mean of `pooled` independent series.
    """
    candidates = ladder(n, fewest)
    means = np.cumsum(power, axis=1) / np.arange(1, power.shape[1] + 1)
    # "Clearly" is by one standard error. In long series it rises to three, so that chance alone
    # seldom picks a small ν there.
    margin = min(max(n / 2500, 1) ** (1 / 3), 3) * np.sqrt(2 / (pooled * candidates))
    estimates = means[:, candidates - 1]
    unbeaten = estimates >= np.maximum.accumulate(estimates / (1 + margin), axis=1)
    largest = (unbeaten * candidates).max(axis=1)
    waves, rows = np.maximum(largest // 2, candidates[0]), np.arange(len(power))
    return waves, np.maximum(means[rows, waves - 1], means[rows, largest - 1])


@lru_cache
def ladder(n: int, fewest: int = 4) -> Counts:
    """Ten candidates for ν. The smallest grows with n too, which makes the estimate consistent."""
    most = round(n ** (2 / 3))
    least = min(max(fewest, 0.15 * n**0.5), most)
    return np.unique(np.geomspace(least, most, 10).round().astype(np.intp))
