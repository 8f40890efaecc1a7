"""The measures of performance, on numbers that a tiny study is unlikely to give."""

import numpy as np
import pytest

from stablequant.study.measures import coverage, histogram, measures, mse_ratio, rejection


def test_monte_carlo_errors_match_the_spread_of_repeated_studies():
    rng = np.random.default_rng(0)
    rows = []
    for errors, other in rng.laplace(size=(1000, 2, 1000)):
        rows.append(measures(errors, 0.1, 7) | mse_ratio(errors + other / 2, errors))
    for name in ("mean", "bias", "sd", "rmse", "n_variance", "n_mse", "mse_ratio"):
        spread, claimed = (
            np.std([r[name] for r in rows]),
            np.mean([r[f"{name}_mcse"] for r in rows]),
        )
        assert claimed == pytest.approx(spread, rel=4 / np.sqrt(2 * len(rows)))


def test_a_failed_fit_counts_as_a_miss():
    row = coverage(np.array([[1, -1, 1], [1, 2, 3], [np.nan] * 3, [1, -2, 2]]), 0, 2)
    assert (row["coverage"], row["failed"], row["stderr_ratio"]) == (0.5, 1, 0.5)


def test_a_series_without_a_p_value_is_not_counted():
    row = rejection(np.array([0.01, 0.5, np.nan, 0.05, 0.049]))
    assert (row["rejected"], row["replications"], row["failed"]) == (0.5, 4, 1)


def test_an_interval_covers_its_own_limits():
    """As it must where the truth is on an edge, such as α = 2."""
    assert coverage(np.array([[1, 1.8, 2], [1, 2, 2.1]]), 2, 1)["coverage"] == 1


def test_coverage_when_every_fit_fails():
    row = coverage(np.full((3, 3), np.nan), 0, np.nan)
    assert (row["replications"], row["failed"], row["coverage"]) == (0, 3, 0)
    assert np.isnan([row["median_stderr"], row["stderr_ratio"], row["median_width"]]).all()


def test_errors_beyond_the_bins_still_count_in_the_density():
    row = histogram(np.array([-4.1, 0.1, -0.1, 4.2, -100]))
    assert {centre: value for centre, value in row.items() if value} == {"-4": 0.8, "0": 1.6}


@pytest.mark.parametrize("values", [[], [1.0]])
def test_fewer_than_two_estimates_give_no_measures(values):
    row = measures(np.array(values), 0.5, 10)
    known = {name: value for name, value in row.items() if not np.isnan(value)}
    assert known == {"replications": len(values), "true_value": 0.5}


def test_two_estimates_are_enough():
    row = measures(np.array([1.0, 3.0]), 0, 10)
    assert [row[k] for k in ("mean", "mean_mcse", "n_variance", "n_mse")] == [2, 1, 20, 50]


def test_estimates_that_are_all_exact_have_no_error_and_no_ratios():
    row = measures(np.full(5, 2.0), 2, 10)
    assert [row[name] for name in ("sd", "sd_mcse", "rmse", "rmse_mcse")] == [0, 0, 0, 0]
    assert np.isnan(coverage(np.ones((5, 3)), 2, row["sd"])["stderr_ratio"])
    assert np.isnan(list(mse_ratio(np.ones(5), np.zeros(5)).values())).all()
