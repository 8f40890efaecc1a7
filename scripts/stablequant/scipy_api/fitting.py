"""What `levy_stable.fit` and `_fitstart` do with their data, in the S0 form."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import special, stats

from ..core.arguments import Array, real_array
from ..distribution.parameters import NAMES
from ..distribution.stable import Stable
from ..estimation.estimate import CENSOR, FEWEST, LEAST_SHARE, MIN_LENGTH, checked_series
from ..estimation.likelihood.mle import MaximumLikelihood
from ..estimation.quantile.mcculloch import McCulloch
from . import censored
from .censored import Sample
from .scipy_internals import censored_parts

# The keywords by which SciPy's `fit` holds each parameter.
HOLDING = {
    "alpha": ("f0", "falpha", "fix_alpha"),
    "beta": ("f1", "fbeta", "fix_beta"),
    "gamma": ("fscale",),
    "delta": ("floc",),
}
SHORTFALL = 0.1  # the least difference in log-likelihood that counts as one; a judgement
STOPPED = "the search for the maximum likelihood did not converge"
EXCESS = 3  # a heap is reported if it is this many times what rounding would explain; a judgement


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
    x = sample.stand_ins() if sample.low.size else sample.exact
    if x.size == 0 or np.isnan(x).any():
        return np.full(4, np.nan)
    return McCulloch().estimate(x[None])[0]


class Ties:
    """The exact values of a sample, with their counts. `count` is that of the commonest.

    A stable law never gives ties, and they can make its likelihood unbounded.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample, self.n = sample, sample.size
        self.values, self.counts = np.unique(sample.exact, return_counts=True)
        self.commonest = int(self.counts.argmax())
        self.count = int(self.counts[self.commonest])
        self.is_heap = self.counts >= min(max(FEWEST, LEAST_SHARE * self.n), self.count)
        # Each value's cell holds what may have been rounded to it. Neighbours share the gap
        # between them in proportion to their counts.
        shares = self.counts[:-1] / (self.counts[:-1] + self.counts[1:])
        borders = self.values[:-1] * (1 - shares) + self.values[1:] * shares
        self.low, self.high = np.r_[-np.inf, borders], np.r_[borders, np.inf]

    def __str__(self) -> str:
        value = self.values[self.commonest] or 0  # and not -0
        return f"{self.count / self.n:.0%} of the values are tied at {value:.15g}"

    def outweigh_the_rest(self, params: Array) -> bool:
        """Whether the likelihood has no bound at this α.

        As a law shrinks onto k tied values, each gains log(1/γ), and each of the other n - k loses
        α times that.
        """
        return bool(self.count > params[0] * (self.n - self.count))

    def have_collapsed(self, params: Array, converged: bool) -> bool:
        """Whether the search was shrinking the law onto the commonest value."""
        is_narrow = params[2] < self.high[self.commonest] - self.low[self.commonest]
        return self.outweigh_the_rest(params) and bool(is_narrow or not converged)

    def exceed_rounding(self, params: Array) -> bool:
        """Whether there are more of them than if values from this law had been rounded."""
        if self.count < max(FEWEST, LEAST_SHARE * self.n):
            return False
        below, above = Stable(*params).cdf([self.low[self.commonest], self.high[self.commonest]])
        return bool(self.count > EXCESS * self.n * (above - below))

    def as_rounded(self, keep_heaps: bool) -> Sample:
        """The sample with each tied value censored to its cell, which bounds the likelihood."""
        repeats = np.where((self.counts > 1) & (keep_heaps | ~self.is_heap), self.counts, 0)
        return Sample(
            self.values[self.counts == 1],
            np.r_[self.sample.low, self.low.repeat(repeats)],
            np.r_[self.sample.high, self.high.repeat(repeats)],
        )

    def log_likelihood_of_heaps(self) -> float:
        """That of which heap each value is in, or none, if each has its share as a point mass."""
        counts = np.r_[self.counts[self.is_heap], self.n - self.counts[self.is_heap].sum()]
        return float(special.xlogy(counts, counts / self.n).sum())


class Found(NamedTuple):
    """The end of a search, with the warnings that go with it."""

    params: Array
    converged: bool
    notes: list[str]


def most_likely(sample: Sample, fixed: Mapping[str, float], s1: bool) -> tuple[Array, list[str]]:
    """The estimate, and the warnings that go with it."""
    params, converged, notes = maximum(sample, fixed, s1)
    if sample.exact.size == 0 or (ties := Ties(sample)).count == 1:
        return params, notes
    if "gamma" in fixed or not ties.have_collapsed(params, converged):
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
    params, _, notes = maximum(rounded, fixed, s1)
    if others.size >= MIN_LENGTH:
        other_params, _, other_notes = maximum(others, fixed, s1)
        mixed = others.log_likelihood(Stable(*other_params)) + ties.log_likelihood_of_heaps()
        if mixed > rounded.log_likelihood(Stable(*params)):
            return other_params, other_notes, f"The fit is of the other {others.size} values"
    return params, notes, "The fit takes tied values to have been rounded"


def maximum(sample: Sample, fixed: Mapping[str, float], s1: bool) -> Found:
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
    return Found(params, bool(converged), notes)


def what_censoring_hides(sample: Sample, params: Array, fixed: Mapping[str, float]) -> list[str]:
    """A warning if many laws fit equally well. If none fits best, it raises FitError."""
    if sample.exact.size == 0 and sample.log_likelihood(Stable(*params)) > -SHORTFALL:
        raise stats.FitError(
            "no stable law fits best: every value is censored, and they may all be the same"
        )
    if sample.known().size < len(NAMES) - len(fixed):
        return ["the censored data have too few distinct limits to determine the parameters"]
    return []
