"""Every column of the CSV files that only the paper's study writes."""

import math
import random
from itertools import product

import numpy as np
import pandas as pd

from project import ROOT
from stablequant import Stable, estimate
from stablequant.core.storage import write_csv
from stablequant.estimation.quantile.lookup import shipped_table
from stablequant.paper import curves
from stablequant.paper.replication import replication
from study.csv_files import assert_holds, read_rows
from study.series_by_hand import NAMES
from study.theory_by_hand import LEVELS, mcculloch_jacobian, mcculloch_variances

PUBLISHED = ROOT / "config/published.csv"
STATISTICS = ("true_value", "mean", "sd", "n_variance", "asymptotic_variance")
THETAS = [-1.0, -0.8, -0.6, -0.4, -0.2, 0.0, 0.2, 0.4, 0.6, 0.8, 1.0]
OUR_SERIES = 500  # not the paper's 2,000, so that the two counts cannot be confused


def test_the_variances_along_theta(tmp_path, monkeypatch):
    monkeypatch.setattr(curves, "ALPHAS", [1.5])  # one of the nine laws, to save time
    monkeypatch.setattr(curves, "BETAS", [0.5])
    write_csv(tmp_path / "theta.csv", curves.theta_rows())
    expected = [
        {"alpha": alpha, "beta": 0.5, "theta": theta, "parameter": name, "asymptotic_variance": v}
        for alpha, theta in [*product([1.5], THETAS), *product([1.9, 1.99, 1.999], [0.0])]
        for name, v in zip(NAMES, mcculloch_variances(alpha, 0.5, 2.0, 1.0, theta), strict=True)
    ]
    assert_holds(tmp_path / "theta.csv", expected, rel=1e-5)


def difference_quotient(quantiles, moved, step, inversion):
    """Of `estimate`, on series of 20 values whose sample quantiles are the ones wanted."""
    both = [quantiles + sign * step * (moved == LEVELS) for sign in (1, -1)]
    x = np.repeat(both, [3, 4, 6, 4, 3], axis=1)
    up, down = estimate(x, "mcculloch", inversion=inversion)
    return (up - down) / (2 * step)


def test_the_derivatives_of_figure_one(tmp_path):
    write_csv(tmp_path / "derivatives.csv", curves.derivative_rows(shipped_table()))
    constants = {50, 100, 200, 400, 600, 800, 1000} | {
        round(50 * 20 ** (k / 39)) for k in range(40)
    }
    expected = []
    for panel, law, k, level in [("a", (1.5, 0.3), 0, 0.95), ("b", (1.7, 0.0), 1, 0.5)]:
        exact = mcculloch_jacobian([*law, 1, 0])[k, list(LEVELS).index(level)]
        q = Stable(*law).ppf(LEVELS)
        for constant in sorted(constants):
            row = {"panel": panel, "constant": float(constant), "exact": exact}
            for inversion in ("spline", "linear"):
                row[inversion] = difference_quotient(q, level, (q[3] - q[1]) / constant, inversion)[
                    k
                ]
            expected.append(row)
    assert_holds(tmp_path / "derivatives.csv", expected, rel=1e-6)


def invented_row(published, rng):
    """A row of summary.csv near the published one, on either side of each limit of agreement."""
    row = {key: float(published[key]) for key in ("alpha", "beta")} | {"gamma": 2.0, "delta": 1.0}
    row |= {"ma": published["theta"], "ar": "", "n": 720, "estimator": "mcculloch"}
    row |= {"parameter": published["parameter"], "replications": OUR_SERIES}
    for name, gap in zip(STATISTICS, [0.001, 0.02, 0.008, 1.0, 0.1], strict=True):
        row[name] = float(published[name] or 1) + rng.uniform(-gap, gap)
    return row | {"mean_mcse": rng.uniform(0.001, 0.003), "n_variance_mcse": rng.uniform(0.1, 0.2)}


def compared(published, ours, statistic):
    theirs = float(published[statistic])
    difference = ours[statistic] - theirs
    last_digit = 10.0 ** -len(published[statistic].partition(".")[2])
    mcse = {
        "mean": ours["mean_mcse"],
        "sd": ours["n_variance_mcse"] / 720 / (2 * ours["sd"]),
        "n_variance": ours["n_variance_mcse"],
    }.get(statistic, math.nan)
    # The variances of our simulation, of the paper's, and of a uniform error of rounding.
    error = math.sqrt(mcse**2 + mcse**2 * OUR_SERIES / 2000 + last_digit**2 / 12)
    limits = {"true_value": last_digit / 2, "asymptotic_variance": theirs / 100}
    return {key: published[key] for key in ("table", "parameter", "alpha", "beta", "theta")} | {
        "statistic": statistic,
        "published": theirs,
        "ours": ours[statistic],
        "difference": difference,
        "standard_error": error,
        "z": difference / error,
        "relative_difference": difference / theirs if theirs else math.nan,
        "agrees": abs(difference) <= limits.get(statistic, 4 * error),
    }


def test_the_comparison_with_the_published_numbers(tmp_path):
    rng, published = random.Random(0), read_rows(PUBLISHED)
    ours = [invented_row(row, rng) for row in published]
    others = [{"estimator": "mle"}, {"n": 100}, {"ar": "0.5"}, {"ma": "0.2 0.1"}]
    decoys = [invented_row(row, rng) | other for other in others for row in published]
    write_csv(tmp_path / "summary.csv", [*decoys, *reversed(ours)])
    grid = pd.MultiIndex.from_product(
        [NAMES, [1.8], [0.0], THETAS], names=["parameter", "alpha", "beta", "theta"]
    )
    theta = grid.to_frame(index=False).assign(asymptotic_variance=1.0)  # only the claims read it
    findings = replication(tmp_path / "summary.csv", theta, pd.read_csv(PUBLISHED))
    write_csv(tmp_path / "replication.csv", findings["rows"])
    expected = [
        compared(theirs, row, statistic)
        for theirs, row in zip(published, ours, strict=True)
        for statistic in STATISTICS
        if theirs[statistic]
    ]
    assert_holds(tmp_path / "replication.csv", expected, rel=1e-9)
    assert len({(row["statistic"], row["agrees"]) for row in expected}) == 2 * len(STATISTICS)
