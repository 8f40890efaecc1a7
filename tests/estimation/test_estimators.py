import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from stablequant import Stable, estimate
from stablequant.estimation.methods import METHODS, make_estimator
from stablequant.estimation.quantile.lookup import LookupTable, ratios, shipped_table
from stablequant.estimation.quantile.sample_quantiles import FIVE_LEVELS, sample_quantiles

each_method = pytest.mark.parametrize("method", METHODS)


def from_population(laws, method="mcculloch", inversion="refined"):
    estimator = make_estimator(method, inversion=inversion)
    levels = estimator.levels(np.inf)
    quantiles = np.array([Stable(*law).ppf(levels) for law in laws])
    return estimator.solve(quantiles, levels)


def random_laws(low, high, count=150):
    rng = np.random.default_rng(0)
    inside = rng.uniform([low, -0.9, 1, -1], [high, 0.9, 2, 1], (count, 4))
    edges = [(a, b, 2, 1) for a in np.linspace(low, high, 12) for b in (-0.9, 0, 0.87, 0.9)]
    return np.vstack([inside, edges])


@pytest.mark.parametrize(("low", "high", "error"), [(1, 1.95, 1e-6), (0.6, 1.99, 1e-4)])
def test_population_quantiles_return_the_parameters(low, high, error):
    laws = random_laws(low, high)
    assert_allclose(from_population(laws), laws, rtol=0, atol=error)


def test_population_quantiles_return_the_parameters_efficiently():
    laws = random_laws(0.7, 1.99, 50)
    assert_allclose(from_population(laws, "efficient"), laws, rtol=0, atol=3e-4)


def test_the_spline_beats_linear_interpolation_in_the_papers_cells():
    laws = np.array([(a, b, 2, 1) for a in (1.2, 1.5, 1.8) for b in (0, 0.2, 0.5)])
    spline, linear = (
        np.abs(from_population(laws, inversion=i) - laws) for i in ("spline", "linear")
    )
    assert spline.max() < linear.max() < 2e-3


def test_the_spline_gives_way_to_linear_near_two():
    laws = [(1.96, 0.3, 1, 0)]
    assert_array_equal(*(from_population(laws, inversion=i) for i in ("spline", "linear")))


def test_the_shipped_table_is_the_one_that_the_rule_makes(finished):
    """If this fails after a change to the distribution or the table's code, run `make table`."""
    (path,) = finished.results.glob("lookup/*.npz")
    made, shipped = LookupTable.load(path), shipped_table()
    assert made.psi.shape == (184, 86, 2)
    for name in ("alphas", "betas", "asinh_quantiles", "log_nu_alphas", "nu_betas"):
        assert_allclose(getattr(made, name), getattr(shipped, name), rtol=0, atol=1e-9)
    identified = shipped.psi[..., 0] > 0.6  # below, rounding alone can move β
    assert_allclose(made.psi[identified], shipped.psi[identified], rtol=0, atol=1e-6)


@pytest.mark.parametrize("n", [20, 21, 100, 719, 720])
@pytest.mark.parametrize(("rule", "name"), [("midpoint", "hazen"), ("printed", "inverted_cdf")])
def test_sample_quantiles_against_numpy(n, rule, name):
    x = np.sort(Stable(1.5).rvs(n, rng=n))
    assert_allclose(
        sample_quantiles(x, FIVE_LEVELS, rule), np.quantile(x, FIVE_LEVELS, method=name)
    )


def test_the_printed_rule_biases_beta_downwards():
    x = Stable(1.5).rvs((4000, 720), rng=0)
    shift = estimate(x, quantile_rule="printed")[:, 1] - estimate(x)[:, 1]
    assert shift.mean() < -10 * shift.std() / np.sqrt(len(x))


@each_method
@given(st.integers(0, 999), st.floats(-12, 12), st.floats(-100, 100), st.sampled_from([-1, 1]))
def test_shifting_scaling_and_negating(method, seed, log_scale, shift, sign):
    x, scale = Stable(1.4, 0.4).rvs(720, rng=seed), 10**log_scale
    alpha, beta, gamma, delta = estimate(x, method)
    moved = estimate(sign * scale * (x + shift), method) / [1, sign, scale, sign * scale]
    assert_allclose(moved, [alpha, beta, gamma, delta + shift], rtol=0, atol=1e-8)


@each_method
def test_a_batch_is_its_series_one_by_one(method):
    x = Stable(1.7, 0.5).rvs((2, 3, 720), rng=1)
    batch = estimate(x, method)
    assert batch.shape == (2, 3, 4)
    assert_allclose(batch[1, 2], estimate(x[1, 2].tolist(), method), rtol=1e-12)
    assert estimate(x[:0], method).shape == (0, 3, 4)


@each_method
def test_light_tails_give_alpha_two_and_beta_zero(method):
    params, flags = estimate(np.linspace(0, 1, 999) ** 1.1, method, return_flags=True)
    assert_array_equal(params[:2], [2, 0])
    assert flags["gaussian"]


def test_skew_out_of_reach_gives_the_edge_and_matches_nu_alpha():
    x = -np.random.default_rng(0).lognormal(0, 0.6, 5000)
    params, flags = estimate(x, return_flags=True)
    assert params[1] == -1
    assert flags["beta_edge"]
    observed = ratios(np.quantile(x, FIVE_LEVELS, method="hazen"))[0]
    assert ratios(Stable(*params).ppf(FIVE_LEVELS))[0] == pytest.approx(observed, rel=1e-7)


@pytest.mark.parametrize("method", ["mcculloch", "efficient"])
def test_tails_beyond_the_table_are_flagged(method):
    x = Stable(0.3, 0.2).rvs(5000, rng=0)
    assert estimate(x, method, return_flags=True)[1]["below_table"]
    with pytest.warns(UserWarning, match="too heavy"):
        assert estimate(x, method)[0] == 0.5


def test_a_short_series_uses_fewer_levels_and_says_so():
    with pytest.warns(UserWarning, match="fewer were used"):
        estimate(Stable(1.5).rvs(499, rng=0), "efficient")
    with warnings.catch_warnings(action="error"):
        estimate(Stable(1.5).rvs(500, rng=0), "efficient")


@pytest.mark.parametrize("method", ["mcculloch", "efficient"])
@pytest.mark.parametrize("n", [20, 50, 720])
@pytest.mark.filterwarnings("ignore:A series seems to be clipped")
def test_estimates_are_valid_on_any_data(method, n):
    rng, shape = np.random.default_rng(n), (60, n)
    x = [Stable(a, b).rvs(shape, rng) for a in (0.3, 0.55, 1, 1.95, 2) for b in (0, 0.9, -1)]
    x += [rng.uniform(size=shape), rng.poisson(9, shape), rng.lognormal(0, 5, shape)]
    x += [rng.normal(size=shape) + 1e6 * (rng.uniform(size=shape) < share) for share in (0.03, 0.4)]
    params = estimate(x, method, return_flags=True)[0]
    assert np.isfinite(params).all()
    assert (params[..., :3] >= [0.5, -1, 1e-30]).all()
    assert (params[..., :2] <= [2, 1]).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "moments"}, "method must be one of mcculloch, efficient"),
        ({"inversion": "cubic"}, "inversion"),
        ({"quantile_rule": 7}, "quantile_rule"),
        ({"x": [np.arange(30), np.ones(30)]}, "series 1: the data are constant"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        estimate(**{"x": np.arange(30.0)} | options)


def test_the_axis_of_time():
    x = Stable(1.5).rvs((30, 2, 25), rng=0)
    assert_array_equal(estimate(x, axis=0), estimate(np.moveaxis(x, 0, -1)))
    with pytest.raises(ValueError, match="axis"):
        estimate(x, axis=3)


@pytest.mark.parametrize("index", [None, pd.date_range("2000", periods=100), [*"ab" * 50]])
def test_a_frame_warns_unless_the_axis_is_given(index):
    frame = pd.DataFrame(Stable(1.5).rvs((100, 25), rng=0), index=index)
    with pytest.warns(UserWarning, match="axis=0"):
        assert estimate(frame).shape == (100, 4)
    with warnings.catch_warnings(action="error"):
        assert_array_equal(estimate(frame, axis=0)[3], estimate(frame[3]))
        assert_array_equal(estimate(frame, axis=-1), estimate(frame.to_numpy()))
