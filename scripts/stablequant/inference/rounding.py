"""Allow for rounding, by spreading the values that share a point of the grid over their step.

Sample quantiles of rounded values stick to the grid, and in a long series that error outweighs
chance. Spreading the values evenly would free the quantiles, but would widen the law. So they are
spread with the slope that the neighbouring counts show, which takes that width back and assumes no
law. Only their order within a step is random, so no estimate of the law depends on the seed.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from ..core.arguments import Array
from ..distribution.stable import Stable
from ..estimation.estimate import FEWEST, LEAST_SHARE
from ..estimation.interface import Mask
from ..estimation.likelihood.search import tightest
from .grid import find_grid
from .ties import commonest

Counts = NDArray[np.intp]

SEED = 14050374  # of the order within a step
# The true slope would undo the rounding of a value. A difference of two rounded levels has a
# further variance of step²/12, and nothing tells it apart. So much more slope takes back half of
# that, and leaves either kind within step²/24 of its true variance.
EXTRA_SLOPE = 1.25
EXCESS = 1.5  # a heap is this many times what the counts beside it allow; a judgement
ABRUPT = 30  # values missing beyond an end, which no light tail explains; a judgement
# These four are tuned. See `Rounding` for what they limit.
MATTERS = 0.45
COARSEST = 25
COARSEST_FOR_RESIDUALS = 6  # their law is fitted with the whole error of rounding in them
BIAS_AT_THE_LIMIT = 0.6  # in standard errors: what the intervals allow for where the range ends
LOGITS = np.linspace(-8, 8, 81)  # of the probabilities over which `sharpness` is averaged
NUDGE = 1e-3  # in γ: the step of its second difference


class Rounding(NamedTuple):
    """How some values were rounded. A pickled `Fit` holds these fields by name."""

    step: float
    spread: Array  # the values with the ties of rounding undone; those of any heap remain
    matters: bool  # whether rounding is allowed for
    gain: float | None = None  # for residuals: how many times the filter magnifies the harm

    def coarseness(self, law: Stable) -> float:
        """The bias that rounding can leave in a fit of this law, as a share of the most allowed.

        A small added variance v changes a density f by the factor 1 + v f''/2f. In standard
        errors, the bias is then at most in proportion to v √n times the size of f''/f.
        """
        if not self.matters:
            return 0.0
        ratio = self.step / law.gamma
        bias = ratio * ratio * math.sqrt(self.spread.size) * max(sharpness(law), 1)
        return bias / (COARSEST if self.gain is None else COARSEST_FOR_RESIDUALS / self.gain)

    def is_too_coarse(self, law: Stable) -> bool:
        return self.coarseness(law) > 1

    def explains_ties(self, law: Stable) -> bool:
        """Whether rounding this law would give what looks like a heap, as its steep side can."""
        ties = commonest(self.spread)
        below, above = law.cdf([ties.value - self.step / 2, ties.value + self.step / 2])
        return bool(ties.tied <= EXCESS * ties.n * (above - below))


@np.errstate(all="ignore")
def find_rounding(x: Array) -> Rounding | None:
    """How the series was rounded, or None if it lies on no grid that gives it many ties."""
    if (grid := find_grid(x)) is None:
        return None
    places, on_grid = grid.places(x)
    points, point_of, counts = np.unique(places[on_grid], return_inverse=True, return_counts=True)
    beside = {k: counts_at(points + k, points, counts) for k in (-2, -1, 1, 2)}
    slopes = np.log((beside[1] + 0.5) / (beside[-1] + 0.5)) / 2  # of the log-density, over a step
    levels = (ranks_among_ties(point_of, counts) + 0.5) / counts[point_of]
    offsets = sloping_quantiles(levels, EXTRA_SLOPE * slopes[point_of])

    moved = grid.origin + grid.step * (places[on_grid] + offsets)
    spread = x.copy()
    spread[on_grid] = np.where(heaps(counts, beside)[point_of], x[on_grid], moved)
    return Rounding(grid.step, spread, matters(spread, grid.step))


def allowing_for(rounding: Rounding | None, x: Array) -> Array:
    """The spread values in place of x, if their rounding matters."""
    return rounding.spread if rounding and rounding.matters else x


def inflation(rounding: Rounding | None, law: Stable) -> float:
    """The factor on an estimate's variance that adds the square of the bias that can be left.

    It stops growing at the end of the range, beyond which the size of the bias is not known.
    """
    if rounding is None:
        return 1.0
    return 1 + (BIAS_AT_THE_LIMIT * min(rounding.coarseness(law), 1)) ** 2


def matters(spread: Array, step: float) -> bool:
    """Whether one step holds a share of the values that is large beside 1/√n, where they are dense.

    That share is how far rounding can move a sample's distribution function, and chance moves it by
    about 1/√n. It is averaged over the quarter of the values that lie closest, with a heap as one.
    """
    distinct = np.unique(spread)
    quarter = tightest(distinct, 2 + distinct.size // 4)
    share = step / float(np.ptp(quarter)) * (quarter.size - 1) / spread.size
    return share * math.sqrt(spread.size) >= MATTERS


def sharpness(law: Stable) -> float:
    """The root mean square of f''/f at γ = 1. It is near 1 at α = 1, and soars as α falls."""
    standard, p = Stable(law.alpha, law.beta), expit(LOGITS)
    below, at, above = standard.logpdf(standard.ppf(p) + np.array([[-NUDGE], [0], [NUDGE]]))
    bends = (np.expm1(below - at) + np.expm1(above - at)) / NUDGE**2
    return math.sqrt(np.average(bends**2, weights=p * (1 - p)))


def counts_at(wanted: Array, points: Array, counts: Counts) -> Array:
    """The count at each wanted point, which is zero if it is not among the sorted `points`."""
    nearest = points.searchsorted(wanted).clip(max=points.size - 1)
    return np.where(points[nearest] == wanted, counts[nearest], 0.0)


def ranks_among_ties(point_of: Counts, counts: Counts) -> Array:
    """Number the values at each point from 0, in a random order that is always the same."""
    order = np.lexsort([np.random.default_rng(SEED).random(point_of.size), point_of])
    ranks = np.empty(point_of.size)
    ranks[order] = np.arange(point_of.size) - np.repeat(counts.cumsum() - counts, counts)
    return ranks


def sloping_quantiles(levels: Array, slopes: Array) -> Array:
    """The quantile at each level of a density on [-½, ½] whose logarithm has that slope."""
    return np.where(slopes == 0, levels, np.log1p(levels * np.expm1(slopes)) / slopes) - 0.5


def heaps(counts: Counts, beside: dict[int, Array]) -> Mask:
    """Which points hold more than rounding explains, as dry days do, or values cut off at a limit.

    A peak may be sharp, so from each side the two counts before a point are carried on as a
    geometric series. The root of a count has a standard error of ½, and the neighbour's is first
    raised by three of those.
    """
    sides = [(np.sqrt(beside[k]) + 1.5) ** 4 / (beside[2 * k] + 2) for k in (-1, 1)]
    is_heap = counts >= FEWEST + EXCESS * np.maximum(*sides)
    is_heap[0] = is_cut_off(counts[0], beside[1][0], counts.sum())
    is_heap[-1] = is_cut_off(counts[-1], beside[-1][-1], counts.sum())
    return is_heap


def is_cut_off(last: int, before: float, n: int) -> bool:
    """Whether the counts clearly rise at an end, or stop where many more values were due."""
    rises = last >= FEWEST + (math.sqrt(before) + 1) ** 2
    return rises or (last >= LEAST_SHARE * n and last * last >= ABRUPT * max(before, 1))
