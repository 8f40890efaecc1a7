import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from stablequant import Stable


@pytest.mark.parametrize("alpha", [0.1, 0.3, 0.7, 1 - 1e-12, 1, 1 + 1e-12, 1.5, 2])
@pytest.mark.parametrize("beta", [-1, 0, 0.4, 1])
def test_draws_follow_the_law(alpha, beta):
    law, n = Stable(alpha, beta, 2, 1), 200_000
    p = np.array([0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999])
    share = (law.rvs(n, rng=1)[:, None] <= law.ppf(p)).mean(axis=0)
    assert (np.abs(share - p) < 4.5 * np.sqrt(p * (1 - p) / n)).all()


def test_draws_are_continuous_through_alpha_one():
    below, at, above = (Stable(1 + step, 1).rvs(200_000, rng=2) for step in (-1e-12, 0, 1e-12))
    assert_allclose(below, at, rtol=1e-9, atol=1e-9)
    assert_allclose(above, at, rtol=1e-9, atol=1e-9)
    error = 0.5 / np.sqrt(at.size) / Stable(1, 1).pdf(0.5756)
    assert np.median(above) == pytest.approx(0.5756, abs=4 * error)


def test_rng_is_a_seed_or_a_generator():
    law = Stable(1.5)
    assert_array_equal(law.rvs((2, 3), rng=5), law.rvs((2, 3), rng=np.random.default_rng(5)))
    assert law.rvs(0).shape == (0,)


@pytest.mark.parametrize(("alpha", "beta"), [(0.1, 0), (0.1, 1), (0.15, -0.6), (1.3, 0.5)])
def test_each_draw_is_the_textbook_function_of_two_uniforms(alpha, beta):
    expected = []
    with mp.workdps(40):
        a, b = mp.mpf(alpha), beta * mp.tan(mp.pi * alpha / 2)
        for u, v in np.random.default_rng(4).random((2, 300)).T.tolist():
            theta = mp.pi * (u - mp.mpf(0.5))
            turned = a * theta + mp.atan(b)
            power = (mp.cos(theta - turned) / -mp.log(v)) ** (1 / a - 1)
            expected.append(
                mp.sin(turned) * power * (mp.hypot(1, b) / mp.cos(theta)) ** (1 / a) - b
            )
    draws = Stable(alpha, beta).rvs(300, rng=4)
    assert_allclose(draws, np.array(expected, dtype=float), rtol=1e-11, atol=1e-15)


def test_draws_stay_on_the_support():
    law = Stable.from_s1(0.1, 1, 3)
    draws = law.rvs(1_000_000, rng=0)
    assert np.isfinite(draws).all()
    assert draws.min() > 0
