"""The joint distribution function of a series and its lagged self, from the data alone."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, checked_count, real_array
from ..core.public import public
from ..core.time_order import time_order


@public
def sample_joint_cdf(x: ArrayLike, points: ArrayLike, lag: int) -> Array:
    """The paper's Ĝ_h: the share of times t with x_t ≤ points_i and x_(t+h) ≤ points_j.

    Parameters
    ----------
    x : array_like
        One series, in time order.
    points : array_like
        The values at which the joint distribution function is wanted.
    lag : int
        The lag h, which may be negative. There are n - |h| pairs.

    Returns
    -------
    ndarray
        A square matrix, with row i and column j as above.

    Raises
    ------
    ValueError
        If an argument has a NaN or more than one dimension, if the lag leaves no pairs, or if the
        lag is not 0 and the series has dates that are out of order.

    Examples
    --------
    >>> import stablequant as sq
    >>> sq.sample_joint_cdf([1, 2, 3, 4, 5], points=[2, 4], lag=1).tolist()
    [[0.25, 0.5], [0.25, 0.75]]
    """
    order = time_order(x)
    x, points = real_array("x", x), np.atleast_1d(real_array("points", points))
    if x.ndim != 1 or points.ndim != 1 or np.isnan(x).any() or np.isnan(points).any():
        raise ValueError("x and points must each be one-dimensional, with no NaN")
    if checked_count("lag", lag, least=1 - x.size) >= x.size:
        raise ValueError(f"lag {lag} leaves no pairs in a series of {x.size} values")
    if order.fault and lag != 0:
        raise ValueError(order.fault)
    if lag < 0:
        return sample_joint_cdf(x, points, -lag).T
    below = (x[:, None] <= points).astype(float)
    return below[: x.size - lag].T @ below[lag:] / (x.size - lag)
