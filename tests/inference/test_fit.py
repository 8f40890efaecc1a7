import json

import numpy as np
import pandas as pd
import pytest
from arch.bootstrap import optimal_block_length
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

import real_series
import stablequant as sq
from stablequant.estimation.methods import METHODS
from stablequant.inference import longrun
from stablequant.inference.errors import COVARIANCES, RESAMPLES

each_method = pytest.mark.parametrize("method", METHODS)
each_cov = pytest.mark.parametrize("cov", COVARIANCES)
AR = sq.LinearProcess(sq.Stable(1.4, 0.3, 2, 1), ar=[0.7])
X = AR.simulate(720, rng=0)


def coverage(process, n, count, method="mcculloch", cov="hac"):
    truth = np.array(process.marginal.params)
    bounds = np.array(
        [sq.fit(x, method, cov).conf_int() for x in process.simulate(n, count, rng=1)]
    )
    assert (bounds[:, 0] > 0).all()
    assert (bounds[:, 0] <= 2).all()
    assert (np.abs(bounds[:, 1]) <= 1).all()
    assert (bounds[:, 2] > 0).all()
    return ((bounds[..., 0] <= truth) & (truth <= bounds[..., 1])).mean(axis=0)


def at_least(share, count):
    return share - 3 * np.sqrt(share * (1 - share) / count)


def test_bartlett_against_its_definition():
    u = np.random.default_rng(0).normal(size=(3, 50))
    u -= u.mean(axis=1, keepdims=True)
    weights = np.maximum(1 - np.abs(np.subtract.outer(range(50), range(50))) / 7, 0)
    assert_allclose(longrun.bartlett(u.copy(), 7), u @ weights @ u.T / (50 - 7))


def test_the_bandwidth_is_close_to_archs():
    u = signal.lfilter([1], [1, -0.6], np.random.default_rng(0).normal(size=20_000))
    expected = optimal_block_length(u)["circular"].item()
    assert longrun.bandwidth((u - u.mean())[None]) == pytest.approx(expected, rel=0.15)


@each_method
def test_errors_converge_to_the_asymptotic_ones(method):
    n, process = 400_000, sq.LinearProcess(AR.innovation, ar=[0.5])
    x = process.simulate(n, rng=2)
    for cov, model in (("hac", process), ("iid", sq.LinearProcess(process.marginal))):
        expected = sq.asymptotic_covariance(model, method)
        scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
        # The spacings hold some 2,000 values each, which leaves a variance 5% of noise.
        assert_allclose(n * sq.fit(x, method, cov).cov / scale, expected / scale, atol=0.15)


def test_hac_covers_under_dependence_where_iid_does_not():
    assert (coverage(AR, 720, 500) > at_least(0.93, 500)).all()
    assert (coverage(AR, 720, 500, cov="iid") < 0.9).all()


def test_the_bootstrap_covers_too():
    assert (coverage(AR, 720, 150, cov="bootstrap") > at_least(0.92, 150)).all()


@each_method
@pytest.mark.parametrize(
    ("alpha", "beta", "n"),
    [(2, 0, 720), (1.95, 0.5, 720), (1.3, 1, 720), (1.6, -1, 720), (0.35, 0.3, 720), (1.5, 0, 50)],
)
def test_intervals_are_honest_at_the_edges(method, alpha, beta, n):
    covered = coverage(sq.LinearProcess(sq.Stable(alpha, beta)), n, 200, method)
    assert (covered[[0, 2, 3] if alpha == 2 else slice(None)] > at_least(0.92, 200)).all()


@pytest.mark.parametrize("name", [*real_series.PRICES, *real_series.RETURNS])
def test_hac_agrees_with_the_block_bootstrap_on_real_series(name):
    x = real_series.load(name)
    hac = sq.fit(x)
    ratio = hac.stderr / sq.fit(x, cov="bootstrap").stderr
    # Core CPI, with 10% ties and flagged for them, sits on the limit: allow the bootstrap's noise.
    low = 0.7 * (1 - 3 / np.sqrt(2 * RESAMPLES)) if name == "core CPI" else 0.7
    assert ((ratio > low) & (ratio < 1.4)).all(), ratio


@pytest.mark.parametrize("name", ["S&P 500", "VIX"])
def test_our_bootstrap_agrees_with_archs(name):
    x = real_series.load(name)
    fit = sq.fit(x, cov="bootstrap")
    assert_allclose(fit.stderr, real_series.arch_bootstrap_errors(x, fit.bandwidth), rtol=0.15)


@each_method
@each_cov
@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_rescaling_only_rescales(method, cov, scale):
    fit, scaled = sq.fit(X, method, cov), sq.fit(scale * X, method, cov)
    units = np.array([1, 1, scale, scale])
    assert_allclose(scaled.params / units, fit.params, rtol=1e-8)
    assert_allclose(scaled.stderr / units, fit.stderr, rtol=1e-5)
    assert_allclose(scaled.conf_int() / units[:, None], fit.conf_int(), rtol=1e-5)


def test_the_result():
    fit = sq.fit(pd.Series(X, index=pd.date_range("2000", periods=X.size)))
    assert_array_equal(fit.params, sq.estimate(X))
    assert_array_equal(fit.stderr, sq.fit(X.tolist()).stderr)
    assert_allclose(np.sqrt(np.diag(fit.cov)), fit.stderr)
    assert_allclose(fit.widening, fit.stderr / sq.fit(X, cov="iid").stderr)
    assert (np.diff(fit.conf_int(0.99)) > np.diff(fit.conf_int(0.9))).all()
    assert fit.law.params == tuple(fit.params)
    assert fit.flags == []


def test_the_printed_s1_values_give_scipy_the_same_law():
    fit = sq.fit(X)
    (line,) = (line for line in str(fit).splitlines() if "levy_stable" in line)
    law = eval(line.partition(": ")[2], {"levy_stable": stats.levy_stable})
    assert law.cdf(3) == pytest.approx(fit.law.cdf(3), abs=1e-5)


def test_the_bootstrap_is_seeded():
    same, again, other = (sq.fit(X, cov="bootstrap", rng=seed).stderr for seed in (1, 1, 2))
    assert_array_equal(same, again)
    assert (same != other).all()


@each_method
@each_cov
def test_beta_is_not_identified_at_alpha_two(method, cov):
    fit = sq.fit(np.random.default_rng(0).uniform(size=720), method, cov)
    assert_array_equal(fit.conf_int()[1], [-1, 1])
    assert fit.conf_int()[0, 0] < fit.conf_int()[0, 1] == 2
    assert fit.stderr[1] == np.inf
    assert "beta is not identified" in str(fit)
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["stderr"]["beta"] is None


@pytest.mark.parametrize(
    ("x", "method", "words"),
    [
        (
            np.random.default_rng(0).lognormal(0, 0.6, 720),
            "mcculloch",
            "beta is at its bound of +1",
        ),
        (sq.Stable(0.3).rvs(720, rng=0), "mcculloch", "below the supported range"),
        (sq.Stable(0.55).rvs(20_000, rng=0), "mcculloch", "outside the supported range"),
        (X[:60], "mcculloch", "short"),
        (X[:300], "efficient", "fewer were used: 23 of 25"),
        (np.cumsum(X), "mcculloch", "fit its differences"),
        (np.round(X / 3), "efficient", "tied"),
    ],
)
@each_cov
def test_flags(x, method, words, cov):
    fit = sq.fit(x, method, cov)
    assert any(words in flag for flag in fit.flags), fit.flags
    assert words in str(fit)
    assert (np.diff(fit.conf_int()) > 0).all()


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (np.ones(100), "constant"),
        (X[:19], "too few points: 19"),
        ([], "too few points: 0"),
        ([*X, np.inf], "infinite values: 1, the first at index 720"),
        ([None, *X], "NaN values: 1, the first at index 0"),
        (pd.Series([None, *X], dtype="Float64"), "NaN"),
        (np.r_[np.zeros(600), np.arange(1, 201), -np.arange(1, 201)], "interquartile.*60% of"),
        (np.ma.masked_greater(X, 9), "masked"),
        (pd.Series(pd.date_range("2000", periods=99)), "real numbers"),
        (["a"] * 99, "real numbers"),
        (X.reshape(2, -1), "one series"),
        (np.linspace(-1, 1, 99) * 1.7e308, "overflows"),
    ],
)
def test_bad_data_are_refused_with_the_cause(x, cause):
    with pytest.raises(ValueError, match=cause):
        sq.fit(x)


def test_bad_options_are_named():
    with pytest.raises(ValueError, match="cov must be one of"):
        sq.fit(X, cov="robust")
    with pytest.raises(ValueError, match="level must be"):
        sq.fit(X).conf_int(95)
