import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

from stablequant import LinearProcess, Stable

LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def assert_follows(values, law):
    share = (values[:, None] <= law.ppf(LEVELS)).mean(axis=0)
    assert (np.abs(share - LEVELS) < 4.5 * np.sqrt(LEVELS * (1 - LEVELS) / values.size)).all()


@pytest.mark.parametrize("alpha", [0.1, 0.4, 1 - 1e-12, 1, 1 + 1e-12, 1.001, 1.7])
def test_marginal_against_the_textbook_formula(alpha):
    c = [1, 0.7, 0, -0.4]
    with mp.workdps(60):
        a = mp.mpf(alpha) + (mp.mpf("1e-30") if alpha == 1 else 0)
        total = mp.fsum(abs(w) ** a for w in c)
        beta, gamma = mp.fsum(mp.sign(w) * abs(w) ** a for w in c) / total / 2, 2 * total ** (1 / a)
        delta = 3 * mp.fsum(c) + mp.tan(mp.pi * a / 2) * (beta * gamma - mp.fsum(c))
    marginal = LinearProcess(Stable(alpha, 0.5, 2, 3), ma=c[1:]).marginal
    assert_allclose(marginal.params, [alpha, float(beta), float(gamma), float(delta)], rtol=1e-12)


@pytest.mark.parametrize("phi", [0.5, -0.9, 0.9999])
def test_ar1_scale_has_a_closed_form(phi):
    gamma = LinearProcess(Stable(0.7, 0.5), ar=[phi]).marginal.gamma
    assert gamma == pytest.approx((1 - abs(phi) ** 0.7) ** (-1 / 0.7), rel=1e-8)


@pytest.mark.parametrize(
    ("alpha", "ma", "ar"),
    [
        (1.5, [0.7, -0.4], []),
        (1, [], [0.9999]),
        (0.6, [], [-0.999]),
        (1.3, [0.5], [1.2, -0.7]),
        (0.9, [-0.3, 0], [1.499, -0.4995, 0]),
        (1.8, [], [1.9, -0.9025]),
        (1.2, [], [0, 0, 0, 0.9]),
    ],
)
def test_simulation_is_stationary_from_the_first_value(alpha, ma, ar):
    process = LinearProcess(Stable(alpha, 0.8, 2, 1), ma=ma, ar=ar)
    x = process.simulate(6, replications=20_000, rng=3)
    for t in (0, 1, 5):
        assert_follows(x[:, t], process.marginal)
    # The joint law too: undoing the AR part must leave the moving average of the innovations.
    residual = x[:, len(ar)] - x[:, : len(ar)][:, ::-1] @ np.array(ar)
    assert_follows(residual, LinearProcess(process.innovation, ma=ma).marginal)
    differenced = LinearProcess(process.innovation, ma=np.convolve([1, *ma], [1, -1])[1:], ar=ar)
    assert_follows(x[:, 1] - x[:, 0], differenced.marginal)


@pytest.mark.parametrize(("ma", "ar"), [([0.7, -0.4], []), ([], [0.99]), ([0.5], [0.5, 0.3])])
@pytest.mark.parametrize("beta", [0, 1])
def test_simulation_at_the_smallest_alpha(beta, ma, ar):
    process = LinearProcess(Stable(0.1, beta, 2, 1), ma=ma, ar=ar)
    x = process.simulate(4, replications=20_000, rng=3)
    assert_follows(x[:, 0], process.marginal)
    assert_follows(x[:, -1], process.marginal)


def test_a_common_factor_cancels_or_is_refused():
    process = LinearProcess(Stable(0.3, 1), ma=[-0.5], ar=[0.5])
    assert_follows(process.simulate(20_000, rng=0), process.innovation)
    with pytest.raises(ValueError, match="common factor"):
        LinearProcess(Stable(0.1), ma=[0, -0.09], ar=[0.3])


@pytest.mark.parametrize(
    ("alpha", "ma", "ar", "first_and_last"),
    [
        (0.3, [], [], [2.943079329591238, 33.96777609659065]),
        (1, [0.4], [], [12.227014307492999, 6.619963582448932]),
        (1.5, [0.4], [0.5, 0.2], [11.505573769727388, 13.410997465716658]),
        (0.6, [], [-0.9], [371.95609506783757, -78.89821528787176]),
    ],
)
def test_a_seed_gives_the_series_of_release_1(alpha, ma, ar, first_and_last):
    x = LinearProcess(Stable(alpha, 0.5, 2, 1), ma=ma, ar=ar).simulate(9000, 2, rng=7)
    assert_allclose(x.ravel()[[0, -1]], first_and_last, rtol=1e-11)


def test_0d_arrays_count_as_numbers():
    process, three = LinearProcess(Stable(1.5), ma=np.array(0.4), ar=[np.array(0.2)]), np.array(3)
    assert (process.ma, process.ar) == ((0.4,), (0.2,))
    assert_allclose(process.simulate(three, three, rng=three), process.simulate(3, 3, rng=3))


def test_shapes():
    process = LinearProcess(Stable(1.5), ma=[0.4], ar=[0.2, 0.1])
    assert process.simulate(1, replications=3, rng=0).shape == (3, 1)
    assert process.simulate(7, rng=0).shape == (7,)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"ar": [1.0]}, "not stationary"),
        ({"ar": [0.7, 0.5]}, "not stationary.*modulus 0.8"),
        ({"ar": [2, -1]}, "stationary"),
        ({"ar": [1 - 1e-9]}, "too close.*limit"),
        ({"ma": [np.nan]}, "ma must be"),
        ({"ma": [0.1] * 1001}, "limit is 1000"),
    ],
)
def test_bad_models_are_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        LinearProcess(Stable(1.5), **options)
