"""What an analyst should know before trusting a fitted process, in plain words."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arguments import Array
from ..core.spelling import Spelling
from ..inference.cautions import REJECTED
from ..inference.summary import p_equals
from .intervals import Profile
from .likelihood import LARGEST_PARTIAL, ArmaLikelihood
from .portmanteau import Dependence
from .search import search_arma

# A root is not told apart from the unit circle within this many standard errors of it, and within
# this many times 1/n. Both are near the 1% points of Dickey and Fuller's tests.
ROOT_ERRORS, ROOT_STEPS = 3.5, 20
CLOSE_ROOTS = 0.1  # the distance between the inverses of an AR and an MA root; tuned
DIFFERENCE = 1e-7  # the step of a forward difference, near the root of the rounding error
UNIT_AR_ROOT = (
    "The AR part has a root at or near the unit circle, so the series may not be stationary"
)


def process_cautions(
    profile: Profile, dependence: Dependence, differenced: bool, spelling: Spelling
) -> Iterator[str]:
    """Every note that applies. A `differenced` series is not advised to be differenced."""
    if not profile.top.converged:
        yield (
            "The search for the coefficients did not converge, so neither they nor their "
            "intervals can be trusted. Lower orders may help."
        )
    yield from on_unit_roots(profile, differenced, spelling)
    yield from on_cancelling_roots(profile)
    yield from on_dependence(dependence)


def on_unit_roots(profile: Profile, differenced: bool, spelling: Spelling) -> Iterator[str]:
    p = profile.likelihood.p
    if near_unit_circle(profile, slice(0, p), sign=-1):
        advice = "" if differenced else f" {on_differencing(spelling)}"
        yield f"{UNIT_AR_ROOT}. The marginal law and the intervals are then unreliable.{advice}"
    if near_unit_circle(profile, slice(p, None), sign=1):
        yield (
            "The MA part has a root at or near the unit circle, so the intervals are unreliable. "
            "The series may have been differenced once too often, or the orders may be too high."
        )


def on_differencing(spelling: Spelling) -> str:
    """Differences would hide a break, which then shows as just one large value."""
    return (
        "Plot the series: if it steps from one level to another, fit its parts separately. "
        f"If it trends, as prices do, fit its differences{spelling.transform('diff')}."
    )


def near_unit_circle(profile: Profile, part: slice, sign: int) -> bool:
    """Whether a root of 1 + sign Σ c_k z^k is, where c is `part` of the coefficients."""
    likelihood, estimates = profile.likelihood, profile.estimates[part]
    if (np.abs(profile.top.point[likelihood.partials][part]) >= LARGEST_PARTIAL).any():
        return True

    def gap(coefficients: Array) -> float:
        return 1 - np.abs(np.roots([1, *(sign * coefficients)])).max(initial=0)

    slopes = np.array([gap(estimates + step) for step in DIFFERENCE * np.eye(estimates.size)])
    slopes = (slopes - gap(estimates)) / DIFFERENCE
    stderr = math.sqrt(max(slopes @ profile.covariance[part, part] @ slopes, 0))
    return gap(estimates) < min(ROOT_ERRORS * stderr, ROOT_STEPS / likelihood.x.size)


def on_cancelling_roots(profile: Profile) -> Iterator[str]:
    """Roots cancel if, by the BIC, the model is no better than one with a root or a pair fewer.

    They also do if they are close, both outright and beside the coefficients' standard errors.
    """
    likelihood = profile.likelihood
    p, q, n = likelihood.p, likelihood.q, likelihood.x.size
    for fewer in (2, 1):
        if min(p, q) >= fewer:
            smaller = ArmaLikelihood(likelihood.x[fewer:], p - fewer, q - fewer)
            top = search_arma(smaller)
            loglik = smaller.loglik(top.point) - (n - p) * math.log(likelihood.unit)
            if likelihood.loglik(profile.top.point) - loglik < fewer * math.log(n):
                yield (
                    "Roots of the AR and MA parts nearly cancel, so the coefficients are not "
                    f"identified. ARMA({p - fewer}, {q - fewer}) fits about as well: use that."
                )
                return
    ar, ma = (np.roots(polynomial) for polynomial in likelihood.polynomials(profile.top.point))
    stderr = math.sqrt(profile.covariance.diagonal().max(initial=0))
    if (np.abs(ar[:, None] - ma) < min(CLOSE_ROOTS, ROOT_ERRORS * stderr)).any():
        yield (
            "Roots of the AR and MA parts nearly cancel, so each coefficient is much less well "
            "determined than their joint effect."
        )


def on_dependence(dependence: Dependence) -> Iterator[str]:
    """The two tests share the chance REJECTED of a false alarm."""
    level, size = p_equals(dependence.level_pvalue), p_equals(dependence.size_pvalue)
    if dependence.level_pvalue < REJECTED / 2:
        yield (
            f"The residuals are still correlated ({level}), so the model "
            "misses some of the dependence. Try other orders."
        )
    if dependence.size_pvalue < REJECTED / 2:
        yield (
            f"Large residuals come in clusters ({size}). If other orders "
            "do not remove that, it is changing volatility, which no ARMA model describes: the "
            "coefficients' intervals are then too narrow, and simulations will lack the clusters."
        )
