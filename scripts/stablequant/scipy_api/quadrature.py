"""Adaptive integration that refines many panels at once, and can be told where to look closely.

SciPy's `quad` and `cubature` call the integrand for one point or one panel at a time, which is slow
for our density. Their rules also leave out a panel's ends, and so can miss a jump beside one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..core.arguments import Array

DEGREE = 16  # of the Clenshaw-Curtis rule on each panel
NODES = chebyshev.chebpts2(DEGREE + 1)
TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(NODES, DEGREE))
WEIGHTS = chebyshev.chebval(1, chebyshev.chebint(TO_COEFFICIENTS, lbnd=-1))
LAST = 3  # coefficients, whose total size is taken for a panel's error

TOLERANCE = 1e-10  # a panel's error, relative to the integral of the absolute value
HEAVIEST = 1 / 32  # the most of the weight that one panel may hold, lest a narrow feature be missed
NARROWEST = 1e-12  # panel that is still halved; its nodes are then some hundred floats apart
BUDGET = 20_000  # panels, which takes a second or two. Only endless oscillation uses it up

# It gives the integrand, and a positive weight, such as a density, that says where that matters.
Evaluate = Callable[[Array], tuple[Array, Array]]


class Integral(NamedTuple):
    value: float
    size: float  # the integral of the absolute value
    error: float
    weight: float  # the integral of the weight


def integrate(evaluate: Evaluate, edges: Array) -> tuple[Integral, Array]:
    """The integral over the panels between `edges`, and the places where none was narrow enough."""
    low, high = edges[:-1], edges[1:]
    panels = np.empty((6, 0))
    while True:
        panels = np.hstack([panels, [low, high, *apply_rule(evaluate, low, high)]])
        low, high, value, size, error, weight = panels
        if not np.isfinite(size.sum()):
            break
        is_rough = error > TOLERANCE * size.sum()
        is_heavy = weight > HEAVIEST * weight.sum()
        split = np.flatnonzero((is_rough | is_heavy) & (high - low > NARROWEST))
        if split.size == 0 or low.size >= BUDGET:
            break
        # The worst panels go first, so that a budget that runs out was spent where it counts.
        split = split[
            (error[split] >= error[split].max() / 10) | is_heavy[split] | (low.size < 500)
        ]
        middle = (low[split] + high[split]) / 2
        low, high = np.r_[low[split], middle], np.r_[middle, high[split]]
        panels = np.delete(panels, split, axis=1)
    unresolved = low[(high - low <= NARROWEST) & (error > TOLERANCE * size.sum())]
    # The panels' errors have signs that are as good as random.
    return Integral(value.sum(), size.sum(), np.hypot.reduce(error), weight.sum()), unresolved


def apply_rule(evaluate: Evaluate, low: Array, high: Array) -> list[Array]:
    """For each panel: its integral, that of the absolute value, its error, and its weight."""
    half = (high - low) / 2
    points = low[:, None] + half[:, None] * (1 + NODES)
    values, weights = (array.reshape(points.shape) for array in evaluate(points.ravel()))
    error = np.abs(values @ TO_COEFFICIENTS[-LAST:].T).sum(axis=1)
    sums = values @ WEIGHTS, np.abs(values) @ WEIGHTS, error, weights @ WEIGHTS
    return [half * total for total in sums]
