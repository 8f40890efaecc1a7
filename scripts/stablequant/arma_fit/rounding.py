"""What the rounding of a series does to its residuals.

The likelihood is of the values as they are: spreading them would only add noise to the residuals.
But the residuals still cluster near a grid, which misleads the tests of fit and of dependence. So
those tests are given the residuals that the spread series would have.
"""

import numpy as np
from scipy.signal import correlate, lfilter

from ..core.arguments import Array
from ..inference.rounding import Rounding, find_rounding, matters

LAGGED_SHARE = 0.5  # tuned: the harm of the errors' autocovariances, beside that of their variance


def residual_rounding(x: Array, residuals: Array, ar: Array, ma: Array) -> Rounding | None:
    """The rounding of the `residuals` of x, under a model with these two polynomials."""
    if (rounding := find_rounding(x)) is None:
        return None
    spread = residuals + lfilter(ar, ma, rounding.spread - x)[-residuals.size :]
    weights = lfilter(ar, ma, np.eye(1, x.size)[0])  # of one value, in each later residual
    return Rounding(rounding.step, spread, matters(spread, rounding.step), gain(weights))


def gain(weights: Array) -> float:
    """How many times the harm of rounding grows, when each value enters residuals with `weights`.

    The variance of its errors in the residuals biases the law, and their autocovariances bias the
    coefficients. The errors are independent if the values were rounded, and are differenced if
    their levels were. Nothing tells which, so the worse counts.
    """
    kinds = weights, np.diff(weights, prepend=0)
    lagged = max(float(np.linalg.norm(correlate(w, w)[w.size :])) for w in kinds)
    return max(float(weights @ weights), LAGGED_SHARE * lagged)
