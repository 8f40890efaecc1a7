import csv
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from hard_regions import REGIONS, points, zeta
from mpmath_reference import by_fourier_inversion, by_nolan
from project import DATA
from stablequant import Stable

ALPHAS = st.floats(0.3, 2) | st.sampled_from([0.3, 1, 2, 1 - 1e-12, 1 + 1e-9, 1.001, 2 - 1e-13])
BETAS = st.floats(-1, 1) | st.sampled_from([-1, 0, 1, 1e-9, 1 - 1e-12])
HARD = list(csv.DictReader((DATA / "hard-points.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", HARD, ids=lambda row: "-".join(list(row.values())[:4]))
def test_hard_points(row):
    function = getattr(Stable(float(row["alpha"]), float(row["beta"])), row["function"])
    assert function(float(row["x"])) == pytest.approx(float(row["value"]), rel=1e-9, abs=0)


@pytest.mark.parametrize("region", REGIONS)
def test_each_hard_region_against_mpmath(region):
    for alpha, beta, x in points(region, 4):
        law, exact = Stable(alpha, beta), np.array(by_nolan(alpha, beta, x))
        ours = np.array([law.pdf(x), law.cdf(x), law.sf(x)])
        assert_allclose(ours, exact, rtol=0, atol=1e-10, err_msg=f"{law} at {x}")
        assert_allclose(ours, exact, rtol=1e-6, atol=1e-106, err_msg=f"{law} at {x}")


@pytest.mark.parametrize(("alpha", "beta", "x"), [(0.8, 0.7, -0.4), (1.001, -1, 1), (1.7, 0.3, 2)])
def test_against_the_characteristic_function(alpha, beta, x):
    law = Stable(alpha, beta)
    assert_allclose([law.pdf(x), law.cdf(x)], by_fourier_inversion(alpha, beta, x), atol=1e-11)


@pytest.mark.parametrize(
    ("law", "closed_form", "x"),
    [
        (Stable(2, 0.7, 3, 1), stats.norm(1, 3 * 2**0.5), np.linspace(-85, 85, 201)),
        (Stable(1, 0, 3, 1), stats.cauchy(1, 3), np.sinh(np.linspace(-40, 40, 201))),
        (Stable(1 + 1e-14, 1e-14), stats.cauchy(), np.sinh(np.linspace(-40, 40, 201))),
        (Stable.from_s1(0.5, 1, 3, 1), stats.levy(1, 3), 1 + np.geomspace(0.01, 1e12, 201)),
    ],
)
def test_closed_forms(law, closed_form, x):
    for name in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(law, name)(x), getattr(closed_form, name)(x), rtol=1e-9)


@given(ALPHAS, BETAS)
def test_ppf_inverts_cdf(alpha, beta):
    law, p = Stable(alpha, beta), np.geomspace(1e-9, 0.5, 12)
    assert_allclose(law.cdf(law.ppf(p)), p, rtol=1e-8)
    assert_allclose(law.sf(law.ppf(1 - p)), 1 - (1 - p), rtol=1e-8)


@given(ALPHAS, BETAS)
def test_the_law_is_a_law_and_mirrors_with_beta(alpha, beta):
    law, x = Stable(alpha, beta), np.sinh(np.sinh(np.linspace(-7.2, 7.2, 81)))
    cdf = law.cdf(x)
    assert (law.pdf(x) >= 0).all()
    assert (np.diff(cdf) >= -1e-15).all()
    assert_allclose(cdf + law.sf(x), 1, atol=1e-14)
    assert_allclose(Stable(alpha, -beta).sf(-x), cdf, rtol=1e-9, atol=1e-200)


def test_nothing_lies_outside_the_support():
    law, edge = Stable(0.7, 1), zeta(0.7, 1)
    x = edge - np.array([0, 1e-12, 1, 1e200])
    assert_array_equal([law.pdf(x), law.cdf(x), 1 - law.sf(x)], 0)
    assert_array_equal(law.ppf([0, 1]), [edge, np.inf])


@pytest.mark.parametrize("law", [Stable(1.5, 0.3, 2, 1), Stable(1, 0), Stable(2)])
@pytest.mark.parametrize("name", ["pdf", "cdf", "sf", "ppf"])
def test_special_values_and_shapes_are_as_in_scipy(law, name):
    ours, theirs = getattr(law, name), getattr(stats.norm, name)
    special = [np.nan, np.inf, -np.inf] + ([-0.1, 0, 1, 1.1] if name == "ppf" else [])
    assert_array_equal(ours(special), theirs(special))
    for value in (0.3, [], [[0.3]], np.full((2, 0, 3), 0.3), np.full((2, 3), 0.3).T):
        assert np.shape(ours(value)) == np.shape(theirs(value))
    assert isinstance(ours(0.3), float)


def test_working_memory_does_not_grow_with_the_points():
    extra = []
    for count in (20_000, 200_000):
        x = np.linspace(-5, 5, count)
        tracemalloc.start()
        Stable(1.5, 0.5).pdf(x)
        extra.append(tracemalloc.get_traced_memory()[1] - x.nbytes)
        tracemalloc.stop()
    assert extra[1] < 2 * extra[0] < 100e6


def test_s1_at_alpha_one():
    law = Stable.from_s1(1, 1, 3, 1)
    assert law.ppf(0.5) == pytest.approx(4.82508534723, rel=1e-10)
    assert_allclose(law.to_s1(), (1, 1, 3, 1))


def test_s1_is_scipys_default():
    expected = stats.levy_stable.pdf(0.7, 1.4, 0.6, loc=1, scale=3)
    assert Stable.from_s1(1.4, 0.6, 3, 1).pdf(0.7) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("alpha", [0.3, 0.7, 1 - 1e-12, 1, 1 + 1e-12, 1.5, 2])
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


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Stable(0.29), "alpha"),
        (lambda: Stable(2.5), "alpha"),
        (lambda: Stable("1.5"), "alpha"),
        (lambda: Stable(1.5, 1.1), "beta"),
        (lambda: Stable(1.5, 0, 0), "gamma"),
        (lambda: Stable(1.5, 0, 1, np.nan), "delta"),
        (lambda: Stable.from_s1(1, 1, -1), "gamma"),
        (lambda: Stable(1.5).rvs(-1), "size"),
        (lambda: Stable(1.5).rvs(3, rng="seed"), "rng"),
        (lambda: Stable(1.5).pdf(1j), "real numbers"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
