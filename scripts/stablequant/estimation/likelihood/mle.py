"""Maximum likelihood, with any of the parameters held.

Under dependence it maximises the marginal likelihood, which treats the values as independent. The
estimate is still consistent, and the influence series gives it sandwich errors.
"""

import math
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from ...core.arguments import Array, chosen
from ...distribution.parameters import NAMES, checked, s1_shift
from ..interface import Estimator, Mask, Theory
from .log_density import LOWEST_ALPHA
from .log_likelihood import Likelihood
from .newton import newton_target, positive_curvature
from .search import SHORT, search

TOLERANCE = 1e-3  # the most log-likelihood that a converged search may leave
MAY_BE_RUGGED = 0.6  # the α below which an estimate may fall under `search.RUGGED_ALPHA`
NORMAL_95 = 1.96  # standard errors from the middle of a 95% interval to its end


class MaximumLikelihood(Estimator):
    """The S0 parameters at which the likelihood is highest, for 0.2 ≤ α ≤ 2.

    Each series is searched by itself, so its estimate does not depend on the others. At α̂ = 2,
    where β has no effect, a free β̂ is 0.

    Parameters
    ----------
    fixed : mapping, optional
        Values at which to hold any of "alpha", "beta", "gamma" and "delta".
    parameterization : {"S0", "S1"}
        The form whose location a held "delta" is. The estimates are in the S0 form either way.

    Raises
    ------
    ValueError
        If `fixed` has an unknown name, or a value outside its parameter's range.
    """

    title = "Maximum likelihood"
    options = ("fixed", "parameterization")
    lowest_alpha = LOWEST_ALPHA

    def __init__(
        self, fixed: Mapping[str, float] | None = None, parameterization: str = "S0"
    ) -> None:
        chosen("parameterization", parameterization, ("S0", "S1"))
        self.fixed = checked_fixed({} if fixed is None else fixed)
        self.s1 = parameterization == "S1"
        self.can_run_off = "gamma" not in self.fixed

    @classmethod
    def seconds_per_series(cls, n: int, alpha: float) -> float:
        """As measured. A short or very heavy-tailed series is searched from several starts."""
        searching = 30e-3 if n < SHORT or alpha < MAY_BE_RUGGED else 1e-3
        return searching + 1.3e-6 * n

    @np.errstate(all="ignore")
    def estimate(self, x: Array) -> Array:
        """A row (α̂, β̂, γ̂, δ̂) for each row of x.

        It is NaN if the interquartile range is zero or overflows, if no law with the held
        parameters can produce the series, or if ties draw γ below the least floating-point number.
        """
        out = np.full((len(x), 4), np.nan)
        for row, series in zip(out, x, strict=True):
            if len(self.fixed) == 4:
                alpha, beta, gamma, delta = (self.fixed[name] for name in NAMES)
                shift = s1_shift(alpha, beta, gamma) if self.s1 else 0.0
                row[:] = alpha, beta, gamma, delta + shift
                continue
            likelihood = Likelihood(series, self.fixed, self.s1)
            with suppress(OverflowError):  # of 1/γ
                if np.isfinite(likelihood.x).all() and (best := search(likelihood)).value > -np.inf:
                    row[:] = likelihood.params(best.point)
        return out

    @np.errstate(all="ignore")
    def converged(self, x: Array, params: Array) -> Mask:
        """For each row of x, whether one more step from its `params` would gain under 0.001."""
        out = np.asarray(np.isfinite(params).all(axis=1))
        for k in np.flatnonzero(out & (len(self.fixed) < 4)):
            likelihood = Likelihood(x[k], self.fixed, self.s1)
            here = likelihood.expand(point := likelihood.point(params[k]))
            is_possible = here.value > -np.inf
            out[k] = is_possible and newton_target(here, point, likelihood.region)[1] < TOLERANCE
        return out

    @np.errstate(all="ignore")
    def influence(self, x: Array, params: Array) -> Array:
        """The centred scores times the inverse of the observed information, with shape (4, n).

        Using the observed information makes the errors right when the law is only roughly stable.
        A held parameter's row is zero, unless it is an S1 location, from which the S0 one moves.
        At α̂ = 2 a free β's row gives it a variance of 1, the most that it can have.
        """
        if len(self.fixed) == 4:
            return np.zeros((4, x.size))
        likelihood = Likelihood(x, self.fixed, self.s1)
        point = likelihood.point(params)
        slopes = likelihood.slopes(likelihood.scaled_params, point).T
        slopes[2:] /= params[2] / likelihood.unit
        out = slopes @ coordinate_influence(likelihood, point)
        if params[0] == 2 and "beta" not in self.fixed:
            z = (x - params[3]) / params[2] / math.sqrt(2)
            skew = z**3 - 3 * z
            out[1] = (skew - skew.mean()) / skew.std() * math.sqrt(x.size)
        return out

    def asymptotic_covariance(self, theory: Theory, perturbation: float | None) -> Array:
        """For independent data it is the inverse information."""
        return theory.inverse_information()

    def explain(self, flag: str, n: int) -> str:
        return "no law with heavier tails is more likely than the normal one"


def checked_fixed(fixed: object) -> dict[str, float]:
    """The held parameters as floats, in their usual order."""
    if not isinstance(fixed, Mapping):
        raise ValueError(f"fixed must map names to values, such as {{'beta': 0}}, not {fixed!r}")
    for name in fixed:
        chosen("the name of a fixed parameter", name, NAMES)
    alpha = fixed.get("alpha", 2)
    values = checked(alpha, fixed.get("beta", 0), fixed.get("gamma", 1), fixed.get("delta", 0))
    if values.alpha < LOWEST_ALPHA and len(fixed) < 4:
        raise ValueError(f"maximum likelihood needs alpha of at least {LOWEST_ALPHA}, not {alpha}")
    return {name: value for name, value in zip(NAMES, values, strict=True) if name in fixed}


def coordinate_influence(likelihood: Likelihood, point: Array) -> Array:
    """The influence series of the likelihood's own coordinates.

    On a bound it lies between that of an estimate which is held there and that of a loose one,
    for which the products of the scores replace the Hessian. If the score presses on the bound by z
    standard errors, the log-likelihood falls by zt + t²/2 over t of them. The loose one's share is
    what makes a 95% interval end where a likelihood-ratio interval would.
    """
    here, scores = likelihood.expand(point), likelihood.scores(point)
    scores -= scores.mean(axis=1, keepdims=True)
    free, region = likelihood.free & [True, point[0] < 2, True, True], likelihood.region
    inside = free & (point > region.low) & (point < region.high)

    def solved(information: Array, moving: Mask) -> Array:
        out = np.zeros_like(scores)
        out[moving] = np.linalg.inv(information[moving][:, moving]) @ scores[moving]
        return out * likelihood.x.size

    held = solved(positive_curvature(here, inside), inside)
    if (inside == free).all():
        return held
    loose = solved(positive_curvature(here._replace(hessian=-here.score_products), free), free)
    pressure = np.abs(here.gradient) * loose.std(axis=1) / math.sqrt(likelihood.x.size)
    z = pressure[free & ~inside].min()
    return held + (math.hypot(z, NORMAL_95) - z) / NORMAL_95 * (loose - held)
