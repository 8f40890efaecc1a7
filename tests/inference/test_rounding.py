"""A fit finds the step of rounded data, allows for it where it matters, and says so once."""

import json
import pickle

import numpy as np
import pytest
from scipy import stats

import stablequant as sq
from project import DATA
from stablequant.arma_fit.rounding import gain
from stablequant.cli import main
from stablequant.estimation.methods import METHODS
from stablequant.inference.grid import find_grid
from stablequant.inference.rounding import find_rounding, sharpness

LAW = sq.Stable(1.5, 0.2)
X = LAW.rvs(2000, rng=0)
WHOLE = np.round(4 * X)
LEVELS = 1234.5 + X.cumsum() / 30


def rounded(x, step, offset=0.0):
    return step * (np.round(x / step + offset) - offset)


def from_rounded_levels(x, step):
    return np.diff(rounded(np.r_[0, x.cumsum()], step))


def covers(fit, truth, level=0.95):
    low, high = fit.conf_int(level).T
    return (low <= truth) & (truth <= high)


GRIDS = {
    "whole numbers": (WHOLE, 1),
    "tenths": (X.round(1), 0.1),
    "quarters": (rounded(X, 0.25), 0.25),
    "thirty-seconds": (rounded(X / 8, 1 / 32), 0.03125),
    "thirty-seconds, printed short": (rounded(X / 8, 1 / 32).round(3), 1 / 32),
    "fives": (5 * WHOLE, 5),
    "an offset": (X.round(1) + 273.15, 0.1),
    "a mean taken off": (WHOLE - WHOLE.mean(), 1),
    "standardised": (WHOLE / WHOLE.std(), 1 / WHOLE.std()),
    "differences": (np.diff(LEVELS.round(2)), 0.01),
    "second differences": (np.diff(LEVELS.round(2), 2), 0.01),
    "single precision": ((X.round(1) + 50).astype("f4"), 0.1),
    "differences in single precision": (np.diff(LEVELS.round(2).astype("f4")), 0.01),
    "Fahrenheit as Celsius": (((WHOLE + 28) / 1.8).round(1), 1 / 1.8),
    "a few values filled in": (np.where(np.arange(X.size) % 30, WHOLE, 4 * X), 1),
    "a wild value": (np.r_[WHOLE, 1e300], 1),
    "tiny": (WHOLE * 1e-200, 1e-200),
    "huge": (WHOLE * 1e200, 1e200),
    "far from zero": (WHOLE + 1e13, 1),
    "very heavy tails": (sq.Stable(0.5).rvs(2000, rng=0).round(1), 0.1),
}


@pytest.mark.parametrize("kind", GRIDS)
def test_the_step_is_found(kind):
    x, step = GRIDS[kind]
    assert find_grid(x.astype(float)).step == pytest.approx(step, rel=3e-3, abs=0)
    (note,) = [flag for flag in sq.fit(x).flags if "rounded" in flag]
    if step in (1, 0.1, 0.25, 5, 0.01):
        assert f"a step of {step}" in note


@pytest.mark.parametrize(
    "x",
    [
        X,
        X.astype("f4").astype(float),
        X.round(6),
        X.clip(-0.5),
        np.repeat(X[:200], 10),
        np.where(X > 0, 100, 0) + (X / 10).clip(-3, 3).round(1)[::-1],
        np.tile([0, 100, 200], 600) + X[:1800] / 100,
    ],
    ids=["exact", "single", "six decimals", "clipped", "repeated", "two levels", "three modes"],
)
@pytest.mark.filterwarnings("ignore:The series seems to be clipped")
def test_other_values_are_fitted_as_they_are(x):
    fit = sq.fit(x)
    assert fit.params.tolist() == sq.estimate(x, return_flags=True)[0].tolist()
    assert "rounded" not in str(fit)


def test_no_short_series_is_put_on_a_grid_by_chance():
    rows = LAW.rvs((500, 20), rng=0)
    assert not any(find_grid(x) for x in rows)
    assert sum(find_grid(np.repeat(x, 3)) is not None for x in rows) <= 1


def test_rounding_that_is_too_fine_to_matter_changes_nothing_and_brings_no_note():
    x = rounded(X[:300], 0.07)
    assert np.unique(x, return_counts=True)[1].max() > 0.02 * x.size
    fit = sq.fit(x)
    assert (fit.params.tolist(), fit.flags) == (sq.estimate(x).tolist(), [])


def test_spreading_keeps_each_value_in_its_step_and_takes_back_the_variance_of_rounding():
    x, step = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000), 0.5
    spread = find_rounding(rounded(x, step)).spread
    assert np.abs(spread - rounded(x, step)).max() < step / 2
    assert (spread.var() - x.var()) / step**2 == pytest.approx(-1 / 24, abs=0.01)


def test_sharpness_against_the_closed_forms():
    assert sharpness(sq.Stable(2, 0, 3)) == pytest.approx(0.5**0.5, rel=0.03)
    assert sharpness(sq.Stable(1)) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_the_fit_is_near_that_of_the_exact_values_whatever_their_order_or_sign(method):
    x = rounded(X, 0.5, offset=0.3)
    exact, fit = sq.fit(X, method), sq.fit(x, method)
    assert (np.abs(fit.params - exact.params) < exact.stderr).all()
    assert fit.flags[1:] == exact.flags
    assert sq.fit(x, method, rng=5).to_dict() == fit.to_dict()
    mirrored = sq.fit(-x[::-1], method).params * [1, -1, 1, -1]
    assert mirrored == pytest.approx(fit.params, abs=2e-3)


@pytest.mark.parametrize(
    ("process", "n", "step", "method"),
    [
        (sq.LinearProcess(LAW), 10_000, 0.1, "mcculloch"),
        (sq.LinearProcess(LAW, ar=[0.5]), 2000, 0.6, "mle"),
        (sq.LinearProcess(sq.Stable(0.8), ma=[0.4]), 2000, 0.4, "efficient"),
    ],
)
@pytest.mark.full
def test_coverage_and_size(process, n, step, method):
    law, count = process.marginal, 150
    fits = [sq.fit(rounded(x, step * law.gamma), method) for x in process.simulate(n, count, rng=0)]
    margin = 2.5 * (0.05 * 0.95 / count) ** 0.5
    assert np.mean([covers(fit, law.params) for fit in fits], axis=0).min() > 0.95 - margin
    assert np.mean([not fit.gof.pvalue > 0.05 for fit in fits]) < 0.05 + margin


@pytest.mark.parametrize("method", ["efficient", "mle"])
def test_the_errors_grow_by_the_bias_that_rounded_levels_leave(method):
    biases, allowances = [], []
    for x in sq.Stable(1).rvs((20, 3000), rng=0):
        levels = from_rounded_levels(x, 0.65)
        fit, plain = sq.fit(levels, method), sq.fit(find_rounding(levels).spread, method)
        assert fit.params.tolist() == plain.params.tolist()
        assert fit.widening == pytest.approx(plain.widening)
        assert (np.diff(fit.conf_int()) > np.diff(plain.conf_int())).all()
        biases.append(fit.params[2] - sq.estimate(x, method)[2])
        allowances.append((fit.stderr[2] ** 2 - plain.stderr[2] ** 2) ** 0.5)
    assert np.mean(allowances) == pytest.approx(np.mean(biases), abs=3 * stats.sem(biases))


@pytest.mark.parametrize(("method", "step", "ratio"), [("mcculloch", 0.6, 1), ("mle", 1.2, 1.166)])
def test_errors_do_not_grow_for_mcculloch_or_past_the_end_of_the_range(method, step, ratio):
    x = rounded(X, step)
    plain = sq.fit(find_rounding(x).spread, method)
    assert sq.fit(x, method).stderr / plain.stderr == pytest.approx(ratio, abs=1e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "x", [rounded(X, 1.2), rounded(sq.Stable(0.7, 1).rvs(2000, rng=0), 0.6)], ids=["wide", "sharp"]
)
def test_data_that_are_too_coarse_get_no_verdict(x, method):
    fit = sq.fit(x, method)
    assert np.isnan(fit.gof).all()
    assert fit.to_dict()["gof"]["pvalue"] is None
    assert "Goodness of fit: not tested, since the data are too coarse" in str(fit)
    assert sum("rounded" in flag and "too coarse" in flag for flag in fit.flags) == 1
    assert not any(word in str(fit) for word in ("rejected", "tied", "clipped", "rules out"))


def test_data_that_are_mostly_one_step_are_refused():
    with pytest.raises(ValueError, match="too coarse"):
        sq.fit(rounded(X, 4))


def test_a_law_that_is_not_stable_is_still_rejected():
    assert sq.fit(np.random.default_rng(0).laplace(size=2000).round(1)).gof.pvalue < 0.001


@pytest.mark.parametrize("fit", [sq.fit, lambda x: sq.fit_process(x, ar=1)], ids=["law", "process"])
@pytest.mark.parametrize(
    ("x", "words"),
    [
        (np.where(np.arange(X.size) % 6, X.round(1), 0), "are tied at 0."),
        (X.round(1).clip(-2.5), "clipped at -2.5"),
        (X.round(1).clip(max=2.33), "tied at 2.33"),
        (X.round().clip(-3, 3), "clipped at -3 and 3"),
    ],
)
def test_ties_that_rounding_does_not_explain_keep_their_note(x, words, fit):
    flags = fit(x).flags
    assert sum("rounded" in flag for flag in flags) == 1
    assert any(words in flag for flag in flags)


@pytest.mark.parametrize("method", METHODS)
def test_the_command_on_levels_in_whole_centimetres(method, capsys):
    path = str(DATA / "advice/rounded-whole-cm.csv")
    main(["fit", path, "--transform", "diff", "--method", method, "--json"])
    result = json.loads(capsys.readouterr().out)
    for (low, high), truth in zip(result["conf_int"].values(), (1.5, 0, 2, 0), strict=True):
        assert low < truth < high
    assert result["gof"]["pvalue"] > 0.05
    (note,) = result["flags"]
    assert "rounded to a step of 1." in note


def test_a_process_is_estimated_from_the_values_as_they_are_with_wider_errors(monkeypatch):
    x = rounded(X, 0.25)
    model = sq.fit_process(x, ar=1)
    assert "rounded to a step of 0.25" in model.flags[0]
    assert model.flags[1:] == sq.fit_process(X, ar=1).flags
    monkeypatch.setattr("stablequant.inference.rounding.find_grid", lambda x: None)
    plain = sq.fit_process(x, ar=1)
    assert plain.params.tolist() == model.params.tolist()
    ratios = model.stderr / plain.stderr
    assert ratios == pytest.approx(ratios[0])
    assert 1.02 < ratios[0] < 1.17
    assert (np.diff(model.conf_int()) > 1.01 * np.diff(plain.conf_int())).all()


@pytest.mark.full
def test_the_tests_of_a_process_keep_their_size():
    count = 60
    models = [sq.fit_process(rounded(x, 0.38), ar=1) for x in LAW.rvs((count, 1000), rng=0)]
    pvalues = np.array(
        [[model.residual_fit.gof.pvalue, model.dependence.pvalue] for model in models]
    )
    assert np.mean(~(pvalues > 0.05), axis=0).max() < 0.05 + 2.5 * (0.05 * 0.95 / count) ** 0.5


def test_a_process_is_judged_by_the_scale_of_its_innovations():
    x = sq.LinearProcess(LAW, ar=[0.9]).simulate(1000, rng=0).round()
    assert not np.isnan(sq.fit(x).gof.pvalue)
    assert "innovations: not tested, since the data are too coarse" in str(sq.fit_process(x, ar=1))


def test_the_gain_against_the_closed_forms():
    lags = np.arange(500)
    assert gain(0.0**lags) == 1
    assert gain(0.4**lags) == pytest.approx(1 / (1 - 0.4**2))
    # Differenced errors that pass through 1/(1 + 0.8B) have the autocovariances -9 (-0.8)^(k - 1).
    assert gain((-0.8) ** lags) == pytest.approx(0.5 * 9 / (1 - 0.8**2) ** 0.5)


def test_rounded_levels_that_would_bias_a_strong_moving_average_are_too_coarse():
    for x in sq.LinearProcess(sq.Stable(1.9), ma=[0.8]).simulate(720, 3, rng=0):
        assert "too coarse" in sq.fit_process(from_rounded_levels(x, 0.26), ma=1).flags[0]


@pytest.mark.parametrize("step", [0.25, 1.2])
def test_a_pickle_keeps_the_allowance_and_names_nothing_internal(step):
    for fit in (sq.fit(rounded(X, step)), sq.fit_process(rounded(X[:500], step), ar=1)):
        stored = pickle.dumps(fit)
        assert b"stablequant." not in stored
        assert str(pickle.loads(stored)) == str(fit)
