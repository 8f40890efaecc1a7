"""From series, as users give them, to estimates."""

import warnings
from collections.abc import Mapping
from typing import Literal, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, checked_count, chosen, real_array
from ..core.public import public
from ..core.spelling import Spelling
from .interface import Estimator, Mask
from .methods import make_estimator
from .quantile.lookup import INVERSIONS
from .quantile.sample_quantiles import QUANTILE_RULES

MIN_LENGTH = 20  # with fewer values, no observation lies beyond the 5% quantile
MOSTLY_TIED = 0.45  # the least share of equal values that can hold both quartiles, with a margin
# These are judgements. 5% of zeros lower an α̂ of 1.5 by about 0.04.
FEWEST, LEAST_SHARE = 5, 0.05  # the count and the share of the data that make ties a heap
CENSOR = "If values were cut off at a limit, give levy_stable.fit a scipy.stats.CensoredData"
NO_AXIS = (
    "each row of the frame is being taken as a series: "
    "give axis=0 for an estimate from each column, or axis=1 if rows were meant"
)
WARNINGS = {
    "below_table": "{count} series have tails too heavy for the table: α is held at {lowest}",
    "fewer_levels": "{n} values are too few for the outer levels, so fewer were used",
    "not_converged": "the search for the estimate did not converge in {count} series",
}


class Options(TypedDict, total=False):
    """The keywords that every form of `estimate` takes."""

    quantile_rule: str
    inversion: str
    axis: int | None
    fixed: Mapping[str, float] | None


@overload
def estimate(
    x: ArrayLike,
    method: str = ...,
    *,
    return_flags: Literal[False] = ...,
    **options: Unpack[Options],
) -> Array: ...
@overload
def estimate(
    x: ArrayLike, method: str = ..., *, return_flags: Literal[True], **options: Unpack[Options]
) -> tuple[Array, dict[str, Mask]]: ...
@overload
def estimate(
    x: ArrayLike, method: str = ..., *, return_flags: bool, **options: Unpack[Options]
) -> Array | tuple[Array, dict[str, Mask]]: ...
@public
def estimate(
    x: ArrayLike,
    method: str = "mcculloch",
    *,
    quantile_rule: str = "midpoint",
    inversion: str = "refined",
    return_flags: bool = False,
    axis: int | None = None,
    fixed: Mapping[str, float] | None = None,
) -> Array | tuple[Array, dict[str, Mask]]:
    """Estimate the S0 parameters (α, β, γ, δ) of one series or of many, without standard errors.

    Parameters
    ----------
    x : array_like
        Each series needs at least 20 finite values. One that seems to be clipped gets a warning.
    method : {"mcculloch", "efficient", "mle"}
        "mcculloch" is the paper's estimator, from five quantiles. "efficient" matches up to 25
        quantiles. "mle" maximises the likelihood, as if the values were independent.
    quantile_rule : {"midpoint", "printed"}
        How sample quantiles are taken: by NumPy's "hazen" rule, or by the paper's definition.
    inversion : {"refined", "spline", "linear"}
        How the quantile estimators read α and β from the lookup table. The paper uses "spline".
    return_flags : bool
        Whether to return the flags. Otherwise those that cast doubt on an estimate are warnings.
    axis : int, optional
        The axis of time; by default the last, -1. A frame with a series in each column needs
        ``axis=0``. Any frame gets a warning if no axis is given.
    fixed : mapping, optional
        Values at which to hold any of "alpha", "beta", "gamma" and "delta". Needs method="mle".

    Returns
    -------
    params : ndarray
        The shape of `x` without its axis of time, and then an axis of the four parameters.
    flags : dict
        Only with `return_flags`. For each name, a boolean for each series: "gaussian" (α̂ = 2),
        "beta_edge" (|β̂| = 1), "below_table" (α̂ is held at the method's lowest value),
        "fewer_levels" (too short for the outer quantiles), "not_converged" and "failed".

    Raises
    ------
    ValueError
        If a series is too short or constant, has NaN or infinite values, or has an
        interquartile range of zero, or if an option is not one of those above.

    Examples
    --------
    >>> import stablequant as sq
    >>> x = sq.Stable(1.5, 0.5).rvs((1000, 25), rng=0)  # 1,000 dates by 25 assets
    >>> params = sq.estimate(x, axis=0)
    >>> params.shape, params.mean(axis=0)[:3].round(1).tolist()
    ((25, 4), [1.5, 0.5, 1.0])
    """
    chosen("quantile_rule", quantile_rule, QUANTILE_RULES)
    chosen("inversion", inversion, INVERSIONS)
    estimator = make_estimator(
        method, quantile_rule=quantile_rule, inversion=inversion, fixed=fixed
    )
    if axis is None and hasattr(x, "columns"):
        warnings.warn(NO_AXIS, stacklevel=2)
    x = checked_series(x, -1 if axis is None else axis)
    rows = x.reshape(-1, x.shape[-1])
    params = estimator.estimate(rows)
    flags = estimator.flags(params, x.shape[-1])
    if flags["failed"].any():
        first = int(flags["failed"].argmax())
        where = "" if x.ndim == 1 else f"series {first}: "
        raise ValueError(where + why_failed(rows[first], estimator))
    for note in on_clipping(x, method):
        warnings.warn(note, stacklevel=2)
    flags["not_converged"] = ~estimator.converged(rows, params)
    params = params.reshape(*x.shape[:-1], 4)
    if return_flags:
        return params, {name: flag.reshape(x.shape[:-1]) for name, flag in flags.items()}
    for name, message in WARNINGS.items():
        if count := flags[name].sum():
            details = {"count": count, "n": x.shape[-1], "lowest": estimator.lowest_alpha}
            warnings.warn(message.format(**details), stacklevel=2)
    return params


def one_series(series: ArrayLike) -> tuple[Array, str]:
    """The checked values of one series, which may be a single column, and any name it has."""
    x = real_array("the data", series)
    if x.ndim > 1 and x.shape[1:] != (1,):
        raise ValueError(
            f"one series is needed, not an array of shape {x.shape}: choose a column, "
            "or use estimate for many series, with axis=0 if each is a column"
        )
    name = next(iter(getattr(series, "columns", [getattr(series, "name", None)])))
    return checked_series(x.ravel()), "" if name is None else str(name)


def checked_series(x: ArrayLike, axis: int = -1) -> Array:
    """The data as finite floats, with the axis of time last."""
    x = np.atleast_1d(real_array("the data", x))
    if checked_count("axis", axis, least=-x.ndim) >= x.ndim:
        raise ValueError(f"axis must be below {x.ndim}, the number of dimensions, not {axis}")
    if (n := np.size(x, axis)) < MIN_LENGTH:
        raise ValueError(f"too few points: {n}, where at least {MIN_LENGTH} are needed")
    if not np.isfinite(x).all():
        kind, bad = ("NaN", np.isnan(x)) if np.isnan(x).any() else ("infinite", np.isinf(x))
        first = ", ".join(map(str, np.argwhere(bad)[0]))
        raise ValueError(f"the data have {kind} values: {bad.sum()}, the first at index {first}")
    return np.moveaxis(x, axis, -1)


def censoring_advice(spelling: Spelling) -> list[str]:
    """Only a program can fit censored data, so no other reader is told to."""
    return [CENSOR] if spelling is Spelling.PYTHON else []


def why_failed(x: Array, estimator: Estimator, spelling: Spelling = Spelling.PYTHON) -> str:
    values, counts = np.unique(x, return_counts=True)
    if values.size == 1:
        return f"the data are constant: every value is {values[0]:.15g}"
    if counts.max() < MOSTLY_TIED * x.size:
        if estimator.can_run_off and counts.max() > estimator.lowest_alpha * (
            x.size - counts.max()
        ):
            return (  # with so many ties, it has no bound at the lowest α
                f"the likelihood has no maximum, because {counts.max()} of the {x.size} values "
                f"are tied at {values[counts.argmax()]:.15g}, and a stable law has no ties"
            )
        if estimator.fixed:
            return f"no law with the fixed parameters {dict(estimator.fixed)} can produce the data"
        return (
            "the range of the data overflows floating point. If the largest values are codes for "
            "missing ones, leave them out, and otherwise rescale the data"
        )
    cause = (
        f"the interquartile range is zero, because of ties: {counts.max() / x.size:.0%} "
        f"of the values are {values[counts.argmax()]:.15g}"
    )
    if counts.argmax() in (0, values.size - 1):
        return ". ".join([cause, *censoring_advice(spelling)])
    return f"{cause}. If they were rounded, they are too coarse to fit"


def on_clipping(x: Array, method: str, spelling: Spelling = Spelling.PYTHON) -> list[str]:
    """A note on the first series of `x`, with time as its last axis, that has a heap at an end.

    Rounding also makes ties, but in a tail there are fewer of each value than of the one before.
    """
    at_ends = (x == x.min(axis=-1, keepdims=True)) | (x == x.max(axis=-1, keepdims=True))
    for series in x[np.count_nonzero(at_ends, axis=-1) > FEWEST]:
        values, counts = np.unique(series, return_counts=True)
        is_heap = counts[[0, -1]] >= LEAST_SHARE * series.size
        if method != "mcculloch":  # which looks no further than the 5% and 95% quantiles
            is_heap |= counts[[0, -1]] >= FEWEST + counts.take([1, -2], mode="wrap")
        if ends := [k for k in (0, -1) if is_heap[k] and counts[k] >= FEWEST]:
            limits = " and ".join(f"{values[k] or 0:.15g}" for k in ends)
            finding = (
                f"{'The' if x.ndim == 1 else 'A'} series seems to be clipped at {limits}, where "
                f"{counts[ends].sum()} of its {series.size} values are tied"
            )
            return [
                ". ".join([finding, "That distorts the fit", *censoring_advice(spelling)]) + "."
            ]
    return []
