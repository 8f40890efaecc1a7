"""The variance of a series' mean, allowing for long memory (after Müller and Watson, 2016).

The weight on cosine wave j is taken to be normal with the variance σ² (1 + s j^(-2d)): white noise,
plus fractional noise with the memory d. No sample settles d, and the variance of the mean rests on
it. So we average over d and s, weighting each pair by its likelihood, and what doubt remains
becomes the few degrees of freedom of a Student's t.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import digamma, gamma

from ..core.arguments import Array
from .longrun import TINY, Spectra, cosine_weights

# Tuned, for coverage under long memory with less than twice the width on independent data.
WAVES_EXPONENT = 0.75  # n to this power is the number of waves q
MEMORIES = np.array([0.01, 0.13, 0.18, 0.23, 0.28, 0.33, 0.38, 0.43, 0.48])  # values of d
PRIOR = np.array([3, 1, 1, 1, 1, 1, 1, 1, 1])  # their weights; the first stands for short memory
STRENGTHS = np.array([0.1, 0.3, 1, 3, 30])  # values of s/q^d
MOST_WAVES = 20_000  # which bounds the cost in a long series


def long_memory_variances(rows: Array) -> tuple[Array, Array]:
    """The variance of each row's mean, and its degrees of freedom."""
    n = rows.shape[1]
    count = min(round(n**WAVES_EXPONENT), MOST_WAVES)
    power = cosine_weights(rows, count) ** 2
    spectra, of_the_mean = models(count)
    white = count * np.log(np.maximum(power.mean(axis=1, keepdims=True), TINY))
    weights = model_weights(spectra.deviance(power) - white)

    log_variance = np.log(spectra.noise(power) * of_the_mean / n)
    mean = np.vecdot(weights, log_variance)
    spread = np.vecdot(weights, (log_variance - mean[:, None]) ** 2) + 2 / count  # last: of σ̂²
    # Student's t has an unknown variance v ν/χ²_ν. Match the mean and the spread of its logarithm,
    # which are log v + log(ν/2) - digamma(ν/2), and about 2/ν + 2/ν².
    freedom = (1 + np.sqrt(1 + 2 * spread)) / spread
    return np.exp(mean + digamma(freedom / 2)) / (freedom / 2), freedom


def model_weights(deviance: Array) -> Array:
    """The probability of each model for each row, from its deviance less that of white noise.

    The rows are influence series of one series, and its memory may show in only one of them. So
    they share the weights of d, which the clearest row dominates. Each row has its own s.
    """
    by_memory = -deviance.reshape(len(deviance), MEMORIES.size, STRENGTHS.size) / 2
    of_memory = PRIOR * np.exp(by_memory - by_memory.max()).sum(axis=(0, 2))
    of_strength = np.exp(by_memory - by_memory.max(axis=2, keepdims=True))
    of_strength /= of_strength.sum(axis=2, keepdims=True)
    return (of_strength * of_memory[:, None] / of_memory.sum()).reshape(deviance.shape)


@lru_cache(maxsize=4)
def models(count: int) -> tuple[Spectra, Array]:
    """For each d and then s, the spectrum on `count` waves and n var(mean), both over σ²."""
    d = np.repeat(MEMORIES, STRENGTHS.size)
    s = np.tile(STRENGTHS, MEMORIES.size) * count**d
    spectra = Spectra(1 + s[:, None] * np.arange(1.0, count + 1) ** (-2 * d[:, None]))
    return spectra, 1 + s * math.pi ** (2 * d) * gamma(1 - 2 * d) * np.sinc(d) / (1 + 2 * d)
