"""What the rounding of a series does to its residuals.

The likelihood is of the values as they are: spreading them would only add noise to the residuals.
But the residuals still cluster near a grid, which misleads the tests of fit and of dependence. So
those tests are given the residuals that the spread series would have.
"""

import numpy as np
from scipy.signal import lfilter

from ..core.arguments import Array
from ..inference.rounding import Rounding, find_rounding, matters


def residual_rounding(x: Array, residuals: Array, ar: Array, ma: Array) -> Rounding | None:
    """The rounding of the `residuals` of x, under a model with these two polynomials."""
    if (rounding := find_rounding(x)) is None:
        return None
    spread = residuals + lfilter(ar, ma, rounding.spread - x)[-residuals.size :]
    weights = lfilter(ar, ma, np.eye(1, x.size)[0])  # of one value, in each later residual
    return Rounding(rounding.step, spread, matters(spread, rounding.step), float(weights @ weights))
