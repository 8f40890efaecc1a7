"""Numerical derivatives."""

from collections.abc import Callable

import numpy as np

from .arguments import Array


def derivative(function: Callable[[float], Array], x: float, step: float) -> Array:
    """A second-order difference. It looks only towards 0, so it never crosses α = 2 or |β| = 1."""
    step = np.copysign(step, x)
    return (3 * function(x) - 4 * function(x - step) + function(x - 2 * step)) / (2 * step)
