"""G_h(ξ_i, ξ_j) = P(X_t ≤ ξ_i, X_(t+h) ≤ ξ_j) for any linear process, and its sum over lags.

Inverting the characteristic function of (X, Y) = (X_t, X_(t+h)) in polar coordinates leaves one
integral over directions (s, t) = (1, ±e^w):

    G_h(a, b) - F(a) F(b) = 1/(2π²) Σ ± ∫ E log|s(X - a) + t(Y - b)| - (the same, independent) dw.

Each sX + tY is stable, so the expectation is one look-up in a table, whatever the process's order.
"""

import sys
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array
from ..distribution.parameters import weighted_sum
from ..estimation.quantile.sample_quantiles import bridge
from ..processes.arma import merge_parallel
from .log_distance import LogDistance

# The tolerances, limits and edges are tuned. tests/theory/ checks the accuracy that they give.
LAG_TOLERANCE = 1e-6  # the dependence of all omitted lags together, with lag 0 as 1
PANEL_TOLERANCE = 2e-9  # of one panel of the integral, as a correlation of the indicators
MAX_LAGS = 4000
MAX_WORK = 1_000_000  # lags times the terms of the joint law at lag 1
MAX_CUSPS = 64  # that become edges of panels
MAX_HALVINGS = 40  # of one panel
EDGES = np.array([-45, -16, -6, -2, 0, 2, 6, 16, 45.0])  # of the first panels in w
NODES, WEIGHTS = np.polynomial.legendre.leggauss(15)
# A panel's integral, then its last two Legendre moments, which say how well it is resolved.
MOMENTS = WEIGHTS[:, None] * np.polynomial.legendre.legvander(NODES, 14)[:, [0, -2, -1]]

Indices = NDArray[np.intp]
recent_table = lru_cache(maxsize=1)(LogDistance)  # a sweep over processes builds it once


def indicator_covariance(alpha: float, beta: float, c: Array, levels: Array, z: Array) -> Array:
    """Q = Σ_h (G_h - p_i p_j), for weights c, innovations' β and standard marginal quantiles z."""
    total = bridge(levels)
    if lags := lags_needed(alpha, c):
        table = recent_table(alpha, abs(beta))
        for lag in range(1, lags + 1):
            excess = joint_excess(table, alpha, beta, lagged_terms(alpha, c, lag), levels, z)
            total += excess + excess.T
    return total


def lagged_terms(alpha: float, c: Array, lag: int) -> Array:
    """A row for each innovation: its weight in X_t and in X_(t+lag)."""
    return merge_parallel(alpha, np.stack([np.pad(c, (lag, 0)), np.pad(c, (0, lag))], axis=1))


def lags_needed(alpha: float, c: Array) -> int:
    """The last lag to sum. Dependence at lag h is of the order of the weights' share from h on."""
    share = np.cumsum(np.abs(c[::-1]) ** alpha)
    omitted = np.cumsum((share / share[-1]) ** (1 / max(alpha, 1)))
    lags = int(np.count_nonzero(omitted > LAG_TOLERANCE)) - 1
    if lags > MAX_LAGS:
        raise ValueError(f"the dependence lasts {lags:,} lags, and the limit is {MAX_LAGS:,}")
    if lags * (terms := len(lagged_terms(alpha, c, 1))) > MAX_WORK:
        raise ValueError(
            f"the dependence lasts {lags:,} lags of {terms:,} terms each, "
            f"and the limit on their product is {MAX_WORK:,}"
        )
    return lags


def joint_excess(
    table: LogDistance, alpha: float, beta: float, terms: Array, levels: Array, z: Array
) -> Array:
    """G(ξ_i, ξ_j) - p_i p_j for the pair (X, Y) = Σ terms_k ε_k."""
    shared = terms[terms.all(axis=1)]
    if shared.size == 0:
        return np.zeros((z.size, z.size))
    (skew, _), scale, location = weighted_sum(alpha, beta, terms.T)
    terms, location = terms / scale, location / scale
    a, b = np.repeat(z, z.size), np.tile(z, z.size)

    def integrand(sign: float, w: Array, panel: Indices, pair: Indices) -> Array:
        direction = np.stack([np.ones_like(w), sign * np.exp(w)], axis=-1)
        joint_beta, joint_gamma, joint_delta = weighted_sum(alpha, beta, direction @ terms.T)
        x = a[pair, None] + direction[panel, :, 1] * b[pair, None]

        def mean_log(beta: Array, gamma: Array, delta: Array) -> Array:
            return np.log(gamma)[panel] + table(beta[panel], (x - delta[panel]) / gamma[panel])

        joint = mean_log(joint_beta, joint_gamma, joint_delta - direction @ location)
        return sign * (joint - mean_log(*weighted_sum(alpha, skew, direction))) / (2 * np.pi**2)

    # The integrand has a cusp where an innovation drops out of sX + tY. The strongest are edges.
    shared = shared[np.argsort(-np.abs(shared).min(axis=1))[:MAX_CUSPS]]
    cusps = -shared[:, 0] / shared[:, 1]
    spread = np.sqrt(levels * (1 - levels))
    # Five levels can amplify an error a thousandfold at α = 0.6. Among more, each pair weighs less.
    tolerance = PANEL_TOLERANCE * max(1, z.size / 5) ** 3 * np.outer(spread, spread).ravel()
    total = np.zeros(a.size)
    for sign in (1.0, -1.0):
        places = np.clip(np.log(sign * cusps[sign * cusps > 0]), EDGES[0], EDGES[-1])
        edges = np.array(sorted({*EDGES, *places}))
        total += integrate(partial(integrand, sign), edges, tolerance)
    return total.reshape(z.size, z.size)


def integrate(
    integrand: Callable[[Array, Indices, Indices], Array], edges: Array, tolerance: Array
) -> Array:
    """Many integrals at once, by Gauss-Legendre panels that each halves until it is settled.

    `integrand(w, panel, which)` gives, for each k, integrand number which[k] at the nodes
    w[panel[k]]. Nodes crowd towards the edges, which smooths a cusp there.
    """
    widths, total = np.diff(edges), np.zeros(tolerance.size)
    # What is left to do, as pairs of an integrand and a panel. At each depth, panel k is part
    # k % 2^depth of the span k // 2^depth between two edges, and its halves are 2k and 2k + 1.
    which, panels = np.divmod(np.arange(tolerance.size * widths.size), widths.size)
    for depth in range(MAX_HALVINGS):
        distinct, panel = np.unique(panels, return_inverse=True)
        span, part = np.divmod(distinct[:, None], 2**depth)
        t = (part + (NODES + 1) / 2) / 2**depth
        w = edges[span] + widths[span] * t * t * (3 - 2 * t)
        dw = widths[span] * 3 * t * (1 - t) / 2**depth
        moments = (integrand(w, panel, which) * dw[panel]) @ MOMENTS
        settled = np.abs(moments[:, 1:]).max(axis=1) <= tolerance[which]
        total += np.bincount(which[settled], moments[settled, 0], tolerance.size)
        if settled.all():
            return total
        panels = (2 * panels[~settled, None] + [0, 1]).ravel()
        which = which[~settled].repeat(2)
    raise ArithmeticError("the integral for the joint distribution did not converge")


def __getattr__(name: str) -> object:
    if name != "sample_joint_cdf":  # which old programs and pickles look for here
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(sys.modules["stablequant"], name)  # an import would join the fingerprint
