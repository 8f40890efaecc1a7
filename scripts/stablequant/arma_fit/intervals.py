"""Intervals for ARMA coefficients, from the profile likelihood.

With infinite variance a few huge values decide the coefficients, so their errors are not normal
and the likelihood is not quadratic. An interval therefore holds the values at which the likelihood,
maximised over everything else, stays within a threshold of its top.
"""

import math

import numpy as np
from scipy.special import chdtri

from ..core.arguments import Array
from ..estimation.likelihood.log_density import GRID, SCORES, VALUE, log_density
from ..estimation.likelihood.newton import Expansion, Maximum, maximise
from .likelihood import CENTRE, LAW, ArmaLikelihood

# The search for a limit. These are tuned, and set its precision but do not define it.
STIFFNESS = 400  # of the spring that holds the coefficients, over its extension squared
SPRING_GAIN = 0.02  # the last gain of a climb against the spring
MAX_TRIALS, PRECISION = 30, 0.01  # which is relative, in the root or in the distance
LONGEST_FIRST = 0.1  # distance that is tried
OVERSHOOT, MOST_GROWTH = 1.005, 3  # of a trial, until one is beyond the limit
INSIDE = (0.1, 0.9)  # the shares of a bracket between which the next trial lies


class Profile:
    """The likelihood around its maximum, along linear combinations of the coefficients.

    `inflation` multiplies the variances and the threshold, to allow for a bias from rounding.
    """

    def __init__(self, likelihood: ArmaLikelihood, top: Maximum, inflation: float = 1.0) -> None:
        self.likelihood, self.top, self.inflation = likelihood, top, inflation
        self.known: dict[float, tuple[Array, Array]] = {}
        self.estimates = likelihood.coefficients(top.point)
        alpha, beta, log_width = top.point[LAW].tolist()
        self.regressors = likelihood.regressors(top.point, likelihood.residuals(top.point))
        self.regressors *= math.exp(-log_width)
        rows = log_density(alpha, beta, np.sinh(GRID))
        mass = np.exp(rows[VALUE]) * np.cosh(GRID) * np.gradient(GRID)
        self.log_densities, self.mass = rows[VALUE][mass > 0], mass[mass > 0]
        information = self.mass @ rows[SCORES][CENTRE][mass > 0] ** 2  # in one value
        # The columns for the coefficients of the inverse information, given the regressors.
        moments = likelihood.moments(self.regressors)
        self.inverse = np.linalg.inv(information * moments)[:, likelihood.coefficient_rows]

    @property
    def covariance(self) -> Array:
        """The coefficients' covariance, if their errors were normal."""
        return self.inflation * self.inverse[self.likelihood.coefficient_rows]

    @np.errstate(all="ignore")
    def intervals(self, level: float) -> tuple[Array, Array]:
        """`coefficient_limits` and `delta_reach`, each computed once for a level."""
        if level not in self.known:
            self.known[level] = self.coefficient_limits(level), self.delta_reach(level)
        return self.known[level]

    def coefficient_limits(self, level: float) -> Array:
        """A row (low, high) for each coefficient."""
        limits = [
            [self.likelihood.coefficients(self.limit(sign * weights, level))[k] for sign in (-1, 1)]
            for k, weights in enumerate(np.eye(self.estimates.size))
        ]
        return np.reshape(limits, (-1, 2))

    def delta_slopes(self) -> Array:
        """How the innovations' δ moves with the coefficients, when the intercept follows them.

        The slopes are large for a series far from zero, since δ is its level times ar(1)/ma(1).
        """
        likelihood, point = self.likelihood, self.top.point
        levels = [likelihood.origin / likelihood.unit, likelihood.level(point)]
        constant, others = self.regressors[0], self.regressors[likelihood.coefficient_rows]
        through_intercept = others @ constant / (constant @ constant)
        slopes = np.repeat(levels, [likelihood.p, likelihood.q]) + through_intercept
        return -slopes / likelihood.polynomials(point)[1].sum()

    @property
    def delta_stderr(self) -> float:
        """The part of δ's standard error that the coefficients cause."""
        slopes = self.delta_slopes()
        return self.likelihood.unit * math.sqrt(slopes @ self.covariance @ slopes)

    def delta_reach(self, level: float) -> Array:
        """How far down and up the uncertainty of the coefficients moves δ."""
        slopes, top = self.delta_slopes(), self.top.point
        ends = [self.limit(sign * slopes, level) for sign in (-1, 1) if slopes.any()]
        shifts = np.array([self.likelihood.delta(end) - self.likelihood.delta(top) for end in ends])
        return np.array([shifts.min(initial=0), shifts.max(initial=0)])

    def threshold(self, weights: Array, level: float) -> float:
        """The likelihood-ratio statistic at the ends of an interval.

        If many residuals share the information it is χ². If one holds it all, the statistic is
        twice that residual's log-density below the mode. Between those it is taken to be linear in
        the sum of the squared shares, as Bartlett's correction is.
        """
        shares = (self.inverse @ weights @ self.regressors) ** 2
        concentration = ((shares / shares.sum()) ** 2).sum()
        order = np.argsort(-self.log_densities)
        drops = self.log_densities[order[0]] - self.log_densities[order]
        alone = 2 * np.interp(level, self.mass[order].cumsum(), drops)
        shared = chdtri(1, 1 - level)
        return self.inflation * float(shared + concentration * (alone - shared))

    def limit(self, weights: Array, level: float) -> Array:
        """The point at the upper limit of `weights` @ coefficients, or at the edge of their range.

        The root of the statistic is nearly linear in the distance, so secants find it quickly.
        """
        weights = weights / np.abs(weights).max()
        goal = math.sqrt(self.threshold(weights, level))
        distance = min(goal * math.sqrt(weights @ self.covariance @ weights), LONGEST_FIRST)
        inner, inner_distance, inner_root = self.top.point, 0.0, 0.0
        outer_distance, outer_root = math.inf, math.inf
        for _ in range(MAX_TRIALS):
            point, reached, root = self.pulled(weights, distance, inner)
            at_the_edge = root < goal and reached < distance / 2
            if abs(root / goal - 1) < PRECISION or at_the_edge:
                break
            if root < goal:
                inner, inner_distance, inner_root = point, distance, root
            else:
                outer_distance, outer_root = distance, root
            if outer_distance == math.inf:
                distance *= min(OVERSHOOT * goal / max(root, 1e-3), MOST_GROWTH)
            elif inner_distance > (1 - PRECISION) * outer_distance:
                break
            else:
                share = np.clip((goal - inner_root) / (outer_root - inner_root), *INSIDE)
                distance = inner_distance + share * (outer_distance - inner_distance)
        return point

    def pulled(self, weights: Array, distance: float, start: Array) -> tuple[Array, float, float]:
        """A point of the profile, its distance, and the root of its likelihood-ratio statistic.

        A stiff spring pulls the combination out by about `distance`. Unlike a constraint, it can
        give way at the edge of the stationary and invertible region.
        """
        likelihood, stiffness = self.likelihood, STIFFNESS / distance**2

        def shortfall(point: Array) -> float:
            return distance - float(weights @ (likelihood.coefficients(point) - self.estimates))

        def expand(point: Array) -> Expansion:
            here, gap = likelihood.expand(point), shortfall(point)
            slope = likelihood.coefficient_slopes(point) @ weights
            spring = stiffness * np.outer(slope, slope)
            return Expansion(
                here.value - stiffness * gap**2 / 2,
                here.gradient + stiffness * gap * slope,
                here.hessian - spring,
                here.score_products + spring,
            )

        point, value, _ = maximise(expand, start, likelihood.region, last_gain=SPRING_GAIN)
        drop = self.top.value - value - stiffness * shortfall(point) ** 2 / 2
        return point, distance - shortfall(point), math.sqrt(2 * max(drop, 0))
