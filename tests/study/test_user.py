"""Estimators in users' files: their faults, and the worked example."""

import doctest

import numpy as np
import pytest

import stablequant as sq
from project import ROOT
from stablequant.estimation.user import UserEstimator
from stablequant.study import simulation
from stablequant.study.cell import Cell

RECIPE = {"seed": 1, "cell": Cell(1.5, 0.0, 1.0, 0.0, [], [], 20).identity()}
KOUTROUVELIS = UserEstimator("Koutrouvelis", ROOT / "config/estimators/koutrouvelis.py")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("estimate = lambda x: x[:, :4].T", r"replications 10 to 19, .*mine.py .* shape \(4, 10\)"),
        ("estimate = lambda x: None", "must return an array of real numbers, not None"),
        ("estimate = lambda x: x[:, :4] * 1j", "must return an array of real numbers"),
        ("estimate = lambda x: [[1, 2], [3]]", "must return an array of real numbers"),
        ("estimate = lambda x: float(x[:, 0].item())", "replications 10 to 19, .*mine.py failed"),
        ("import sys\nestimate = lambda x: sys.exit()", "replication 10, .*mine.py failed"),
        ("import nowhere", "(?s)mine.py could not be imported.*nowhere"),
        ("fit = 1", r"mine.py must define a function estimate\(x\)"),
    ],
)
def test_a_fault_names_the_file(text, message, tmp_path):
    (path := tmp_path / "mine.py").write_text(text)
    with pytest.raises(ValueError, match=message):
        list(simulation.replications(RECIPE, 10, 20, UserEstimator("mine", path)))


def test_the_example_of_one_series_runs():
    assert doctest.testmod(simulation) == (0, 3)


@pytest.mark.parametrize("law", [(0.8, 0.5, 3, -2), (1.0, -0.7, 0.01, 5), (1.7, 0.3, 2, 1)])
def test_koutrouvelis_is_centred_and_its_influence_gives_its_spread(law):
    x = sq.LinearProcess(sq.Stable(*law)).simulate(4000, 200, rng=1)
    estimates = KOUTROUVELIS.estimate(x)
    sd = estimates.std(axis=0)
    assert (np.abs(estimates.mean(axis=0) - law) < 4 * sd / np.sqrt(len(x))).all()
    influence = np.hstack([KOUTROUVELIS.influence(x[k], estimates[k]) for k in range(20)])
    stderr = influence.std(axis=1) / np.sqrt(4000) * [1, 1, law[2], law[2]]
    assert stderr == pytest.approx(sd, rel=4 / np.sqrt(2 * len(x)))


def test_koutrouvelis_gives_nan_for_a_constant_series():
    assert np.isnan(KOUTROUVELIS.estimate(np.ones((1, 50)))).all()
