"""Kinds of dependent series whose marginal stable law is known, for tests and benchmarks.

Each kind is a function of (n, count, rng) that gives `count` series and their true parameters.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import lfilter
from scipy.special import expit, logit
from scipy.stats import rankdata

import stablequant as sq

LAW = sq.Stable(1.6, -0.1)
BURN_IN = 1000


def linear(alpha=1.5, beta=0.0, **coefficients):
    process = sq.LinearProcess(sq.Stable(alpha, beta, 2, 1), **coefficients)
    return lambda n, count, rng: (process.simulate(n, count, rng), process.marginal.params)


def at_lag(lag, value):
    return [0] * (lag - 1) + [value]


def with_stable_margin(y):
    """Put the ranks of all the series, pooled, through LAW's quantile function."""
    grid = np.linspace(-20, 20, 1601)
    spline = CubicSpline(grid, np.arcsinh(LAW.ppf(expit(grid))))
    return np.sinh(spline(logit((rankdata(y).reshape(y.shape) - 0.5) / y.size))), LAW.params


def clustered_volatility(n, count, rng, a=0.1, b=0.88):
    """A Gaussian GARCH(1, 1)."""
    y, variance = rng.standard_normal((BURN_IN + n, count)), np.ones(count)
    for row in y:
        row *= np.sqrt(variance)
        variance = 1 - a - b + a * row**2 + b * variance
    return with_stable_margin(y[BURN_IN:].T)


def stochastic_volatility(n, count, rng):
    """The log of the scale is a Gaussian AR(1) with φ = 0.97 and a standard deviation of 0.5."""
    shocks = rng.normal(0, 0.5 * np.sqrt(1 - 0.97**2), (count, BURN_IN + n))
    scale = np.exp(lfilter([1], [1, -0.97], shocks)[:, BURN_IN:])
    return with_stable_margin(scale * rng.standard_normal((count, n)))


def regimes(duration, scale=1.0, shift=0.0):
    """Two equally likely states that each last `duration` steps on average."""

    def draw(n, count, rng):
        switches = np.cumsum(rng.random((count, n)) < 1 / duration, axis=1)
        state = (switches + rng.integers(2, size=(count, 1))) % 2
        return with_stable_margin(scale**state * rng.standard_normal((count, n)) + shift * state)

    return draw


def long_memory(n, count, rng, d=0.3):
    """Fractionally integrated Gaussian noise, from the Cholesky factor of its correlations."""
    lags = np.arange(1, n)
    rho = np.cumprod(np.r_[1, (lags - 1 + d) / (lags - d)])
    root = np.linalg.cholesky(rho[np.abs(np.subtract.outer(np.arange(n), np.arange(n)))])
    return with_stable_margin(rng.standard_normal((count, n)) @ root.T)
