"""Maximum likelihood, judged by the exact density, closed forms and simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, stats

import stablequant as sq
from stablequant.distribution.parameters import NAMES
from stablequant.estimation.likelihood import log_density as table
from stablequant.estimation.likelihood import newton
from stablequant.estimation.likelihood.log_likelihood import Likelihood
from stablequant.estimation.likelihood.mle import MaximumLikelihood
from stablequant.estimation.methods import make_estimator

NORMAL = np.random.default_rng(0).normal(size=300)
LEVY = NORMAL**-2


def estimate(x, *options):
    return MaximumLikelihood(*options).estimate(x[None])[0]


def draws(*law, n=300):
    return sq.Stable(*law).rvs(n, rng=1)


def shortfall(x, params, fixed, form="S0"):
    """How much higher an independent optimiser gets on the exact log-likelihood, from `params`."""
    law = sq.Stable.from_s1 if form == "S1" else sq.Stable
    start = np.array(sq.Stable(*params).to_s1() if form == "S1" else params)
    free = [name not in fixed for name in NAMES]
    steps = 0.01 * np.diag([-1, -np.copysign(1, start[1]), start[2], start[2]])[free]

    def loss(shares):
        alpha, beta, gamma, delta = start + shares @ steps
        return -law(min(alpha, 2), np.clip(beta, -1, 1), gamma, delta).logpdf(x).sum()

    simplex = np.vstack([np.zeros(len(steps)), np.eye(len(steps))])
    options = {"initial_simplex": simplex, "maxfev": 60}
    with np.errstate(invalid="ignore"):
        best = optimize.minimize(loss, simplex[0], method="Nelder-Mead", options=options)
    return loss(simplex[0]) - best.fun


@pytest.mark.parametrize("alpha", [0.22, 0.5, 0.77, 1, 1.5, 1.999999, 2])
@pytest.mark.parametrize("beta", [-1, -0.3, 0.999999])
def test_the_interpolated_log_density_is_the_exact_one(alpha, beta):
    x = np.append(draws(alpha, beta), -1e4 * (1 if alpha < 2 else 0))
    z = (x - table.centre(alpha, beta)) / table.width(alpha)
    found = table.log_density(alpha, beta, z)[table.VALUE] - np.log(table.width(alpha))
    assert_allclose(found, sq.Stable(alpha, beta).logpdf(x), rtol=0, atol=1e-3)


@pytest.mark.parametrize(
    ("fixed", "s1"),
    [({}, False), ({"gamma": 2}, False), ({"delta": 1}, False), ({"delta": 1}, True)],
)
def test_the_derivatives_are_those_of_the_value(fixed, s1):
    likelihood = Likelihood(draws(1.4, 0.3, 2, 1), fixed, s1)
    point, free = np.array([1.45, 0.2, 0.1, -0.2]), likelihood.free
    here = likelihood.expand(point)
    gradient = likelihood.slopes(lambda p: np.array(likelihood.expand(p).value), point)
    hessian = likelihood.slopes(lambda p: likelihood.expand(p).gradient, point)
    assert_allclose(here.gradient, gradient, rtol=1e-5)
    assert_allclose(here.hessian[free], hessian[free], rtol=1e-3, atol=1e-2)


@pytest.mark.parametrize(
    ("x", "fixed", "form"),
    [
        (draws(0.6, 0.9), {}, "S0"),
        (draws(1, -1), {}, "S0"),
        (draws(1.5, 0.8, n=20), {}, "S0"),
        (draws(1.97, 0), {}, "S0"),
        (NORMAL, {}, "S0"),
        (np.append(NORMAL, 1e6), {}, "S0"),
        (np.append(NORMAL, -30), {"beta": 1}, "S0"),
        (LEVY, {}, "S0"),
        (LEVY, {"beta": 1, "delta": 0}, "S1"),
        (np.append(LEVY, -1), {"beta": 1}, "S0"),
        (draws(1.5, 0.5), {"gamma": 1.3, "delta": 0.2}, "S0"),
        (draws(1, 0.5, 3), {"alpha": 1, "delta": -1}, "S1"),
    ],
)
def test_no_law_nearby_is_more_likely(x, fixed, form):
    estimator = MaximumLikelihood(fixed, form)
    (params,) = estimator.estimate(x[None])
    given = dict(zip(NAMES, sq.Stable(*params).to_s1() if form == "S1" else params, strict=True))
    assert {name: given[name] for name in fixed} == pytest.approx(fixed, abs=1e-12)
    assert estimator.converged(x[None], params[None]).all()
    assert shortfall(x, params, fixed, form) < 1e-3
    assert np.isfinite(estimator.influence(x, params)).all()


@pytest.mark.parametrize(
    ("law", "n"), [((1.5, 0.8), 720), ((0.6, -1), 20), ((1.95, 1), 50), ((0.25, 0.6), 300)]
)
def test_the_estimate_is_at_least_as_likely_as_the_truth(law, n):
    x = sq.Stable(*law).rvs((15, n), rng=0)
    for series, params in zip(x, MaximumLikelihood().estimate(x), strict=True):
        assert sq.Stable(*params).logpdf(series).sum() > sq.Stable(*law).logpdf(series).sum()


def test_the_normal_and_levy_laws_have_their_closed_forms():
    x = np.append(NORMAL, 63)
    assert_allclose(estimate(x, {"alpha": 2}), [2, 0, x.std() / 2**0.5, x.mean()], atol=1e-4)
    scale = stats.hmean(LEVY)
    found = estimate(LEVY, {"alpha": 0.5, "beta": 1, "delta": 0}, "S1")
    assert_allclose(found, [0.5, 1, scale, scale], rtol=1e-4)


def test_the_cauchy_fit_is_scipys():
    x = draws(1, 0, 3, 5)
    loc, scale = stats.cauchy.fit(x)
    assert_allclose(estimate(x, {"alpha": 1, "beta": 0}), [1, 0, scale, loc], rtol=1e-4)


def test_alpha_goes_below_a_half_and_is_flagged_at_its_bound():
    estimator = MaximumLikelihood()
    params = estimator.estimate(np.stack([draws(0.35, 0.5), draws(0.1, 0)]))
    assert params[:, 0] == pytest.approx([0.35, 0.2], abs=0.06)
    assert estimator.flags(params, 300)["below_table"].tolist() == [False, True]


def test_a_series_has_the_same_bytes_alone_in_a_batch_and_from_an_empty_cache():
    x = sq.Stable(1.7, 0.4).rvs((6, 333), rng=0)
    together = MaximumLikelihood().estimate(x)
    table.patch.cache_clear()
    table.flattened_density.cache_clear()
    assert_array_equal(MaximumLikelihood().estimate(np.asfortranarray(x[:2:-1])), together[:2:-1])


@pytest.mark.parametrize(("scale", "shift"), [(1e-200, 0), (-1e200, 0), (1e-3, 1e6)])
def test_the_units_of_the_data_do_not_matter(scale, shift):
    x = draws(1.3, 0.6)
    params, moved = estimate(x), estimate(scale * x + shift)
    assert_allclose(
        (moved - [0, 0, 0, shift]) / [1, np.sign(scale), abs(scale), scale], params, 1e-4
    )
    before = MaximumLikelihood().influence(x, params).std(axis=1)
    after = MaximumLikelihood().influence(scale * x + shift, moved).std(axis=1)
    assert_allclose(after, before, rtol=1e-3)


@pytest.mark.parametrize("fixed", [{}, {"beta": 0}, {"gamma": 2}, {"alpha": 1.5, "delta": 1}])
def test_the_influence_is_the_effect_of_one_more_value_when_the_law_is_not_stable(fixed):
    x = 1 + 2 * np.random.default_rng(0).standard_t(3, 3000)
    params = estimate(x, fixed)
    influence = MaximumLikelihood(fixed).influence(x, params)
    assert not influence[[name in fixed for name in NAMES]].any()
    for k in np.argsort(x)[[30, 1000, 2900]]:
        change = (estimate(np.append(x, x[k]), fixed) - params) / [1, 1, params[2], params[2]]
        assert_allclose(x.size * change, influence[:, k], rtol=0.03, atol=0.03)


@pytest.mark.parametrize(("draw", "beta"), [("uniform", 0), ("exponential", 1)])
def test_errors_hold_for_data_that_press_on_a_bound(draw, beta):
    x = getattr(np.random.default_rng(0), draw)(size=(150, 2000))
    estimator = MaximumLikelihood()
    params = estimator.estimate(x)
    assert (params[:, 1] == beta).all()
    errors = [estimator.influence(*pair).std(axis=1) for pair in zip(x, params, strict=True)]
    errors = np.median(errors, axis=0) / 2000**0.5
    spread = params[:, 2].std() / params[:, 2].mean()
    assert (errors > 0).all()
    assert errors[2] / spread == pytest.approx(1, abs=4 / 300**0.5)


def test_a_search_that_is_cut_short_is_reported(monkeypatch):
    monkeypatch.setattr(newton, "MAX_STEPS", 1)
    x, estimator = draws(0.7, 0.9)[None], MaximumLikelihood()
    assert not estimator.converged(x, estimator.estimate(x)).any()


def test_a_series_that_determines_nothing_gives_nan_and_spoils_no_other():
    x = np.stack([np.ones(300), NORMAL, np.full(300, np.nan)])
    assert np.isnan(MaximumLikelihood().estimate(x)).all(axis=1).tolist() == [True, False, True]
    assert np.isnan(estimate(NORMAL, {"alpha": 0.5, "beta": 1, "delta": 0}, "S1")).all()


def test_all_four_can_be_held():
    fixed = dict(zip(NAMES, (1.5, 0.5, 2, 1), strict=True))
    assert estimate(NORMAL, fixed).tolist() == [1.5, 0.5, 2, 1]
    assert_allclose(estimate(NORMAL, fixed, "S1"), sq.Stable.from_s1(1.5, 0.5, 2, 1).params)
    assert not MaximumLikelihood(fixed).influence(NORMAL, estimate(NORMAL, fixed)).any()


@pytest.mark.parametrize(
    ("method", "fixed", "cause"),
    [
        ("mle", {"scale": 1}, "one of alpha, beta, gamma, delta, not 'scale'"),
        ("mle", {"beta": 2}, "beta must be between -1 and 1"),
        ("mle", {"gamma": "1"}, "gamma must be a finite number"),
        ("mle", {"alpha": 0.15}, "at least 0.2"),
        ("mle", [0], "must map names to values"),
        ("mcculloch", {"beta": 0}, "cannot hold parameters fixed, but 'mle' can"),
    ],
)
def test_bad_held_values_are_refused(method, fixed, cause):
    with pytest.raises(ValueError, match=cause):
        make_estimator(method, fixed=fixed)


def test_a_tight_cluster_is_found_among_gross_outliers():
    x = NORMAL + 1e6 * (np.arange(300) % 5 < 2)
    _, _, gamma, delta = estimate(x)
    assert gamma < 100
    assert abs(delta) < 100


def test_a_search_that_ties_draw_out_of_floating_point_is_refused_with_their_count(monkeypatch):
    """Whether a real search gets so far depends on its last digits, so this one starts there."""
    start = np.array([0.2, 0, -750, 0])
    monkeypatch.setattr("stablequant.estimation.likelihood.mle.search", lambda f: f.expand(start))
    with pytest.raises(ValueError, match="no maximum, because 100 of the 400 values are tied at 0"):
        sq.estimate(np.r_[NORMAL, np.zeros(100)], "mle")
