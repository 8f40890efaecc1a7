"""What an analyst should know before trusting a fit, in plain words."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arguments import Array
from ..core.spelling import Spelling
from ..distribution.stable import Stable
from ..estimation.estimate import on_clipping
from ..estimation.interface import Estimator, Mask
from .drift import FEWEST_CYCLES, SEASON_SEARCH, drift
from .goodness import SHORTEST, GoodnessOfFit
from .longrun import autocorrelations
from .rounding import Rounding
from .summary import LEVEL, p_equals
from .ties import commonest
from .uncertainty import Uncertainty

# Each threshold is a judgement of what is worth an analyst's attention.
SHORT = 200  # values
RULED_OUT = 1e-4  # the chance, under the fitted law, of a sample with so extreme a value
REJECTED = 0.01  # the p-value below which the test of fit is flagged
SELDOM_CROSSES = 0.05  # the share of steps that cross the median, in a series such as prices
CLEAR_CENTRE = 3  # standard errors of evidence that the centre wanders
CLEAR_ECHO = 5  # standard errors of an autocorrelation
TAIL_COUNT = 20  # the values that the law expects in a tail that is examined
TAIL_SHARES = (0.001, 0.05)  # the least and the most of the law that such a tail may be
TAIL_RATIOS = (0.55, 1.8)  # counts over expected counts, between which a tail passes
PEAKED = 0.135  # the share of the values in a tenth of the law that makes a peak


def on_the_estimate(
    x: Array, estimator: Estimator, errors: Uncertainty, mle: str | None
) -> Iterator[str]:
    """`mle` is how the reader asks for maximum likelihood, or None if that would not help."""
    if not estimator.converged(x[None], errors.params[None])[0]:
        yield (
            "The search for the estimate did not converge, so neither it nor its standard errors "
            "can be trusted."
        )
    yield from on_boundaries(estimator, errors, x.size, mle)
    yield from on_length(estimator, errors, x.size)


def on_the_law(x: Array, law: Stable, gof: GoodnessOfFit) -> Iterator[str]:
    ordered = np.sort(x)
    yield from on_extremes(ordered, law)
    if gof.pvalue < REJECTED:
        yield misfit(ordered, law, gof.pvalue)


def on_boundaries(
    estimator: Estimator, errors: Uncertainty, n: int, mle: str | None
) -> Iterator[str]:
    alpha, beta = errors.params[:2]
    flags = estimator.flags(errors.params[None], n)
    if flags["gaussian"]:
        unidentified = ", where beta is not identified" if errors.beta_is_unidentified else ""
        yield f"alpha is at its upper bound of 2{unidentified}: {estimator.explain('gaussian', n)}."
    elif errors.beta_is_unidentified:
        yield "alpha is fixed at 2, where beta is not identified."
    elif errors.stderr[1] >= 1:
        yield "beta is hardly identified: its standard error is at the limit of 1."
    if flags["beta_edge"]:
        yield (
            f"beta is at its bound of {beta:+.0f}: the data are at least as skewed as a stable "
            f"law can be{', so its interval is one-sided' if errors.stderr[1] < 1 else ''}."
        )
    if errors.below_range:
        yield (
            f"alpha is below the supported range: it is held at {alpha:g} and may be much lower, "
            "so the other estimates are unreliable too."
        )
    elif alpha < estimator.rough_below and not errors.held[0]:
        advice = f" With {mle} they hold." if mle else ""
        yield (
            f"alpha is below {estimator.rough_below}, outside the supported range of this method's "
            f"standard errors, so they are rough.{advice}"
        )


def on_length(estimator: Estimator, errors: Uncertainty, n: int) -> Iterator[str]:
    if n < SHORT:
        test = "it is too short for the test of fit" if n < SHORTEST else "the test of fit is weak"
        yield (
            f"The series is short ({n} values, under {SHORT}): the standard errors are rough, the "
            f"intervals may cover less often than stated, and {test}."
        )
    if estimator.flags(errors.params[None], n)["fewer_levels"]:
        yield (
            "The series is too short for the outer quantile levels, so fewer were used: "
            f"{estimator.explain('fewer_levels', n)}."
        )


def on_dependence(
    x: Array, evidence: Array, cov: str | None, differenced: bool, spelling: Spelling
) -> Iterator[str]:
    """`evidence` is from `drift.wandering`. `cov` is None where the reader cannot choose it."""
    above = x > np.median(x)
    if lag := distant_echo(above):
        yield (
            f"Values {lag} steps apart are correlated, and the series is only {x.size / lag:.0f} "
            "times that long, so the intervals may be too narrow."
        )
    if drift(evidence).pvalue < LEVEL:
        seldom_crosses = (above[1:] != above[:-1]).mean() < SELDOM_CROSSES
        yield drift_note(evidence, cov, spelling, like_prices=seldom_crosses and not differenced)


def drift_note(evidence: Array, cov: str | None, spelling: Spelling, like_prices: bool) -> str:
    """A wandering centre can pass for a wandering scale, so a clear one is named first."""
    is_centre = evidence[0] >= min(evidence[1], CLEAR_CENTRE)
    clearer, other = ("centre", "scale") if is_centre else ("scale", "centre")
    perhaps = f", and perhaps the {other}," if drift(evidence.min()).pvalue < LEVEL else ""
    volatility = "clustered volatility, " if perhaps or not is_centre else ""
    finding = (
        f"The {clearer}{perhaps} wanders over long stretches. That may be {volatility}a break, a "
        "trend or long memory; the test cannot tell which."
    )
    if like_prices:
        return (
            f"{finding} The intervals may be far too narrow. Plot the series: if it steps from one "
            "level to another, fit its parts separately. If it trends, as prices do, "
            f"fit its differences{spelling.transform('diff')} or "
            f"log-returns{spelling.transform('log-returns')}."
        )
    if cov == "long-memory":
        return (
            f"{finding} These intervals allow for long memory only. Plot the series, and if it has "
            "changed for good, fit its parts separately."
        )
    note = (
        f"{finding} The intervals may be too narrow. Plot the series: if it has changed for good, "
        "fit its parts separately."
    )
    if cov is None:
        return note
    return (
        f"{note} Otherwise fit its law with {spelling.option('cov', 'long-memory')}, whose "
        "intervals are safer, but can be very wide even with many thousands of values."
    )


def distant_echo(above: Mask) -> int:
    """The lag of a clear season that the series holds too few cycles of, or else 0.

    So few cycles leave no trace in the slowest waves, which set the errors and the test of drift.
    """
    step = 1 + above.size // SEASON_SEARCH
    thinned = above[::step] - above[::step].mean()
    rho = autocorrelations(thinned, thinned.size // 2)
    near, far = np.split(rho, [thinned.size // FEWEST_CYCLES])
    noise = math.sqrt(max(2 * float(near @ near) - 1, 1) / thinned.size)  # Bartlett's formula
    return step * (near.size + int(far.argmax())) if far.max() > CLEAR_ECHO * noise else 0


def on_rounding(rounding: Rounding | None, too_coarse: bool) -> Iterator[str]:
    if rounding is None or not rounding.matters:
        return
    finding = f"The values are rounded to a step of {rounding.step:.6g}"
    if too_coarse:
        yield (
            f"{finding}, which is too coarse for this fit. The estimates may be biased and the "
            "intervals may miss, and whether the law is stable cannot be tested."
        )
    elif rounding.gain is None:
        yield f"{finding}. The fit allows for that, by spreading the values within their steps."
    else:
        yield f"{finding}. The standard errors, intervals and tests allow for that."


def on_heaps(
    x: Array, rounding: Rounding | None, law: Stable, method: str, spelling: Spelling
) -> Iterator[str]:
    """The notes on clipping, and on ties, that rounding does not explain."""
    if rounding:
        if rounding.explains_ties(law):
            return
        x = rounding.spread
    yield from on_clipping(x, method, spelling)
    if (ties := commonest(x)).is_heap:
        yield (
            f"{ties.tied / x.size:.0%} of the values are tied at {ties.value:.15g}. "
            "A stable law has no ties, so the estimates may be biased."
        )


def on_extremes(ordered: Array, law: Stable) -> Iterator[str]:
    """Name an extreme value that the fitted law all but rules out."""
    unit, size = "times gamma", law.gamma
    if law.alpha == 2:
        unit, size = "standard deviations", law.gamma * math.sqrt(2)
    for end, value, tail in (("lowest", ordered[0], law.cdf), ("highest", ordered[-1], law.sf)):
        if ordered.size * tail(value) < RULED_OUT:
            is_possible = law.support()[0] < value < law.support()[1]
            verb = "all but rules out" if is_possible else "rules out"
            yield (
                f"The {end} value lies {abs(float(value) - law.delta) / size:.3g} {unit} from the "
                f"centre, which the fitted law {verb}. That tail is "
                "heavier than fitted, so do not use the fit for its risks."
            )


def misfit(ordered: Array, law: Stable, pvalue: float) -> str:
    """Where the law misses, and what follows for its use."""
    tails, centre = list(tail_misses(ordered, law)), list(centre_misses(ordered, law))
    where = "; ".join(centre + tails) or "the shape differs between the centre and the tails"
    use = "tail probabilities or extreme quantiles"
    if centre or not tails:
        use = "tail probabilities, quantiles or densities"
    return f"A stable law does not fit ({p_equals(pvalue)}): {where}. Do not use the fit for {use}."


def tail_misses(ordered: Array, law: Stable) -> Iterator[str]:
    """Count the values beyond the quantiles where the law expects some twenty."""
    n = ordered.size
    share = np.clip(TAIL_COUNT / n, *TAIL_SHARES)
    lower, upper = ordered.searchsorted(law.ppf([share, 1 - share]))
    for side, count in (("left", lower), ("right", n - upper)):
        if not TAIL_RATIOS[0] < count / (n * share) < TAIL_RATIOS[1]:
            yield (
                f"the {side} tail is {'lighter' if count < n * share else 'heavier'} than fitted "
                f"(the law's outer {100 * share:.2g}% holds {count} values, not {n * share:.0f})"
            )


def centre_misses(ordered: Array, law: Stable) -> Iterator[str]:
    """Count the values in each inner tenth of the law, and look for a valley or a peak."""
    shares = np.diff(ordered.searchsorted(law.ppf(np.arange(1, 10) / 10))) / ordered.size
    rim = np.minimum(np.maximum.accumulate(shares), np.maximum.accumulate(shares[::-1])[::-1])
    if (shares < rim / 2).any():
        yield "the data have two modes or more, and a stable law has one"
    elif (peak := shares[2:6].max()) > PEAKED:
        yield f"the centre is more peaked than fitted (one tenth of the law holds {peak:.0%})"
