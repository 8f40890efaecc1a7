"""Give any series a stable marginal law, through a fast stable quantile function."""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ..core.arguments import Array, real_array
from ..distribution.stable import Stable

NEAREST = 2.0**-53  # the gap between 1 and the float below it
STEP = 1 / 32
LOGITS = STEP * np.arange(-1180, 1181)  # they reach just beyond NEAREST and 1 - NEAREST
LOWEST_ALPHA = 0.5  # below it, the law's peak is too sharp for that step


def to_stable(probabilities: ArrayLike, law: Stable) -> Array:
    """Put a series on a stable marginal law, keeping its dependence.

    This is ``law.ppf``, interpolated so that it is fast enough for simulation. The probability of
    each result is within 1e-5 of the one that was given. Each depends on its own probability
    alone, so independent series stay independent.

    Parameters
    ----------
    probabilities : array_like
        The series, of any shape, after it has been put through the distribution function of its
        own marginal law. Values of 0 and 1 are moved inwards by 1e-16.
    law : Stable
        The marginal law that is wanted. Below α = 0.5 nothing is interpolated, which is slower.

    Returns
    -------
    ndarray
        Of the same shape.

    Raises
    ------
    ValueError
        If a probability is NaN or outside [0, 1], or if `law` is not a `Stable`.

    Examples
    --------
    A Gaussian moving average with variance 1 gets a Cauchy marginal law, whose quartiles are ±1.

    >>> import numpy as np
    >>> import stablequant as sq
    >>> from scipy.special import ndtr
    >>> z = np.random.default_rng(0).normal(size=100_000)
    >>> x = sq.to_stable(ndtr(0.8 * z[1:] + 0.6 * z[:-1]), sq.Stable(1))
    >>> np.quantile(x, [0.25, 0.75]).round(1).tolist()
    [-1.0, 1.0]
    """
    if not isinstance(law, Stable):
        raise ValueError(f"law must be a Stable, not {law!r}")
    p = real_array("probabilities", probabilities)
    outside = ~(np.abs(p - 0.5) <= 0.5 + 1e-12)  # a sum of probabilities may round past 1
    if outside.any():
        raise ValueError(
            f"probabilities must lie between 0 and 1, but one is {p[outside][0]}. "
            "Put the series through its own distribution function first."
        )
    p = p.clip(NEAREST, 1 - NEAREST)
    if law.alpha < LOWEST_ALPHA:
        return law.ppf(p)
    fraction, whole = np.modf((np.log(p / (1 - p)) - LOGITS[1]) / STEP)
    piece, asinh = whole.astype(np.intp), np.zeros(p.shape)
    for coefficients in quantile_cubics(law.alpha, law.beta):  # Horner's rule
        asinh = asinh * fraction + coefficients[piece]
    return np.clip(law.delta + law.gamma * np.sinh(asinh), *law.support())


@lru_cache(maxsize=16)
def quantile_cubics(alpha: float, beta: float) -> Array:
    """asinh of the standard quantiles, as a cubic in each step of LOGITS from the second on.

    On those two scales a power tail is a straight line.
    """
    law, tails = Stable(alpha, beta), 1 / (1 + np.exp(np.abs(LOGITS)))
    quantiles = np.concatenate([law.ppf(tails[LOGITS < 0]), law.isf(tails[LOGITS >= 0])])
    return np.linalg.solve(
        np.vander([-1, 0, 1, 2]), sliding_window_view(np.arcsinh(quantiles), 4).T
    )
