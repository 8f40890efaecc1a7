"""E f(X) between two limits, at any scale, and infinite or NaN where it diverges.

The range is cut wherever f or the density may be singular: at the limits, at 0 and at the law's
locations. Each piece is integrated outwards from its cuts, in s = log(distance from the cut). In s,
scales are only shifts, and both a power tail and a singularity are exponentials. So what lies
beyond the last node is a geometric series, whose ratio also tells whether the integral exists.
"""

import math
import warnings
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import IntegrationWarning
from scipy.special import entr

from ..core.arguments import Array
from ..distribution.stable import Stable
from .quadrature import TOLERANCE, Integral, integrate

PROMISED = 1e-6  # the error, relative to E|f(X)|, above which we warn
USELESS = 1e-2  # and that above which the result is NaN
S1_BELOW = 0.8  # the α below which the density changes fastest at the S1 location

# These were tuned against closed forms, for α from 0.1 to 2 and scales from 1e-280 to 1e280.
PANEL = 4.0  # the width in s of the first panels
FAR = 90.0  # rays reach a probability of exp(-FAR), where tails are powers to rounding
NEAR = 100.0  # they start exp(-NEAR) scales from their cut, well inside the narrowest peak
LOG_HUGE = 690.0  # the log of 1e300, which leaves room before floats overflow
FAINTEST = 460.0  # rays end by a probability of exp(-FAINTEST), so that nothing underflows
PROBES = 2.0 ** np.array([8, 14, 20])  # floats from a cut, at which f is tried for a power law
STEADY = 0.02  # the share by which its exponent may change between them
IMPROBABLE = 1e-20  # the weight below which f may overflow, if the integrand is dying away there
LEAST_DECAY = 1e-9  # an integrand that falls more slowly in s cannot be told from a level one
UNSTEADY = 0.05  # the relative error of a series, above which it may be no geometric one at all
# Where two rays meet in a piece. It is irrational, so that no node lands on a round number.
MEETING = (math.sqrt(5) - 1) / 2

# The entropy's grid in log |x|. It runs from well inside the narrowest peak, which is e^-30 wide,
# to a tail probability of exp(-TAIL). Halving the step changes the entropy by under 1e-12.
STEP, NEAREST, TAIL = 0.02, -60, 35


class Integrand:
    """f and the law of X = anchor + scale · Z. Z is measured from where its density is sharpest."""

    def __init__(self, function: Callable[[Any], Any], law: Stable) -> None:
        self.function, self.scale, self.log_unit = function, law.gamma, 0.0
        self.failures: list[float] = []  # probable points at which f is not finite
        if law.alpha < S1_BELOW:
            self.anchor, self.standard = law.to_s1().delta, Stable.from_s1(law.alpha, law.beta)
        else:
            self.anchor, self.standard = law.delta, Stable(law.alpha, law.beta)

    def log_weights(self, cut: float, offsets: Array) -> Array:
        """The log of the density of s, which is precise even where cut + offset is rounded."""
        z = (cut - self.anchor) / self.scale + offsets / self.scale
        return self.standard.logpdf(z) + np.log(np.abs(offsets)) - math.log(self.scale)

    def weights(self, cut: float, offsets: Array) -> Array:
        """That density in a unit near its peak, so that a far light tail does not underflow."""
        return np.exp(self.log_weights(cut, offsets) - self.log_unit)

    def values(self, x: Array) -> Array:
        """f at one point after another, since it need not take arrays."""
        out = np.empty(x.size)
        for k, point in enumerate(x):
            try:
                out[k : k + 1] = self.function(point)  # a number, or an array of one
            except (OverflowError, ZeroDivisionError):
                out[k] = np.nan
        return out


class Ray:
    """The points cut + sign · exp(s), up to the distance `length`, which may be infinite."""

    def __init__(self, integrand: Integrand, cut: float, sign: int, length: float) -> None:
        self.integrand, self.cut, self.sign, self.length = integrand, cut, sign, length
        self.is_endless = math.isinf(length)
        self.power, self.power_error = self.power_at_cut()
        self.seen: list[Array] = []  # rows: s, the integrand, and whether f was lost there
        last = self.farthest() if self.is_endless else math.log(length)
        # Rays start inside both the law's scale and 1, which f may take for its own.
        first = min(max(min(math.log(integrand.scale), 0) - NEAR, -LOG_HUGE), last - PANEL)
        self.edges = np.linspace(first, last, max(math.ceil((last - first) / PANEL), 2) + 1)

    def power_at_cut(self) -> tuple[float, float]:
        """The q with which f goes as distance^q beside the cut, and its error. Otherwise zeros.

        Floats are too coarse to follow a singularity anywhere but at 0, so q stands in for f there.
        """
        offsets = math.ulp(self.cut) * PROBES
        if self.cut == 0 or offsets[-1] > self.length:
            return 0, 0
        if not self.integrand.log_weights(self.cut, self.sign * offsets)[0] > -LOG_HUGE:
            return 0, 0
        values = self.integrand.values(self.cut + self.sign * offsets)
        nearer, farther = np.log(values[1:] / values[:-1]) / np.diff(np.log(PROBES))
        error = abs(nearer - farther)
        return (nearer, error) if error < abs(nearer) * STEADY else (0, 0)

    def farthest(self) -> float:
        """The last s of an endless ray."""
        scale, alpha = self.integrand.scale, self.integrand.standard.alpha
        spread = math.log(max(scale, abs(self.cut - self.integrand.anchor)))
        wanted = min(max(spread, 0) + FAR / alpha, spread + FAINTEST / alpha)
        return min(wanted, LOG_HUGE + min(math.log(scale), 0))

    def evaluate(self, s: Array) -> tuple[Array, Array]:
        """The integrand and the weight."""
        distances = np.exp(s)
        weights = self.integrand.weights(self.cut, self.sign * distances)
        least = math.ulp(self.cut) * PROBES[0] if self.power else 0
        x = self.cut + self.sign * np.maximum(distances, least)
        x[x == self.cut] = math.nextafter(self.cut, self.sign * math.inf)
        terms, needed = np.zeros(x.size), weights > 0
        terms[needed] = self.integrand.values(x[needed]) * weights[needed]
        terms *= (distances / np.abs(x - self.cut)) ** self.power
        is_lost = ~np.isfinite(terms) & (weights < IMPROBABLE)
        if (failed := x[~np.isfinite(terms) & ~is_lost]).size:
            self.integrand.failures.append(failed[np.abs(failed).argmin()])
        self.seen.append(np.array([s, terms, is_lost]))
        return np.where(is_lost, 0, terms), weights

    def parts(self) -> list[Integral]:
        """The integral along the ray, and what lies beyond each open end, in its weights' unit."""
        body, unresolved = integrate(self.evaluate, self.edges)
        value = body.value + self.overflow(body.size)
        for s in unresolved:
            if self.diverges_at(s):
                value = math.nan
        parts = [body._replace(value=value)]
        parts.append(self.remainder(self.edges[0], PANEL, body.size, self.power_error))
        if self.is_endless:
            parts.append(self.remainder(self.edges[-1], -PANEL, body.size))
        return parts

    def remainder(self, end: float, inwards: float, size: float, doubt: float = 0) -> Integral:
        """The integral beyond an end, from the integrand there and at two steps further in.

        `doubt` is any known error in the rate at which the integrand decays.
        """
        terms, weights = self.evaluate(end + inwards * np.array([0, 0.5, 1]))
        if terms[0] == 0:
            return Integral(0, 0, 0, 0)
        step = abs(inwards) / 2
        decay, decay_before = np.log(terms[1:] / terms[:-1]) / step
        change = abs(decay - decay_before)
        is_negligible = np.abs(terms).max() < TOLERANCE**2 * size
        is_level = decay < LEAST_DECAY + doubt and decay_before < LEAST_DECAY + doubt
        if is_level and (change < LEAST_DECAY or not is_negligible):
            return Integral(terms[0] * math.inf, math.inf, 0, 0)
        if is_negligible:
            return Integral(0, 0, 0, 0)
        value = terms[0] / decay if decay > 0 else math.nan
        # The series would be off by this share if the decay kept changing as it does at the end.
        drift = (change / step / decay + doubt) / decay
        if drift > UNSTEADY and abs(value) > PROMISED * size:
            value = math.nan  # as for 1 / (x log x), whose integral looks like a finite one
        weight = weights[0] * step / np.log(weights[1] / weights[0])
        return Integral(value, abs(value), abs(value) * drift, weight)

    def overflow(self, size: float) -> float:
        """0, unless f overflows while the integrand still counts. Then it is what f gave."""
        seen = np.hstack(self.seen)
        _, terms, is_lost = seen[:, seen[0].argsort()]
        for k in np.flatnonzero(np.diff(is_lost)):
            lost, kept = (k, k + 1) if is_lost[k] else (k + 1, k)
            if abs(terms[kept]) > TOLERANCE * size:
                return float(terms[lost])
        return 0.0

    def diverges_at(self, s: float) -> bool:
        """Whether the integrand is about as steep as 1/distance, on either side of a point."""
        distances = np.array([1e-9, 1e-6])
        for side in (1, -1):
            nearer, farther = np.abs(self.evaluate(s + side * distances)[0]) * distances
            if nearer > farther / 2 > 0:
                return True
        return False


@np.errstate(all="ignore")
def expectation(
    function: Callable[[Any], Any],
    law: Stable,
    low: float,
    high: float,
    conditional: bool,
    cuts: Iterable[float],
) -> float:
    """The integral of f times the density from `low` to `high`, for a real function f.

    If `conditional`, it is divided by the probability between them. `cuts` are any other places
    where f may be singular.
    """
    integrand = Integrand(function, law)
    low, high = max(low, law.support()[0]), min(high, law.support()[1])
    if low >= high:
        return math.nan if conditional else 0.0
    inside = {cut for cut in (0.0, integrand.anchor, *cuts) if low < cut < high}
    rays = []
    for left, right in pairwise([low, *sorted(inside), high]):
        if math.isfinite(left):
            rays.append(Ray(integrand, left, 1, (right - left) * MEETING))
        if math.isfinite(right):
            rays.append(Ray(integrand, right, -1, (right - left) * (1 - MEETING)))
    integrand.log_unit = max(
        integrand.log_weights(ray.cut, ray.sign * np.exp(ray.edges)).max() for ray in rays
    )
    value, size, error, weight = np.sum([part for ray in rays for part in ray.parts()], axis=0)
    if integrand.failures:
        message = f"func is not finite at {min(integrand.failures, key=abs):.6g}"
        warnings.warn(message, IntegrationWarning, stacklevel=4)
    elif math.isfinite(value) and not error <= PROMISED * size:
        message = (
            f"the expectation is uncertain by about {error / size:.0e} of E|func(X)|. It may not "
            "exist, or func may oscillate, or have singularities that should be given as `points`"
        )
        warnings.warn(message, IntegrationWarning, stacklevel=4)
        value = value if error <= USELESS * size else math.nan
    if not math.isfinite(value):
        return value
    return value / weight if conditional else value * np.exp(integrand.log_unit)


def entropy(alpha: float, beta: float) -> float:
    """E(-log density), by the trapezoid rule in log |x|. 0 is where the density changes fastest."""
    law = Stable.from_s1(alpha, beta) if alpha < S1_BELOW else Stable(alpha, beta)
    distance = np.exp(np.arange(NEAREST, TAIL / alpha, STEP))
    density = law.pdf(np.outer([-1, 1], distance))
    return STEP * float((entr(density) * distance).sum())
