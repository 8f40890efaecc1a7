import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import stablequant as sq
from stablequant.distribution.parameters import NAMES
from stablequant.estimation.methods import METHODS
from stablequant.inference.standard_errors import COVARIANCES

each_method = pytest.mark.parametrize("method", METHODS)
each_cov = pytest.mark.parametrize("cov", COVARIANCES)
QUICK = [(m, c) for m in METHODS for c in COVARIANCES if (m, c) != ("mle", "bootstrap")]
AR = sq.LinearProcess(sq.Stable(1.4, 0.3, 2, 1), ar=[0.7])
X = AR.simulate(720, rng=0)


@pytest.mark.parametrize(("method", "cov"), QUICK)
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
    law = eval(scipy_line(fit), {"levy_stable": stats.levy_stable})
    assert law.cdf(3) == pytest.approx(fit.law.cdf(3), abs=1e-5)


def scipy_line(fit):
    return re.search(r"levy_stable\(.*\)", str(fit))[0]


@pytest.mark.parametrize(
    "x",
    [
        sq.Stable(1.5, 0, 0.01, 101325.37).rvs(720, rng=0),
        sq.Stable(1, 1).rvs(5000, rng=408),
        sq.Stable(1.2, -0.5, 1e-9, -3).rvs(720, rng=0),
        sq.Stable(0.8, 0.5, 1e20, 1e27).rvs(720, rng=0),
    ],
)
def test_every_printed_number_has_the_digits_that_it_needs(x):
    fit = sq.fit(x)
    law = eval(
        scipy_line(fit),
        {"levy_stable": lambda a, b, loc, scale: sq.Stable.from_s1(a, b, scale, loc)},
    )
    assert_allclose(law.cdf(np.sort(x)[::50]), fit.law.cdf(np.sort(x)[::50]), atol=1e-4)
    rows = np.array([line.split()[1:5] for line in str(fit).splitlines()[2:6]], dtype=float)
    exact = np.column_stack([fit.params, fit.stderr, fit.conf_int()])
    assert (np.abs(rows - exact) <= 0.05 * fit.stderr[:, None]).all()


@each_method
def test_a_pickle_is_little_more_than_the_data(method):
    fit = sq.fit(X, method)
    text, pickled = str(fit), pickle.dumps(fit)
    assert len(pickled) < X.nbytes + 3000
    assert str(pickle.loads(pickled)) == text


def test_what_is_computed_later_is_of_the_data_as_they_were():
    x = X.copy()
    fit = sq.fit(x)
    x[:] = 0
    assert fit.gof == sq.fit(X).gof
    assert fit.loglik == pytest.approx(np.log(fit.law.pdf(X)).sum())


def test_frames_and_notebooks():
    fit = sq.fit(pd.DataFrame({"<b>$x$": X}))
    assert_array_equal(fit.params, sq.estimate(X))
    assert repr(fit) == str(fit)
    assert str(fit).startswith("Stable law (S0) of <b>$x$: McCulloch")
    assert "&lt;b&gt;" in fit._repr_html_()
    assert fit._repr_html_().count("<tr>") == 5
    frame = fit.to_frame()
    assert frame.loc["gamma", "estimate"] == fit.params[2]
    assert_array_equal(frame[["low", "high"]], fit.conf_int())


@each_cov
def test_fixed_parameters_show_as_fixed(cov):
    x = sq.Stable(1.5).rvs(100, rng=0)
    fit = sq.fit(x, "mle", cov, fixed={"alpha": 1.5, "beta": 0})
    assert fit.fixed == fit.to_dict()["fixed"] == {"alpha": 1.5, "beta": 0}
    assert_array_equal(fit.conf_int()[:2], [[1.5, 1.5], [0, 0]])
    assert (fit.stderr > 0).tolist() == (~fit.to_frame()["fixed"]).tolist() == [0, 0, 1, 1]
    assert re.search(r"\nbeta +0.0 +fixed +-\n", str(fit))
    assert len(fit.flags) == 1  # that it is short


@pytest.mark.parametrize(
    "fixed",
    [
        {"alpha": 2},
        {"alpha": 2, "beta": 0},
        {"beta": 1},
        dict(zip(NAMES, (1.5, 0, 2, 1), strict=True)),
    ],
)
def test_parameters_fixed_on_a_boundary_are_not_said_to_have_hit_it(fixed):
    fit = sq.fit(sq.Stable(**{"alpha": 1.5} | fixed).rvs(720, rng=0), "mle", fixed=fixed)
    assert not any("bound" in flag for flag in fit.flags)
    assert 0.001 < fit.gof.pvalue < 1
    json.dumps(fit.to_dict(), allow_nan=False)


def test_a_method_that_cannot_hold_parameters_says_which_can():
    with pytest.raises(ValueError, match="mle"):
        sq.fit(X, fixed={"beta": 0})


def test_where_the_error_of_beta_reaches_one_its_interval_is_everything():
    fits = [sq.fit(x) for x in sq.Stable(1.9, 0.5).rvs((300, 300), rng=0)]
    cut = [fit for fit in fits if fit.stderr[1] == 1]
    assert len(cut) > 10
    assert all(fit.conf_int()[1].tolist() == [-1, 1] for fit in cut)
    assert all(fit.cov[1, 1] == pytest.approx(1) for fit in cut)


def test_at_alpha_two_the_note_says_what_was_examined_and_what_lies_beyond():
    x = sq.Stable(1.9).rvs(1000, rng=91)
    fit = sq.fit(x)
    deviations = np.abs(x - fit.params[3]).max() / fit.params[2] / np.sqrt(2)
    assert "between their 5% and 95% quantiles" in fit.flags[0]
    assert any(f"{deviations:.3g} standard deviations" in flag for flag in fit.flags)
    assert not any("rules out" in flag for flag in sq.fit(x, "mle").flags)


def test_a_value_outside_the_fitted_law_is_flagged():
    fit = sq.fit(np.append(np.random.default_rng(0).lognormal(0, 2, 720), -1e4))
    assert (fit.loglik, fit.to_dict()["loglik"]) == (-np.inf, None)
    assert any("the fitted law rules out" in flag for flag in fit.flags)


def test_the_bootstrap_is_seeded():
    same, again, other = (sq.fit(X, cov="bootstrap", rng=seed).stderr for seed in (1, 1, 2))
    assert_array_equal(same, again)
    assert (same != other).all()


@pytest.mark.parametrize(("method", "cov"), QUICK)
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
        (
            sq.LinearProcess(sq.Stable(1.5), ar=[0] * 59 + [0.7]).simulate(720, rng=0),
            "mcculloch",
            "Values 60 steps apart",
        ),
        (np.where(np.arange(X.size) % 20, X, 0), "efficient", "tied"),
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
        (X.reshape(-1, 2), "one series.*axis=0"),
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


@each_method
@pytest.mark.parametrize("wild", [1e20, 1e300])
def test_one_wild_value_is_flagged_and_overflows_nothing(method, wild):
    fit = sq.fit(np.append(X, wild), method)
    assert np.isfinite(fit.conf_int()).all()
    assert any("The highest value lies" in flag for flag in fit.flags)
