"""What `levy_stable.fit` and `_fitstart` do with their data, in the S0 form."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import stats

from ..core.arguments import Array, real_array
from ..distribution.parameters import NAMES
from ..distribution.stable import Stable
from ..estimation.estimate import CENSOR, MIN_LENGTH, checked_series
from ..estimation.likelihood.mle import MaximumLikelihood
from ..estimation.quantile.mcculloch import McCulloch
from ..estimation.quantile.sample_quantiles import FIVE_LEVELS, sample_quantiles
from . import censored
from .censored import Sample
from .scipy_internals import censored_parts
from .ties import Ties

# The keywords by which SciPy's `fit` holds each parameter.
HOLDING = {
    "alpha": ("f0", "falpha", "fix_alpha"),
    "beta": ("f1", "fbeta", "fix_beta"),
    "gamma": ("fscale",),
    "delta": ("floc",),
}
SHORTFALL = 0.1  # the least difference in log-likelihood that counts as one; a judgement
STOPPED = "the search for the maximum likelihood did not converge"


def held(keywords: Mapping[str, Any]) -> dict[str, float]:
    """The parameters that the keywords of SciPy's `fit` hold, under our names."""
    if unknown := set(keywords).difference(("loc", "scale"), *HOLDING.values()):
        raise TypeError(f"fit() got unknown arguments: {', '.join(sorted(unknown))}")
    fixed = {}
    for name in NAMES:
        given = [key for key in HOLDING[name] if keywords.get(key) is not None]
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} hold the same parameter: give only one")
        if given:
            fixed[name] = keywords[given[0]]
    if len(fixed) == len(NAMES):
        raise ValueError("all parameters are fixed, so there is nothing to fit")
    return fixed


def as_sample(data: Any) -> Sample:
    """An array of any shape, or SciPy's `CensoredData`."""
    if not isinstance(data, stats.CensoredData):
        return Sample(real_array("the data", data).ravel(), np.empty(0), np.empty(0))
    exact, left, right, intervals = censored_parts(data)
    low = np.concatenate([np.full(left.size, -np.inf), right, intervals[:, 0]])
    high = np.concatenate([left, np.full(right.size, np.inf), intervals[:, 1]])
    return Sample(real_array("the data", exact), low, high)


@np.errstate(all="ignore")
def quick_estimate(data: Any) -> Array:
    """McCulloch's estimate, or NaN where the five quantiles give none."""
    sample = as_sample(data)
    ordered = np.sort(sample.stand_ins() if sample.low.size else sample.exact)
    if ordered.size and not np.isnan(ordered[-1]):  # NaN sorts last
        q05, q25, _, q75, q95 = quantiles = sample_quantiles(ordered, FIVE_LEVELS)
        if np.isfinite((q95 - q05) / (q75 - q25)):
            return McCulloch().solve(quantiles[None], FIVE_LEVELS)[0]
    return np.full(4, np.nan)


def most_likely(sample: Sample, fixed: Mapping[str, float], s1: bool) -> tuple[Array, list[str]]:
    """The estimate, and the warnings that go with it."""
    params, notes = maximum(sample, fixed, s1)
    if sample.exact.size == 0 or (ties := Ties(sample)).count == 1:
        return params, notes
    if "gamma" in fixed or not ties.have_collapsed(params, converged=STOPPED not in notes):
        if ties.outweigh_the_rest(params) or ties.exceed_rounding(params):
            notes.insert(0, f"{ties}, which no stable law allows. The ties distort the fit")
        return params, notes
    params, notes, how = fit_in_spite_of(ties, fixed, s1)
    return params, [f"{ties}, and these ties leave the likelihood with no maximum. {how}", *notes]


def fit_in_spite_of(
    ties: Ties, fixed: Mapping[str, float], s1: bool
) -> tuple[Array, list[str], str]:
    """The estimate and warnings under the likelier of two accounts of ties, and which that is.

    Either the values were rounded, or the stable law is mixed with point masses at the heaps.
    """
    rounded, others = ties.as_rounded(keep_heaps=True), ties.as_rounded(keep_heaps=False)
    params, notes = maximum(rounded, fixed, s1)
    if others.size >= MIN_LENGTH:
        other_params, other_notes = maximum(others, fixed, s1)
        mixed = others.log_likelihood(Stable(*other_params)) + ties.log_likelihood_of_heaps()
        if mixed > rounded.log_likelihood(Stable(*params)):
            return other_params, other_notes, f"The fit is of the other {others.size} values"
    return params, notes, "The fit takes tied values to have been rounded"


def maximum(sample: Sample, fixed: Mapping[str, float], s1: bool) -> tuple[Array, list[str]]:
    """`most_likely`, with no thought for ties."""
    estimator = MaximumLikelihood(fixed, "S1" if s1 else "S0")
    if sample.low.size:
        params, converged = censored.maximum(sample, estimator.fixed, s1)
    else:
        x = checked_series(sample.exact)[None]
        params = estimator.estimate(x)[0]
        converged = estimator.converged(x, params[None])[0]
    if np.isnan(params).any():
        raise stats.FitError(
            "no stable law fits: half of the values are tied, or their range overflows, or the "
            f"held parameters leave some of them outside the support. {CENSOR}"
        )
    notes = what_censoring_hides(sample, params, fixed) if sample.low.size else []
    if not converged:
        notes.append(STOPPED)
    if params[0] <= estimator.lowest_alpha and "alpha" not in fixed:
        notes.append(f"alpha is held at its limit, {estimator.lowest_alpha}")
    return params, notes


def what_censoring_hides(sample: Sample, params: Array, fixed: Mapping[str, float]) -> list[str]:
    """A warning if many laws fit equally well. If none fits best, it raises FitError."""
    if sample.exact.size == 0 and sample.log_likelihood(Stable(*params)) > -SHORTFALL:
        raise stats.FitError(
            "no stable law fits best: every value is censored, and they may all be the same"
        )
    if sample.known().size < len(NAMES) - len(fixed):
        return ["the censored data have too few distinct limits to determine the parameters"]
    return []
