"""The long-run covariance of some series, with no model of their dependence.

The variance of a series' mean is set by its slowest movements. Its weights on the first ν cosine
waves are nearly independent normal variables, whose variance is the long-run variance. So their
mean square estimates it, with ν degrees of freedom (Lazarus, Lewis, Stock and Watson, 2018).
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dct, next_fast_len

from ..core.arguments import Array

Counts = NDArray[np.intp]

MOST_POINTS = 2**20  # a longer series is summed over this many stretches, which saves memory
TINY = 1e-300  # a floor for a variance that is divided by, since a held parameter's is zero
# The choice of ν. All were tuned on AR(1), seasonal and GARCH series of 720 to 5,000 values.
CANDIDATES = 10
CAUTION = 2  # ν is the best candidate divided by this
FEWEST_WAVES, FEWEST_PER_ROOT_N = 4, 0.15  # ν is at least 4, and at least 0.15 √n
LONG_SERIES, WIDEST_MARGIN = 2500, 3  # values, and standard errors; see `average_slow_waves`
FEWEST_FOR_CORRELATIONS = 20


def long_run_covariance(rows: Array) -> tuple[Array, Counts]:
    """Σ_h cov(u_t, u_(t+h)) for the rows u, and the degrees of freedom ν of each row's variance.

    Each variance uses its own ν. The correlations all use one, so the matrix is a covariance.
    """
    weights = cosine_weights(rows)
    freedom, variance = average_slow_waves(weights**2, rows.shape[1])
    common = weights[:, : max(freedom.min(), FEWEST_FOR_CORRELATIONS)]
    return with_variances(common @ common.T, variance), freedom


def with_variances(covariance: Array, variances: Array) -> Array:
    """The covariance matrix with the same correlations and these variances."""
    scale = np.sqrt(variances) / np.sqrt(np.maximum(covariance.diagonal(), TINY))
    return covariance * scale * scale[:, None]


def cosine_weights(rows: Array, count: int | None = None) -> Array:
    """Each row's weights on the first `count` orthonormal cosine waves after the constant.

    By default they are the n^(2/3) waves from which ν is chosen.
    """
    n = rows.shape[1]
    count = count or ladder(n)[-1]
    if n > MOST_POINTS:  # waves this slow hardly change within a stretch
        edges = np.linspace(0, n, MOST_POINTS + 1).astype(np.intp)
        sums = np.add.reduceat(rows, edges[:-1], axis=1)
        rows = (sums - np.outer(rows.mean(axis=1), np.diff(edges))) * np.sqrt(MOST_POINTS / n)
    return dct(rows, norm="ortho")[:, 1 : count + 1]


def average_slow_waves(
    power: Array, n: int, fewest: int = FEWEST_WAVES, pooled: int = 1
) -> tuple[Counts, Array]:
    """The number of waves ν for each row of their squared weights, and the variance that they give.

    Slow or seasonal dependence makes the first waves the largest, and then a large ν understates
    the variance. So we find the largest candidate whose estimate no smaller one clearly exceeds.
    A bias too small to detect can still spoil an interval, so ν is half of that candidate, and the
    larger of their two estimates counts. A row may be the mean of `pooled` independent series.
    """
    candidates = ladder(n, fewest)
    means = power.cumsum(axis=1) / np.arange(1, power.shape[1] + 1)
    # "Clearly" is by one standard error. In long series it rises to three, so that chance alone
    # seldom picks a small ν there.
    standard_errors = min(max(n / LONG_SERIES, 1) ** (1 / 3), WIDEST_MARGIN)
    margin = standard_errors * np.sqrt(2 / pooled / candidates)
    estimates = means[:, candidates - 1]
    unbeaten = estimates >= np.maximum.accumulate(estimates / (1 + margin), axis=1)
    largest = (unbeaten * candidates).max(axis=1)
    waves, rows = np.maximum(largest // CAUTION, candidates[0]), np.arange(len(power))
    return waves, np.maximum(means[rows, waves - 1], means[rows, largest - 1])


@lru_cache
def ladder(n: int, fewest: int = FEWEST_WAVES) -> Counts:
    """The candidates for ν. The smallest grows with n too, which makes the estimate consistent."""
    most = round(n ** (2 / 3))
    least = min(max(fewest, FEWEST_PER_ROOT_N * n**0.5), most)
    return np.unique(np.geomspace(least, most, CANDIDATES).round().astype(np.intp))


class Spectra:
    """Models in which the weights are independent and normal, with variances σ² times a shape."""

    def __init__(self, shapes: Array) -> None:
        """`shapes` has a row for each model, and a column for each wave."""
        self.precisions = np.ascontiguousarray(1 / shapes.T)
        self.log_determinants = np.log(shapes).sum(axis=1)

    def noise(self, power: Array) -> Array:
        """σ̂², with a row for each row of squared weights and a column for each model."""
        return np.maximum(power @ self.precisions / power.shape[1], TINY)

    def deviance(self, power: Array) -> Array:
        """Likewise, -2 times the log-likelihood at σ̂², less a constant."""
        return power.shape[1] * np.log(self.noise(power)) + self.log_determinants


def autocorrelations(centred: Array, lags: int) -> Array:
    """The first `lags` sample autocorrelations of a centred series, from lag 0."""
    size = next_fast_len(centred.size + lags, real=True)
    sums = np.fft.irfft(np.abs(np.fft.rfft(centred, size)) ** 2, size)
    return sums[:lags] / max(sums[0], TINY)
