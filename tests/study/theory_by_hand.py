"""Theory from its textbook formulas. Of the library it uses only the law's own functions."""

import math
from functools import cache

import numpy as np

from stablequant import Stable

LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def true_values(alpha, beta, gamma, delta, ma=(), ar=()):
    """The S0 law of Σ c_j ε_(t-j), for α ≠ 1."""
    c = []
    for j, theta in enumerate([1, *ma, *[0] * 50]):
        c.append(theta + sum(phi * c[j - i] for i, phi in enumerate(ar, 1) if i <= j))
    mass = sum(abs(weight) ** alpha for weight in c)
    skew = beta * sum(math.copysign(abs(weight) ** alpha, weight) for weight in c) / mass
    scale = gamma * mass ** (1 / alpha)
    shift = math.tan(math.pi * alpha / 2) * (skew * scale - beta * gamma * sum(c))
    return [alpha, skew, scale, delta * sum(c) + shift]


def slopes(function, point, step=1e-5):
    """Central differences, with a column for each argument."""
    moves = step * np.eye(len(point))
    return np.transpose([function(point + h) - function(point - h) for h in moves]) / (2 * step)


def mcculloch_jacobian(params):
    """∂(estimates)/∂(quantiles). The estimate is the law with the sample's four statistics."""

    def statistics(q):
        outer, inner = q[4] - q[0], q[3] - q[1]
        return np.array([outer / inner, (q[4] + q[0] - 2 * q[2]) / outer, inner, q[2]])

    by_params = slopes(lambda p: statistics(Stable(*p).ppf(LEVELS)), np.array(params))
    return np.linalg.solve(by_params, slopes(statistics, Stable(*params).ppf(LEVELS)))


def line(reach, nodes):
    """Nodes and weights for an integral over the real line, far apart in the tails."""
    t, dt = np.linspace(-reach, reach, nodes, retstep=True)
    return np.sinh(t), np.cosh(t) * dt


@cache
def mcculloch_variances(alpha, beta, gamma, delta, theta):
    """Of an MA(1) process, by the paper's integral over the innovation that neighbours share."""
    law, params = Stable(alpha, beta, gamma, delta), true_values(alpha, beta, gamma, delta, [theta])
    xi, independent = Stable(*params).ppf(LEVELS), np.outer(LEVELS, LEVELS)
    indicators = np.minimum.outer(LEVELS, LEVELS) - independent
    if theta:
        u, du = line(12, 1201)
        earlier = (law.cdf if theta > 0 else law.sf)((xi[:, None] - u) / theta)
        joint = (earlier * law.pdf(u) * du) @ law.cdf(xi[:, None] - theta * u).T
        indicators += joint + joint.T - 2 * independent
    influence = mcculloch_jacobian(params) / Stable(*params).pdf(xi)
    return np.diag(influence @ indicators @ influence.T)


@cache
def cramer_rao_bounds(*params):
    x, dx = line(15, 301)
    scores = slopes(lambda p: Stable(*p).logpdf(x), np.array(params))
    return np.diag(np.linalg.inv(scores.T * Stable(*params).pdf(x) * dx @ scores))
