"""Is the marginal law stable? A smooth test that holds for a dependent series.

The law's quantiles at 25 levels cut the line into cells of known probability. Each of eight
polynomials gives every cell a score, whose mean is zero if the law is right. We keep the
combinations of scores whose means do not move with the estimated parameters, and then estimating
those has no first-order effect. Hotelling's test sets the means against their long-run covariance,
which comes from cosine waves as it does for the standard errors.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.special import fdtrc

from ..core.arguments import Array
from ..core.calculus import derivative
from ..core.public import public
from ..distribution.stable import Stable
from ..estimation.interface import Mask
from ..estimation.quantile.efficient import Efficient
from ..estimation.quantile.lookup import LEVELS, LOWEST_ALPHA, shipped_table
from ..estimation.quantile.sample_quantiles import sample_quantiles, slope_operator
from .longrun import average_slow_waves, cosine_weights
from .summary import verdict

SHORTEST = 50  # values; with fewer there are too few waves for the covariance
DEGREE = 8
# The polynomials are in arcsin(TAIL_WEIGHT (2p - 1)). At 0 they would be in p itself. Tuned: more
# gives more power against wrong tails, but rejects too often where extreme values cluster.
TAIL_WEIGHT = 0.9
LAST_STEP = 1.0  # standard errors. Tuned: after so short a step, first-order theory holds.
SPARE_WAVES = 8  # the fewest waves, beyond one for each mean, that their covariance rests on
NEARLY_TWO = 2 - 1e-4  # stands in for α = 2, where the law has no slope in β
SLOPE_STEP = 1e-4  # in α and β
RIDGE = 1e-12  # data with few distinct values make the covariance singular; this keeps T² finite


@public
class GoodnessOfFit(NamedTuple):
    """A test of whether the marginal law is stable.

    Both numbers are NaN for under 50 values, and for values that are rounded too coarsely.

    Examples
    --------
    >>> import stablequant as sq
    >>> sq.fit(sq.Stable(1.5).rvs(2000, rng=0)).gof.pvalue > 0.05
    True
    """

    statistic: float  # Hotelling's T², scaled to have an F distribution
    pvalue: float

    def describe(self) -> str:
        """The verdict in words.

        Returns
        -------
        str
            The p-value, and what follows from it at the 5% level.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.GoodnessOfFit(statistic=1.2, pvalue=0.3).describe()
        'p = 0.3, so a stable law is not rejected at the 5% level'
        """
        if math.isnan(self.pvalue):
            return f"not tested, since that needs {SHORTEST} values that are recorded finely enough"
        return verdict("a stable law", self.pvalue)


def goodness_of_fit(x: Array, law: Stable, held: Mask) -> GoodnessOfFit:
    """The test, from the law that was fitted to x with the `held` parameters given."""
    if x.size < SHORTEST:
        return GoodnessOfFit(math.nan, math.nan)
    alpha, beta, gamma, delta = law.params if held.any() else nearest_law(x, law)
    quantiles, slopes = quantiles_and_slopes(alpha, beta)
    estimated = ~held
    if held[0] and alpha == 2:  # then β has no effect
        estimated[1] = False
    with np.errstate(over="ignore"):
        cells = quantiles.searchsorted((x - delta) / gamma)
    series = unmoved_scores(slopes[estimated]).take(cells, axis=1)
    return hotelling(math.sqrt(x.size) * series.mean(axis=1), cosine_weights(series), x.size)


@np.errstate(over="ignore")
def nearest_law(x: Array, law: Stable) -> Array:
    """The parameters of `law`, moved to the efficient estimate if the lookup table reaches it.

    Five quantiles hardly tell β = 0.8 from β = 1 at small α, though one has a lower tail and the
    other has none. No first-order correction bridges that, so the test starts from a better law.
    """
    params = np.array([law.params])
    if law.alpha < LOWEST_ALPHA:
        return params[0]
    efficient = Efficient()
    levels = efficient.levels(x.size)
    quantiles = sample_quantiles(np.sort(x)[None], levels)
    return efficient.improve(quantiles, levels, params, last_gain=LAST_STEP**2 / x.size)[0]


def quantiles_and_slopes(alpha: float, beta: float) -> tuple[Array, Array]:
    """The standard law's quantiles at LEVELS, and -∂F/∂θ there, with a row for each parameter θ."""
    if alpha < LOWEST_ALPHA:  # beyond the lookup table, and so much slower
        law = Stable(alpha, beta)
        z = law.ppf(LEVELS)
        by_alpha = derivative(lambda a: Stable(a, beta).sf(z), alpha, SLOPE_STEP)
        by_beta = derivative(lambda b: Stable(alpha, b).sf(z), beta, SLOPE_STEP)
        return z, np.stack([by_alpha, by_beta, z * law.pdf(z), law.pdf(z)])
    laws = np.array([alpha, min(alpha, NEARLY_TWO)]), np.array([beta, beta])
    (exact, y), (_, by_alpha), (_, by_beta) = shipped_table().asinh_standard(LEVELS, *laws)
    moves = np.array([by_alpha, by_beta, np.tanh(y), 1 / np.cosh(y)])  # of y = asinh ξ
    return np.sinh(exact), moves / (slope_operator(*LEVELS) @ y)


def unmoved_scores(slopes: Array) -> Array:
    """Rows of scores for the cells, whose means have no slope in the parameters of `slopes`.

    If F falls at the edge between two cells, a mean rises by the difference between their scores.
    """
    scores = polynomial_scores()
    directions = (scores[:, 1:] - scores[:, :-1]) @ slopes.T
    combinations = np.linalg.qr(directions, mode="complete").Q.T[len(slopes) :]
    return combinations @ scores


@cache
def polynomial_scores() -> Array:
    """A row for each polynomial and a column for each cell, with mean zero under the law."""
    edges = np.r_[0, LEVELS, 1]
    middles = (edges[:-1] + edges[1:]) / 2
    angles = np.arcsin(TAIL_WEIGHT * (2 * middles - 1))
    scores = legvander(angles / angles[-1], DEGREE)[:, 1:]
    return (scores - np.diff(edges) @ scores).T


def hotelling(means: Array, weights: Array, n: int) -> GoodnessOfFit:
    """Test that `means`, which are times √n, have mean zero, given their cosine `weights`."""
    count = len(means)
    ridge = RIDGE * np.eye(count)
    # Each wave's squared length, in the units in which the weights have no correlation.
    power = np.linalg.solve(weights @ weights.T + ridge, weights) * weights
    power = power.sum(axis=0, keepdims=True)
    waves = average_slow_waves(power, n, fewest=count + SPARE_WAVES, pooled=count)[0].item()
    covariance = weights[:, :waves] @ weights[:, :waves].T / waves
    t_squared = means @ np.linalg.solve(covariance + ridge, means)
    freedom = waves - count + 1
    statistic = float(t_squared * freedom / (waves * count))
    return GoodnessOfFit(statistic, float(fdtrc(count, freedom, statistic)))
