"""Each correction is needed: intervals cover with it, and on the same series less often without.

The last step of each test switches its correction off. So a test fails both if its correction stops
working, and if it has become needless.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.signal import lfilter

import stablequant as sq
from example_processes import linear, shipped
from stablequant.estimation.interface import Estimator
from stablequant.estimation.methods import make_estimator
from stablequant.estimation.quantile import estimator as quantile_estimator
from stablequant.estimation.quantile.mcculloch import McCulloch
from stablequant.inference import beta_response, bootstrap, longrun, standard_errors, uncertainty
from stablequant.inference.corrections import inward_growth, wilson_reach

ALPHA, BETA, GAMMA, DELTA = range(4)
TARGET = 0.92  # the least coverage that the manual claims for a 95% interval


def fitted(kind, n, count, method="mcculloch", cov="hac"):
    """The true parameters, and a function that works out the uncertainty of each series."""
    series, law = kind(n, count, np.random.default_rng(1))
    estimator = make_estimator(method)
    pairs = list(zip(series, estimator.estimate(series), strict=True))
    return law.params, lambda: [
        standard_errors.uncertainty(x, params, estimator, cov, np.random.default_rng(0))
        for x, params in pairs
    ]


def covers(errors, truth, k):
    low, high = np.array([each.conf_int(0.95)[k] for each in errors]).T
    return (low <= truth[k]) & (truth[k] <= high)


def growth_without(k):
    return lambda *arguments: np.where(np.arange(2)[:, None] == k, 1, inward_growth(*arguments))


def no_reach(*arguments):
    return np.zeros(2)


CASES = {
    "response to beta": (
        (McCulloch, "response_to_beta", lambda *arguments: None),
        (BETA, linear(0.7, 1), 720, 300),
    ),
    "the others follow beta": (
        (uncertainty, "others_reach", lambda *arguments: np.zeros((4, 2))),
        (GAMMA, linear(0.6, 1), 10_000, 250),
    ),
    "Fieller's interval": (
        (beta_response, "shift_stderr", lambda moves, covariance, alpha: covariance[1, 1] ** 0.5),
        (BETA, linear(1.97, 1), 5000, 500),
    ),
    "Wilson's interval": (
        (uncertainty, "wilson_reach", no_reach),
        (BETA, linear(1, 0.97), 1500, 300, "efficient"),
    ),
    "runs": (
        (standard_errors, "allow_for_runs", lambda variances, *others: variances),
        (ALPHA, linear(1.8, 0.2, ar=[0.9]), 720, 300, "efficient"),
    ),
    "growth in alpha": (
        (uncertainty, "inward_growth", growth_without(ALPHA)),
        (ALPHA, linear(1.8, 0.2, ar=[0.8]), 720, 300, "efficient"),
    ),
    "growth in beta": (
        (uncertainty, "inward_growth", growth_without(BETA)),
        (BETA, linear(1.6, 0.8), 720, 300, "efficient"),
    ),
    "the error of alpha": (
        (standard_errors, "allow_for_alpha", lambda covariance, alpha: covariance),
        (BETA, linear(1.6, ar=[0.9]), 720, 500),
    ),
    "beta held on its bound": (
        (quantile_estimator, "bridge", lambda levels: np.zeros((5, 5))),
        (GAMMA, linear(1.3, 1), 720, 300),
    ),
    "half of the waves": ((longrun, "CAUTION", 1), (GAMMA, shipped("garch"), 720, 500)),
}


@pytest.mark.parametrize("name", CASES)
def test_coverage_needs(name, monkeypatch):
    switch, (k, *cell) = CASES[name]
    truth, errors = fitted(*cell)
    corrected = covers(errors(), truth, k)
    assert corrected.mean() > TARGET - 2 * np.sqrt(TARGET * (1 - TARGET) / corrected.size)
    monkeypatch.setattr(*switch)
    plain = covers(errors(), truth, k)
    gained, lost = (corrected > plain).sum(), (corrected < plain).sum()
    assert gained - lost > 3 * np.sqrt(gained + lost)  # McNemar's test


def test_beyond_the_estimators_range_the_intervals_open_out():
    truth, errors = fitted(linear(0.4), 5000, 30)
    found = errors()
    assert min(covers(found, truth, k).mean() for k in range(4)) >= TARGET
    assert covers([each._replace(below_range=False) for each in found], truth, ALPHA).mean() < 0.5


def test_an_error_of_beta_that_is_cut_at_one_gives_the_whole_range():
    errors = fitted(linear(), 720, 1, "efficient", "iid")[1]()[0]
    cut = errors._replace(params=np.array([1.9, 1, 1, 0]), covariance=1.01 * np.eye(4))
    assert cut._replace(outer_share=np.zeros(4)).conf_int(0.9)[BETA].tolist() == [-1, 1]


def test_the_error_of_beta_is_no_wider_than_its_interval():
    """At β̂ = 1 and small α the first-order error is huge, though β is clearly large."""
    fits = [sq.fit(x) for x in sq.Stable(0.7, 1).rvs((100, 720), rng=0)]
    estimates, errors = np.transpose([(fit.params[BETA], fit.stderr[BETA]) for fit in fits])
    assert errors.max() < 3 * estimates.std()
    assert min(fit.conf_int()[BETA, 0] for fit in fits) > 0.5


def test_the_interval_of_gamma_is_even_on_the_log_scale():
    fit = sq.fit(sq.Stable(0.8).rvs(50, rng=0), "mle")
    assert fit.conf_int()[GAMMA].prod() == pytest.approx(fit.params[GAMMA] ** 2)


def test_halving_the_waves_never_lowers_a_variance():
    power = np.where(np.arange(80) < 40, 1.0, 2.0)[None]
    assert [found.item() for found in longrun.average_slow_waves(power, 720)] == [40, 1.5]


def test_an_even_response_gives_students_interval():
    moves = np.linspace(-1, 1, 25)
    covariance = 1e-4 * (np.eye(4) + 0.5)
    response = np.outer([1, 0, 1, 0, 0], moves)
    expected = np.outer(2 * np.sqrt(covariance.diagonal()), [-1, 1])
    others = [ALPHA, GAMMA, DELTA]
    found = beta_response.others_reach(response, covariance, np.full(4, 2))
    assert_allclose(found[others], expected[others], rtol=0.01)
    assert_allclose(beta_response.beta_reach(response, covariance, 1, 1.6, 2), expected[BETA])


def test_wilsons_interval_against_scipy():
    share = stats.binomtest(49, 50).proportion_ci(method="wilson")
    limits = 0.96 + wilson_reach(0.96, 50, stats.norm.ppf(0.975))
    assert_allclose((1 + limits) / 2, share)


class Mean(Estimator):
    """Every parameter is estimated by a mean, whose variance is known."""

    title = "Mean"

    def estimate(self, x):
        return np.array([1.5, 0, 1, 0]) + 1e-3 * x.mean(axis=1, keepdims=True)


def bootstrap_of_a_mean(x, block):
    """n times the bootstrap variance of the mean."""
    influence, params = np.tile(x - x.mean(), (4, 1)), Mean().estimate(x[None])[0]
    blocks, rng = np.full(4, block), np.random.default_rng(0)
    return 1e6 * x.size * bootstrap.block_bootstrap(x, params, Mean(), influence, blocks, rng)[3, 3]


def test_the_bootstrap_puts_back_what_its_joins_cut(monkeypatch):
    x = lfilter([0.2], [1, -0.8], np.random.default_rng(0).normal(size=20_000))  # the truth is 1
    assert bootstrap_of_a_mean(x, 12) > 0.75
    monkeypatch.setattr(bootstrap, "lost_at_joins", lambda row, block: 1)
    assert bootstrap_of_a_mean(x, 12) < 0.75


def test_the_bootstrap_allows_for_having_few_blocks():
    x = np.random.default_rng(0).normal(size=100)
    centred, params = (x - x.mean())[None], Mean().estimate(x[None])[0]
    found = bootstrap.resampled(x, params, Mean(), centred, 50, np.random.default_rng(0))
    assert 1e6 * found[3, 3] == pytest.approx(bootstrap.of_the_mean(centred, 50).item(), rel=0.15)


def test_the_bootstrap_leaves_a_boundary_that_holds_its_estimates(monkeypatch):
    x = np.random.default_rng(0).uniform(size=720)
    assert sq.fit(x, cov="bootstrap").stderr[ALPHA] > 0.5 * sq.fit(x).stderr[ALPHA]
    monkeypatch.setattr(bootstrap, "MOST_ON_BOUNDARY", 1)
    assert sq.fit(x, cov="bootstrap").stderr[ALPHA] < 0.01
