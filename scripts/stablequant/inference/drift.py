"""Do the centre or the scale of a series wander more slowly than its errors allow for?

The ranks follow the centre, and their squared distances from the middle follow the scale. A break,
a trend and long memory all make the weights of those series grow towards the slowest cosine wave.
The test is the likelihood ratio of d = 0 against d > 0, where the weight on wave j has the variance
σ² j^(-2d), once the effect of the correlation at lag 1 is taken out. Dependence that the errors do
allow for also raises the slow weights, but they then level off. So the evidence is cut down
wherever such a spectrum fits the weights better.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ..core.arguments import Array
from ..core.public import public
from .longrun import TINY, Spectra, autocorrelations, cosine_weights, ladder
from .summary import LEVEL, p_equals

SHORTEST = 20  # values, as for a fit
RANKS = 32  # the values are ranked in this many groups, so that tied values have one rank
MOST_WAVES = 4000  # which bounds the cost in a long series
MEMORIES = np.linspace(0, 1, 21)  # values of d, from independence to a random walk
# The rest were tuned on ARMA, seasonal, GARCH and long-memory series of 200 to 5,000 values.
WAVES = 2  # times the most that the standard errors use
NOISY_MEMORIES = (0.3, 0.5, 0.7, 1)  # values of d for a wandering part beside white noise
NOISY_HEIGHTS = (3, 10, 30, 100, 300)  # that part's variance on the first wave, over the noise's
CORNERS = 1.5 ** np.arange(1, 11)  # times the fewest waves that the standard errors use
HEIGHTS = 2.0 ** np.arange(-1, 8)  # of a spectrum that levels off, over the noise's
# Such a spectrum's deviance is raised by this many times log n, and by at least the second number.
# Less would find long memory too seldom, and more would flag clustered volatility more often.
HANDICAP, LEAST_HANDICAP = 2 / 3, 4
PREWHITENED_CORNER = 4  # times the fewest waves: the lowest corner that prewhitening removes
CLEAR_SEASON = 4  # standard errors of an autocorrelation
FEWEST_CYCLES = 15  # of a season that the standard errors allow for
SEASON_SEARCH = 2**16  # values in which a season is looked for


@public
class Drift(NamedTuple):
    """A test of whether the centre or the scale wanders more slowly than the errors allow for.

    A break, a trend and long memory all count, and the test cannot tell them apart.

    Examples
    --------
    >>> import stablequant as sq
    >>> x = sq.Stable(1.5).rvs(2000, rng=0)
    >>> x[1200:] *= 1.5
    >>> sq.fit(x).drift.pvalue < 0.001
    True
    """

    statistic: float  # the root of a log-likelihood ratio: the larger of the centre's and scale's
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
        >>> sq.Drift(statistic=1.0, pvalue=0.3).describe()
        'p = 0.3, so the centre and the scale look steady at the 5% level'
        """
        if math.isnan(self.pvalue):
            return f"not tested, since that needs {SHORTEST} values"
        finding = "and the scale look steady" if self.pvalue >= LEVEL else "or the scale wanders"
        return f"{p_equals(self.pvalue)}, so the centre {finding} at the {LEVEL:.0%} level"


def drift(evidence: Array) -> Drift:
    """The test, from `wandering`. Without drift its two numbers are about max(N(0, 1), 0)."""
    statistic = float(evidence.max())
    tail = float(ndtr(-statistic))
    return Drift(statistic, 1.0 if statistic == 0 else 2 * tail - tail**2)


def wandering(x: Array) -> Array:
    """The evidence that the centre wanders, and that the scale does, in standard errors."""
    if (n := x.size) < SHORTEST:
        return np.full(2, np.nan)
    cuts = np.sort(x)[np.arange(1, RANKS) * n // RANKS]
    ranks = cuts.searchsorted(x).astype(float)
    ranks -= ranks.mean()
    count = min(WAVES * ladder(n)[-1], MOST_WAVES)
    rows = np.array([ranks, ranks**2 - ranks @ ranks / n])
    power = cosine_weights(rows, count) ** 2

    pure = rising_spectra(count).deviance(prewhitened(power, rows))[:, : MEMORIES.size]
    against_white = pure[:, 0] - pure.min(axis=1)

    rising = rising_spectra(count).deviance(power).min(axis=1)
    levelling = levelling_spectra(n, count, season(ranks)).deviance(power).min(axis=1)
    against_levelling = levelling - rising + max(HANDICAP * math.log(n), LEAST_HANDICAP)
    return np.sqrt(np.minimum(against_white, against_levelling).clip(0))


def prewhitened(power: Array, rows: Array) -> Array:
    """The squared weights of centred rows, over the spectrum of the AR(1) that fits each row."""
    n = rows.shape[1]
    rho = np.vecdot(rows[:, 1:], rows[:, :-1]) / np.maximum(np.vecdot(rows, rows), TINY)
    most = math.exp(-math.pi * PREWHITENED_CORNER * ladder(n)[0] / n)
    rho = rho.clip(0, most)[:, None]
    return power * (1 + rho**2 - 2 * rho * np.cos(math.pi / n * np.arange(1, power.shape[1] + 1)))


@lru_cache(maxsize=8)
def rising_spectra(count: int) -> Spectra:
    """The spectra j^(-2d), starting with white noise, and then some added to white noise."""
    j = np.arange(1.0, count + 1)
    noisy = [1 + height * j ** (-2 * d) for d in NOISY_MEMORIES for height in NOISY_HEIGHTS]
    return Spectra(np.vstack([j ** (-2 * MEMORIES[:, None]), noisy]))


@lru_cache(maxsize=8)
def levelling_spectra(n: int, count: int, season: int) -> Spectra:
    """Spectra of white noise plus an autoregression, at lag 1 or at the lag of the season.

    Each is level on the waves before its corner, where the autoregression's part has halved.
    """
    j, corners = np.arange(1, count + 1), ladder(n)[0] * CORNERS[:, None]
    shapes = []
    for lag in sorted({1, season}):
        angle = math.pi * lag / (2 * n)
        shapes.append(1 / (1 + (np.sin(angle * j) / (angle * corners)) ** 2))
    return Spectra(np.vstack([1 + height * shape for shape in shapes for height in HEIGHTS]))


def season(ranks: Array) -> int:
    """The lag beyond 1 with the largest autocorrelation, if that is clear, and otherwise 1."""
    ranks = ranks[:SEASON_SEARCH]
    rho = autocorrelations(ranks, ranks.size // FEWEST_CYCLES)[2:]
    is_clear = rho.max(initial=0) > CLEAR_SEASON / math.sqrt(ranks.size)
    return 2 + int(rho.argmax()) if is_clear else 1
