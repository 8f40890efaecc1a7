"""The estimators by name, and what they share: from series to estimates, and the Jacobian."""

import importlib
import warnings
from collections.abc import Sequence
from typing import Literal, Protocol, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .lookup import INVERSIONS, LOWEST_ALPHA, Table, shipped_table
from .parameters import Array, chosen, real_array
from .quantiles import RULES, sample_quantiles

# Each is a module of this package that follows `Estimator`. It is imported only when it is used,
# so that editing one estimator does not rerun another's shards.
METHODS = ("mcculloch", "efficient")

MIN_LENGTH = 20  # with fewer values, no observation lies beyond the 5% quantile
CHUNK = 1024  # series estimated at once, which bounds the memory


class Estimator(Protocol):
    TITLE: str

    def levels(self, n: float) -> Array:
        """The levels used on n values: some of `lookup.LEVELS`, with the quartiles among them."""

    def solve(self, quantiles: Array, levels: Array, table: Table, inversion: str) -> Array:
        """A row (α̂, β̂, γ̂, δ̂) for each row of sample quantiles."""

    def contrasts(self, levels: Array, standard: Array, gradient: Array) -> Array:
        """The matrix A, 4 × levels, for which the estimate solves A (ξ̂ - ξ(α, β, γ, δ)) = 0.

        Its second row is the one that is dropped where β̂ is held at ±1.
        `standard` is ξ at γ = 1, δ = 0 and `gradient` is ∂ξ/∂(α, β, γ, δ), levels × 4. Both may
        have a leading axis of laws.
        """


def estimator(method: str) -> Estimator:
    chosen("method", method, METHODS)
    return cast(Estimator, importlib.import_module(f".{method}", __package__))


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
    chosen("method", method, METHODS)
    chosen("quantile_rule", quantile_rule, RULES)
    chosen("inversion", inversion, INVERSIONS)
    x = checked_series(x)
    rows = x.reshape(-1, x.shape[-1])
    params = estimate_rows(rows, method, shipped_table(), quantile_rule, inversion)
    flags = flags_of(params, method, x.shape[-1])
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


def estimate_rows(
    x: Array, method: str, table: Table, quantile_rule: str = "midpoint", inversion: str = "refined"
) -> Array:
    """Estimates for the rows of a matrix; NaN where the quantiles determine none."""
    rule = estimator(method)
    levels = rule.levels(x.shape[1])
    out = np.full((len(x), 4), np.nan)
    for start in range(0, len(x), CHUNK):
        with np.errstate(all="ignore"):
            q = sample_quantiles(np.sort(x[start : start + CHUNK]), levels, quantile_rule)
            inner = np.diff(q[:, levels.searchsorted([0.25, 0.75])])[:, 0]
            usable = np.flatnonzero(np.isfinite((q[:, -1] - q[:, 0]) / inner))
        if usable.size:
            out[start + usable] = rule.solve(q[usable], levels, table, inversion)
    return out


def flags_of(params: Array, method: str, n: int) -> dict[str, NDArray[np.bool_]]:
    """For each flag, the rows of estimates that it applies to."""
    rule = estimator(method)
    return {
        "failed": np.asarray(~np.isfinite(params).all(axis=1)),
        "gaussian": params[:, 0] == 2,
        "beta_edge": np.abs(params[:, 1]) == 1,
        "below_table": params[:, 0] <= LOWEST_ALPHA,
        "fewer_levels": np.full(len(params), rule.levels(n).size < rule.levels(np.inf).size),
    }


def jacobian(
    rule: Estimator,
    levels: Array,
    z: Array,
    by_alpha: Array,
    by_beta: Array,
    *,
    free: Sequence[int] = range(4),
) -> Array:
    """∂(α̂, β̂, γ̂, δ̂)/∂ξ̂ = (AM)⁻¹A at γ = 1, from the standard quantiles z and their slopes.

    It has a row for each `free` parameter. The others are held fixed, and their contrasts dropped.
    """
    gradient = np.stack([by_alpha, by_beta, z, np.ones_like(z)], axis=-1)  # M
    contrasts = rule.contrasts(levels, z, gradient)[..., free, :]
    return np.linalg.solve(contrasts @ gradient[..., free], contrasts)
