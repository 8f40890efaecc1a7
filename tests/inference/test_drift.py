"""The test of drift: its size, its power, its flag, and the p-values that a study counts."""

import numpy as np
import pytest
import yaml

import real_series
import stablequant as sq
from example_processes import linear, shipped
from project import ROOT
from stablequant.estimation.methods import METHODS, make_estimator
from stablequant.inference import drift
from stablequant.study.rejection import pvalues
from stablequant.study.tests import TESTS

X = sq.Stable(1.5).rvs(2000, rng=0)
LATER = np.arange(X.size) >= 1200


def rejected(kind, n, count):
    series = kind(n, count, np.random.default_rng(0))[0]
    return np.mean([drift.drift(drift.wandering(x)).pvalue < 0.05 for x in series])


def margin(share, count):
    return 3 * np.sqrt(share * (1 - share) / count)


def notes(fit):
    return [flag for flag in fit.flags if "wanders" in flag or "too narrow" in flag]


@pytest.mark.parametrize(
    ("kind", "n"),
    [
        (linear(1.2, 0.5, ma=[0.4]), 720),
        (linear(0.6, 1), 20),
        (linear(2), 2000),
        (linear(ar=[-0.8]), 720),
        (lambda n, count, rng: (rng.integers(3, size=(count, n)), None), 720),
    ],
)
def test_steady_series_are_seldom_rejected(kind, n):
    assert rejected(kind, n, 500) < 0.05 + margin(0.05, 500)


@pytest.mark.parametrize(
    ("kind", "n", "least"),
    [
        (shipped("breaks", change="scale"), 2000, 0.95),
        (shipped("breaks", change="step"), 2000, 0.95),
        (shipped("breaks", change="trend", size=1), 2000, 0.95),
        (shipped("long_memory", d=0.3), 5000, 0.85),
        (shipped("long_memory", d=0.4, of="scale"), 5000, 0.85),
    ],
)
def test_breaks_trends_and_long_memory_are_found(kind, n, least):
    assert rejected(kind, n, 300) > least - margin(least, 300)


@pytest.mark.parametrize(
    ("name", "switched_off", "kind", "n", "most"),
    [
        ("prewhitened", lambda power, rows: power, linear(ar=[0.7]), 300, 0.05),
        ("season", lambda ranks: 1, shipped("seasons"), 720, 0.05),
        ("HANDICAP", np.inf, shipped("garch"), 5000, 0.15),
    ],
)
def test_dependence_that_the_errors_allow_for_is_excused(
    name, switched_off, kind, n, most, monkeypatch
):
    assert rejected(kind, n, 200) < most + margin(most, 200)
    monkeypatch.setattr(drift, name, switched_off)
    assert rejected(kind, n, 200) > most + margin(most, 200)


def test_the_pvalue_is_that_of_the_larger_of_two_normal_values():
    draws = np.random.default_rng(0).normal(size=(4000, 2)).clip(0)
    found = np.array([drift.drift(pair).pvalue for pair in draws])
    for level in (0.01, 0.05, 0.5):
        assert abs((found < level).mean() - level) < margin(level, found.size)


def test_only_the_order_of_the_values_counts():
    assert sq.fit(X).drift == sq.fit(np.arcsinh(X), "efficient", "iid").drift


@pytest.mark.parametrize(
    ("x", "cov", "words"),
    [
        (X * (1 + LATER), "hac", ["The scale", "cannot tell", 'cov="long-memory"', "very wide"]),
        (X + LATER, "hac", ["The centre wanders", "fit its parts separately"]),
        (X + LATER, "long-memory", ["These intervals allow for long memory only"]),
        (sq.Stable(0.8, 1).rvs(30_000, rng=1) + np.linspace(0, 3, 30_000), "hac", ["The centre"]),
        (np.cumsum(X), "hac", ["The centre", "fit its differences"]),
    ],
)
def test_one_note_says_what_wanders_and_what_to_do(x, cov, words):
    fit = sq.fit(x, cov=cov)
    (note,) = notes(fit)
    assert [word for word in words if word not in note] == []
    assert "so the centre or the scale wanders" in str(fit)
    assert fit.to_dict()["drift"] == fit.drift._asdict()


@pytest.mark.parametrize("alpha", [0.9, 1.85])
def test_a_note_on_stationary_garch_names_clustered_volatility(alpha):
    series = shipped("garch", sq.Stable(alpha, 0.25))(720, 40, np.random.default_rng(0))[0]
    found = [note for x in series for note in notes(sq.fit(x)) if "the scale" in note.lower()]
    assert found
    assert all("clustered volatility" in note for note in found)


def test_a_step_in_the_centre_is_not_put_down_to_volatility():
    (note,) = notes(sq.fit(X + LATER))
    assert "volatility" not in note


def test_a_season_does_not_hide_a_break():
    x = shipped("seasons", lag=65)(720, 1, np.random.default_rng(0))[0][0]
    x[430:] *= 3
    season, wandering = notes(sq.fit(x))
    assert season.startswith("Values 65 steps apart")
    assert "wanders" in wandering


def test_the_note_goes_with_the_verdict():
    fits = [sq.fit(x) for x in shipped("breaks", size=0.3)(720, 20, np.random.default_rng(0))[0]]
    assert {("look steady" in str(fit), len(notes(fit))) for fit in fits} == {(True, 0), (False, 1)}


@pytest.mark.parametrize("name", ["S&P 500", "NASDAQ"])
def test_the_scale_of_index_returns_wanders(name):
    (note,) = notes(sq.fit(real_series.load(name)))
    assert note.startswith("The scale wanders")


def test_a_fitted_process_has_one_note_on_the_scale_of_its_residuals():
    model = sq.fit_process(X * (1 + 2 * LATER))
    assert notes(model.residual_fit)
    assert ["clusters" in note for note in notes(model)] == [True]


@pytest.mark.parametrize("method", METHODS)
def test_a_study_gets_the_pvalues_of_the_fit(method):
    fit = sq.fit(X + 0.2 * LATER, method)
    found = pvalues(X + 0.2 * LATER, fit.params, make_estimator(method), TESTS)
    assert found == [fit.gof.pvalue, fit.drift.pvalue]


def test_a_study_gets_nan_where_there_is_no_test():
    estimator = make_estimator("mcculloch")
    only_alpha = pvalues(X, np.array([1.5, np.nan, np.nan, np.nan]), estimator, ["drift", "gof"])
    assert np.isnan(only_alpha).tolist() == [False, True]
    assert np.isnan(pvalues(X[:10], sq.estimate(X), estimator, TESTS)).all()
    with pytest.raises(ValueError, match="one of gof, drift"):
        pvalues(X, sq.estimate(X), estimator, ["fit"])


def test_the_schema_offers_exactly_the_tests_that_exist():
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text("utf-8"))
    assert tuple(schema["properties"]["tests"]["items"]["enum"]) == TESTS
