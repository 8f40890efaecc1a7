"""Far quantiles, and the mean, median, mode and support."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special, stats

from hard_regions import ALPHAS, BETAS
from stablequant import Stable

SMALL = np.geomspace(1e-100, 0.5, 21)


def test_far_quantiles_against_closed_forms():
    p = np.geomspace(1e-300, 0.4, 31)
    assert_allclose(Stable(2).isf(p), stats.norm(0, 2**0.5).isf(p), rtol=1e-10)
    assert_allclose(Stable(1).isf(p), 1 / np.tan(np.pi * p), rtol=1e-10)
    assert_allclose(Stable.from_s1(0.5, -1).isf(p), -0.5 / special.erfcinv(p) ** 2, rtol=1e-10)
    assert_allclose(Stable.from_s1(0.5, 1).isf(SMALL), 0.5 / special.erfinv(SMALL) ** 2, rtol=1e-9)


@given(ALPHAS, BETAS)
def test_isf_inverts_sf(alpha, beta):
    law = Stable.from_s1(alpha, beta, 2) if alpha < 0.5 else Stable(alpha, beta, 2, 1)
    x = law.isf(SMALL)
    overflows = law.sf(1.7e308) > SMALL
    assert (x[overflows] == np.inf).all()
    assert_allclose(law.sf(x[~overflows]), SMALL[~overflows], rtol=1e-8)


@pytest.mark.parametrize(("alpha", "beta"), [(1.5, 0.5), (1.8, -1), (2, 1)])
def test_the_mean_is_the_integral_of_x_times_the_density(alpha, beta):
    law, y = Stable(alpha, beta, 2, 1), np.arange(-60, 60, 0.05)
    integral = 0.05 * (np.sinh(y) * law.pdf(np.sinh(y)) * np.cosh(y)).sum()
    assert law.mean() == pytest.approx(integral, rel=1e-8)


def test_means_that_are_not_finite():
    means = [Stable(alpha, beta).mean() for alpha in (0.5, 1) for beta in (-1, 0, 0.9, 1)]
    np.testing.assert_array_equal(means, [-np.inf, np.nan, np.nan, np.inf] * 2)


def test_levy():
    law = Stable.from_s1(0.5, 1, 3, 1)
    assert law.median() == pytest.approx(stats.levy(1, 3).median(), rel=1e-11)
    assert law.mode() == pytest.approx(2, rel=1e-10)
    assert Stable.from_s1(0.5, -1, 3, 1).support() == (-np.inf, 1)


@pytest.mark.parametrize("law", [Stable(0.1, 0, 2, 3), Stable(1, 0, 2, 3), Stable(2, 1, 2, 3)])
def test_a_symmetric_law_is_centred_on_delta(law):
    assert law.median() == law.mode() == 3
    assert law.support() == (-np.inf, np.inf)


@pytest.mark.parametrize(("alpha", "beta"), [(0.8, -0.3), (1.001, 1), (1.6, 0.7)])
def test_the_characteristic_function_gives_the_density_no_slope_at_the_mode(alpha, beta):
    x, b = Stable(alpha, beta).mode(), beta * mp.tan(mp.pi * alpha / 2)

    def wave(t):
        return t * mp.exp(-(t**alpha)) * mp.sin(b * (t**alpha - t) - x * t)

    assert abs(mp.quad(wave, mp.linspace(0, 35 ** (1 / alpha), 30))) < 1e-9


@given(ALPHAS, BETAS, st.floats(-16, 1))
def test_no_point_is_denser_than_the_mode(alpha, beta, digits):
    law = Stable.from_s1(alpha, beta) if alpha < 0.5 else Stable(alpha, beta)
    others = law.mode() + 10**digits * np.array([-1, -0.01, 0.01, 1])
    assert (law.logpdf(others) <= law.logpdf(law.mode()) + 1e-10).all()
