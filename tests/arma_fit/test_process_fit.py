"""The fitted process, judged by simulation, least squares and the exact density."""

import json
import pickle
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

import stablequant as sq
from real_series import load
from stablequant.arma_fit.likelihood import ArmaLikelihood, from_partials, to_partials
from stablequant.arma_fit.portmanteau import dependence
from stablequant.estimation.likelihood import newton


def simulate(law=(1.5, 0.3), ar=(0.6,), ma=(0.3,), n=720, count=None):
    return sq.LinearProcess(sq.Stable(*law), ma=ma, ar=ar).simulate(n, count, rng=0)


@cache
def usual():
    return sq.fit_process(pd.Series(simulate(), name="<rain>"), ar=1, ma=1)


NOISE = simulate(ar=(), ma=())


def test_partials_give_a_stationary_process_and_back():
    partials = np.array([0.9, -0.8, 0.3, -0.5])
    assert np.abs(np.roots([1, *-from_partials(partials)])).max() < 1
    assert_allclose(to_partials(from_partials(partials)), partials)


@pytest.mark.parametrize(("p", "q"), [(2, 2), (1, 1)])
def test_the_derivatives_are_those_of_the_value(p, q):
    likelihood = ArmaLikelihood(simulate(n=200), p, q)
    point = np.array([1.4, 0.2, -0.5, 0.1, *[0.3, -0.2][:q], *[0.5, 0.1][:p], *[-0.3, 0.2][:q]])
    here, steps = likelihood.expand(point), 1e-6 * np.eye(point.size)
    pairs = [(likelihood.expand(point + s), likelihood.expand(point - s)) for s in steps]
    assert_allclose(here.gradient, [(a.value - b.value) / 2e-6 for a, b in pairs], rtol=1e-4)
    if p == 1:  # then the partials are the coefficients, so no curvature is left out
        hessian = [(a.gradient - b.gradient) / 2e-6 for a, b in pairs]
        assert_allclose(here.hessian, hessian, rtol=1e-3, atol=1e-2)


def test_the_residuals_obey_the_equation_and_recover_the_innovations():
    x = signal.lfilter([1, 0.3], [1, -0.5, 0.2], NOISE + 5)
    model = sq.fit_process(x[100:], ar=2, ma=1)
    (first, second), (ma,), e = model.process.ar, model.process.ma, model.residuals
    assert_allclose(
        x[103:], first * x[102:-1] + second * x[101:-2] + e[1:] + ma * e[:-1], atol=1e-9
    )
    assert np.corrcoef(e, NOISE[102:])[0, 1] > 0.999
    assert model.process.innovation == model.residual_fit.law
    assert_array_equal(model.params, [first, second, ma, *model.residual_fit.params])


def test_no_other_coefficient_is_more_likely_by_the_exact_density():
    x = simulate(ma=())
    model = sq.fit_process(x, ar=1)
    law, (ar,) = model.process.innovation, model.process.ar
    others = [law.logpdf(x[1:] - a * x[:-1]).sum() for a in ar + np.linspace(-0.05, 0.05, 41)]
    assert max(others) == pytest.approx(model.residual_fit.loglik, abs=1e-3)
    assert model.loglik == pytest.approx(
        max(others) + model.process.marginal.logpdf(x[0]), abs=1e-3
    )


def test_normal_innovations_give_least_squares_and_its_interval():
    x = signal.lfilter([1], [1, -0.5], np.random.default_rng(0).uniform(size=2000))[100:]
    model, line = sq.fit_process(x, ar=1), stats.linregress(x[:-1], x[1:])
    assert_allclose(model.params[[0, 1, 4]], [line.slope, 2, line.intercept], rtol=1e-5)
    assert_allclose(model.stderr[[0, 4]], [line.stderr, line.intercept_stderr], rtol=0.01)
    assert_allclose((model.conf_int()[0] - line.slope) / line.stderr, [-1.96, 1.96], rtol=0.02)


def test_orders_of_zero_give_the_maximum_likelihood_fit():
    model, fit = sq.fit_process(NOISE), sq.fit(NOISE, "mle", "iid")
    assert_array_equal(model.params, fit.params)
    assert_allclose(model.conf_int(), fit.conf_int())
    assert model.loglik == fit.loglik


@pytest.mark.parametrize(
    ("law", "ar", "ma"), [((1.3, 0.8, 2, 100), [0.6], [0.3]), ((1.6, 0, 1, 0), [], [0.5, 0.3])]
)
def test_intervals_cover(law, ar, ma):
    true, count = np.array([*ar, *ma, *law]), 40
    models = [sq.fit_process(x, len(ar), len(ma)) for x in simulate(law, ar, ma, count=count)]
    low, high = np.array([model.conf_int(0.8).T for model in models]).swapaxes(0, 1)
    covered = ((low <= true) & (true <= high)).mean(axis=0)
    assert_allclose(covered, 0.8, atol=3 * (0.8 * 0.2 / count) ** 0.5)


@pytest.mark.parametrize("law", [(0.7, 0), (0.6, 1), (1, -1)])
def test_very_heavy_tails_give_very_precise_coefficients(law):
    model = sq.fit_process(simulate(law), ar=1, ma=1)
    assert_allclose(model.params[:2], [0.6, 0.3], atol=10 * 720 ** (-1 / law[0]))
    assert np.isfinite(model.loglik)
    assert not any("converge" in flag for flag in model.flags)


def test_the_search_follows_the_narrow_ridge_of_an_overfitted_model():
    x = simulate((1, 0.5), ar=[0.4], ma=[])
    model = sq.fit_process(x, ar=3, ma=2)
    assert model.loglik > sq.fit_process(x, ar=3).loglik
    assert not any("converge" in flag for flag in model.flags)


def test_one_wrong_value_does_not_hide_the_process():
    x = np.where(np.arange(720) == 300, 1e6, simulate())
    assert sq.fit_process(x, ar=1).params[0] == pytest.approx(0.65, abs=0.1)


@pytest.mark.parametrize(("scale", "shift"), [(1e-200, 0), (1e200, 0), (1e-3, 1e6)])
def test_the_units_of_the_data_do_not_matter(scale, shift):
    model = sq.fit_process(scale * simulate() + shift, ar=1, ma=1)
    assert_allclose(model.params[:5] / [1, 1, 1, 1, scale], usual().params[:5], rtol=1e-4)
    assert_allclose(model.conf_int()[:2], usual().conf_int()[:2], rtol=1e-3)
    centre = (model.process.marginal.delta - shift) / scale
    assert centre == pytest.approx(usual().process.marginal.delta, abs=1e-3)


def test_the_criterion_picks_the_true_orders_in_any_units():
    orders = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 1), (1, 2)]
    bic, scaled = (
        np.array([sq.fit_process(scale * simulate(), *pair).bic for pair in orders])
        for scale in (1, 1e6)
    )
    assert orders[bic.argmin()] == (1, 1)
    assert_allclose(scaled - bic, 2 * 720 * np.log(1e6), atol=1e-2)


@pytest.mark.parametrize(
    ("x", "orders", "words"),
    [
        (NOISE.cumsum(), (1, 0), "AR part has a root at or near the unit circle"),
        (1.01 ** np.arange(720) + NOISE, (2, 0), "AR part has a root at or near the unit circle"),
        (np.diff(NOISE), (0, 1), "differenced once too often"),
        (NOISE, (1, 1), "nearly cancel"),
        (simulate(), (2, 2), "ARMA(1, 1) fits about as well"),
        (simulate(ma=[0.8]), (1, 0), "still correlated"),
        (simulate(n=150), (1, 0), "short"),
        (np.where(np.arange(NOISE.size) % 20, NOISE, 0), (1, 0), "tied"),
        (load("S&P 500"), (1, 0), "changing volatility"),
        (load("S&P 500"), (1, 0), "Innovations: A stable law does not fit"),
    ],
)
def test_each_doubt_is_flagged(x, orders, words):
    assert any(words in flag for flag in sq.fit_process(x, *orders).flags)


def test_a_search_that_is_cut_short_is_flagged(monkeypatch):
    monkeypatch.setattr(newton, "MAX_STEPS", 0)
    assert "did not converge" in sq.fit_process(simulate(), ar=1, ma=1).flags[0]


@pytest.mark.parametrize("law", [(0.6, 1), (1.5, 0), (2, 0)])
def test_the_test_of_dependence_has_its_size_whatever_the_tails(law):
    pvalues = np.array([dependence(x, 0).pvalue for x in simulate(law, (), (), 300, count=1000)])
    assert (pvalues < 0.05).mean() == pytest.approx(0.05, abs=3 * (0.05 * 0.95 / 1000) ** 0.5)


def test_the_test_of_dependence_tells_level_from_size():
    volatility = np.exp(np.sin(np.arange(720) / 20))
    clustered, correlated = dependence(NOISE * volatility, 0), dependence(simulate(ar=()), 0)
    assert clustered.size_pvalue < 1e-6 < clustered.level_pvalue
    assert correlated.level_pvalue < min(1e-6, correlated.size_pvalue)


def test_every_form_of_the_result_shows_the_same_numbers():
    model = pickle.loads(pickle.dumps(usual()))
    frame, stored = model.to_frame(), json.loads(json.dumps(model.to_dict(), allow_nan=False))
    assert list(frame.index) == ["ar1", "ma1", "alpha", "beta", "gamma", "delta"]
    assert stored["params"] == frame["estimate"].to_dict()
    assert stored["conf_int"]["ma1"] == frame.loc["ma1", ["low", "high"]].tolist()
    assert (
        sq.LinearProcess(sq.Stable(**stored["innovation"]), stored["ma"], stored["ar"])
        == model.process
    )
    rows = [line.split()[1:] for line in str(model).splitlines()[2:8]]
    assert_allclose(np.array(rows, dtype=float), frame, rtol=5e-3)
    assert "of &lt;rain&gt;" in model._repr_html_()
    assert model.flags == []


def test_the_fitted_process_has_an_asymptotic_covariance_near_the_true_ones():
    truth = sq.LinearProcess(sq.Stable(1.5, 0.3), ar=[0.6], ma=[0.3])
    found, true = (sq.asymptotic_covariance(p).diagonal() for p in (usual().process, truth))
    assert_allclose(found, true, rtol=0.5)


BACKWARDS = pd.date_range("2001", periods=720)[::-1]


@pytest.mark.parametrize(
    ("x", "orders", "cause"),
    [
        (NOISE, (-1, 0), "the order ar must be a whole number"),
        (NOISE, (0, [0.3]), "the order ma must be a whole number"),
        (NOISE[:69], (1, 1), r"too short: ARMA\(1, 1\) needs 70 values, not 69"),
        (np.ones(100), (1, 0), "constant"),
        (np.append(NOISE, np.nan), (1, 0), "NaN"),
        (np.append(NOISE, 1e300), (1, 0), "interquartile ranges from the rest"),
        (0.99 ** np.arange(300), (1, 0), "predicts most of the series exactly"),
        (pd.Series(NOISE, BACKWARDS), (1, 0), "not in increasing order"),
        (pd.DataFrame(NOISE, BACKWARDS.astype(str)), (1, 0), "not in increasing order"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, orders, cause):
    with pytest.raises(ValueError, match=cause):
        sq.fit_process(x, *orders)
