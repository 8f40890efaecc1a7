"""Intervals that allow for long memory."""

import numpy as np
import pytest
from scipy.fft import dct
from scipy.linalg import toeplitz

import stablequant as sq
from example_processes import linear, shipped
from stablequant.inference import long_memory

LEVEL, SCALE = shipped("long_memory", d=0.3), shipped("long_memory", d=0.4, of="scale")


def limits(kind, n, count, method="mcculloch", cov="long-memory"):
    series, law = kind(n, count, np.random.default_rng(1))
    low, high = np.array([sq.fit(x, method, cov).conf_int() for x in series]).T
    return low.T, np.array(law.params), high.T


def test_the_variance_of_the_mean_against_the_exact_one_of_fractional_noise():
    n, count, k = 1000, 30, 5 * long_memory.STRENGTHS.size  # the first model with the sixth d
    d, lags = long_memory.MEMORIES[5], np.arange(1, n)
    covariance = toeplitz(np.cumprod(np.r_[1, (lags - 1 + d) / (lags - d)]))
    waves = dct(dct(covariance, norm="ortho").T, norm="ortho").diagonal()  # the first: n var(mean)
    spectra, of_the_mean = long_memory.models(count)
    expected = (of_the_mean[k] - 1) / (1 / spectra.precisions[-1, k] - 1)
    assert waves[0] / waves[count] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("kind", "n", "method", "least"),
    [
        (LEVEL, 720, "mcculloch", 0.93),
        (SCALE, 720, "mcculloch", 0.88),
        (LEVEL, 5000, "mcculloch", 0.93),
        (SCALE, 5000, "efficient", 0.93),  # α needs the memory that only γ shows
    ],
)
def test_they_cover_under_long_memory(kind, n, method, least):
    low, truth, high = limits(kind, n, 200, method)
    covered = ((low <= truth) & (truth <= high)).mean(axis=0)
    assert (covered > least - 3 * np.sqrt(least * (1 - least) / 200)).all()


@pytest.mark.parametrize("n", [720, 5000])
def test_on_independent_data_they_are_under_twice_as_wide(n):
    low, _, high = limits(linear(1.55, 0.25), n, 100)
    default_low, _, default_high = limits(linear(1.55, 0.25), n, 100, cov="hac")
    assert (np.median(high - low, axis=0) < 2 * np.median(default_high - default_low, axis=0)).all()


def test_their_errors_are_never_below_the_defaults():
    for x in shipped("seasons", lag=52)(5000, 20, np.random.default_rng(0))[0]:
        default = sq.fit(x, "efficient").stderr
        assert (sq.fit(x, "efficient", "long-memory").stderr >= default * (1 - 1e-12)).all()
