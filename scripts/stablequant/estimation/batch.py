"""From series, as users give them, to estimates."""

import warnings
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.arguments import Array, real_array
from .lookup import LOWEST_ALPHA
from .methods import make_estimator

MIN_LENGTH = 20  # with fewer values, no observation lies beyond the 5% quantile


@overload
def estimate(
    x: ArrayLike,
    method: str = ...,
    *,
    quantile_rule: str = ...,
    inversion: str = ...,
    return_flags: Literal[False] = ...,
) -> Array: ...
@overload
def estimate(
    x: ArrayLike,
    method: str = ...,
    *,
    quantile_rule: str = ...,
    inversion: str = ...,
    return_flags: Literal[True],
) -> tuple[Array, dict[str, NDArray[np.bool_]]]: ...
def estimate(
    x: ArrayLike,
    method: str = "mcculloch",
    *,
    quantile_rule: str = "midpoint",
    inversion: str = "refined",
    return_flags: bool = False,
) -> Array | tuple[Array, dict[str, NDArray[np.bool_]]]:
    """(α̂, β̂, γ̂, δ̂) for each series along the last axis: shape (..., n) gives (..., 4).

    `quantile_rule` is "midpoint" or "printed"; `inversion` is "refined", "spline" or "linear".
    With `return_flags`, the second result maps each flag's name to a boolean array of shape (...).
    Without it, an α̂ held at the table's edge or a series too short for every level gives a warning.
    """
    estimator = make_estimator(method, quantile_rule=quantile_rule, inversion=inversion)
    x = checked_series(x)
    rows = x.reshape(-1, x.shape[-1])
    params = estimator.estimate(rows)
    flags = estimator.flags(params, x.shape[-1])
    if flags["failed"].any():
        first = int(flags["failed"].argmax())
        raise ValueError(("" if x.ndim == 1 else f"series {first}: ") + why_failed(rows[first]))
    params = params.reshape(*x.shape[:-1], 4)
    if return_flags:
        return params, {name: flag.reshape(x.shape[:-1]) for name, flag in flags.items()}
    if count := flags["below_table"].sum():
        message = f"{count} series have tails too heavy for the table: α is held at {LOWEST_ALPHA}"
        warnings.warn(message, stacklevel=2)
    if flags["fewer_levels"].any():
        message = f"{x.shape[-1]} values are too few for the outer levels, so fewer were used"
        warnings.warn(message, stacklevel=2)
    return params


def checked_series(x: ArrayLike) -> Array:
    x = np.atleast_1d(real_array("the data", x))
    if x.shape[-1] < MIN_LENGTH:
        raise ValueError(f"too few points: {x.shape[-1]}, where at least {MIN_LENGTH} are needed")
    if not np.isfinite(x).all():
        kind, bad = ("NaN", np.isnan(x)) if np.isnan(x).any() else ("infinite", np.isinf(x))
        first = ", ".join(map(str, np.argwhere(bad)[0]))
        raise ValueError(f"the data have {kind} values: {bad.sum()}, the first at index {first}")
    return x


def why_failed(x: Array) -> str:
    values, counts = np.unique(x, return_counts=True)
    if values.size == 1:
        return f"the data are constant: every value is {values[0]:g}"
    if counts.max() < 0.45 * x.size:
        return "the range of the data overflows floating point; rescale them"
    return (
        f"the interquartile range is zero, because of ties: {counts.max() / x.size:.0%} "
        f"of the values are {values[counts.argmax()]:g}"
    )
