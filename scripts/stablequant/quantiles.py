"""Sample quantiles, and the density that a set of quantiles implies."""

from functools import cache

import numpy as np

from .parameters import Array

RULES = ("midpoint", "printed")


def sample_quantiles(ordered: Array, levels: Array, rule: str = "midpoint") -> Array:
    """ξ̂_p of series that are sorted along their last axis.

    "midpoint" puts the k-th smallest value at p = (k - ½)/n and interpolates (Hazen's rule).
    "printed" is the paper's definition, the smallest x with F̂(x) ≥ p.
    """
    n = ordered.shape[-1]
    if rule == "printed":
        return ordered[..., np.ceil(np.round(n * levels, 6)).astype(int) - 1]
    position = np.clip(np.round(n * levels - 0.5, 9), 0, n - 1)
    below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
    return ordered[..., below] + (position - below) * (ordered[..., above] - ordered[..., below])


def logit(p: Array) -> Array:
    return np.log(p / (1 - p))


@cache
def slope_operator(*levels: float) -> Array:
    """The matrix that takes quantiles y_p to dy/dp, by differences along logit p."""
    p = np.array(levels)
    return np.gradient(np.eye(p.size), logit(p), axis=0) / (p * (1 - p))[:, None]


def bridge(levels: Array) -> Array:
    """min(p_i, p_j) - p_i p_j: the covariance of the indicators 1{X ≤ ξ_p} at lag 0."""
    return np.minimum.outer(levels, levels) - np.outer(levels, levels)
