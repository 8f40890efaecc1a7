"""Tied values, which a stable law never gives, and which can make its likelihood unbounded."""

import numpy as np
from scipy import special

from ..core.arguments import Array
from ..distribution.stable import Stable
from ..estimation.estimate import FEWEST, LEAST_SHARE
from .censored import Sample

EXCESS = 3  # a heap is reported if it is this many times what rounding would explain; a judgement


class Ties:
    """The exact values of a sample, with their counts. `count` is that of the commonest."""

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
