"""Estimators and processes in users' files: their faults, and the worked examples."""

import doctest

import numpy as np
import pytest

import stablequant as sq
from project import ROOT
from stablequant.estimation.user import UserEstimator
from stablequant.study import simulation
from stablequant.study.batch import Batch
from stablequant.study.cell import Cell, frozen_file
from stablequant.study.coverage import intervals
from stablequant.study.faults import Faults

RECIPE = {"seed": 1, "cell": Cell(1.5, 0.0, 1.0, 0.0, [], [], 20).identity()}
KOUTROUVELIS = UserEstimator("Koutrouvelis", ROOT / "config/estimators/koutrouvelis.py")


def batch_of(root, estimator=None, process=None, settings=None, on_error="stop"):
    """A batch whose estimator, or process, has this text."""
    recipe = RECIPE | {"estimator": "mcculloch", "cov": "iid"}
    path = frozen_file(root, "estimators" if estimator else "processes", "mine", "mine.py")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"import numpy as np, warnings\n{estimator or process}")
    entry = {"file": "mine.py", "settings": settings or {}}
    if estimator:
        return Batch(recipe | {"estimator": "mine", **entry}, root, on_error=on_error)
    return Batch(recipe | {"cell": recipe["cell"] | {"process": "mine"}, "process": entry}, root)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("estimate = lambda x: x[:, :4].T", r"replications 10 to 19, .*mine.py .* shape \(4, 10\)"),
        ("estimate = lambda x: None", "must return an array of real numbers, not None"),
        ("estimate = lambda x: x[:, :4] * 1j", "must return an array of real numbers"),
        ("estimate = lambda x: [[1, 2], [3]]", "must return an array of real numbers"),
        ("estimate = lambda x: [[x[:, 0].item()] * 4]", "replications 10 to 19, .*mine.py failed"),
        ("import sys\nestimate = lambda x: sys.exit()", "replication 10, .*mine.py failed"),
        ("import nowhere", "(?s)mine.py could not be imported.*nowhere"),
        ("fit = 1", r"mine.py must define a function estimate"),
        ("PARAMETERS = ['tail']\nestimate = id", "PARAMETERS in .*mine.py must list some of"),
        ("PARAMETERS = ['alpha']\nestimate = lambda x: x[:, :4]", r"\(10, 1\) is needed"),
    ],
)
def test_a_fault_names_the_file(text, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        batch_of(tmp_path, text).estimates(range(10, 20))


def test_a_fault_of_several_replications_gives_the_call_for_the_first(tmp_path):
    with pytest.raises(ValueError, match=r"of replication 10:\n.*\n.*, replication=10\)$"):
        batch_of(tmp_path, "estimate = lambda x: None").estimates(range(10, 20))


@pytest.mark.parametrize(
    ("result", "message"),
    [
        ("np.ones((n, count))", r"returned shape \(20, 9000\), where \(9000, 20\) is needed"),
        ("np.full((count, n), np.nan)", "returned nan in row 0, column 0"),
        ("np.full((count, n), np.inf)", "returned inf"),
        ("1 / 0", "failed.*ZeroDivisionError"),
    ],
)
def test_a_fault_of_a_process_names_its_file(result, message, tmp_path):
    batch = batch_of(tmp_path, process=f"simulate = lambda law, n, count, rng: {result}")
    with pytest.raises(ValueError, match=rf"(?s)simulate\(\) in .*mine.py {message}"):
        batch.estimates(range(2))


def test_settings_reach_the_functions_that_take_them(tmp_path):
    text = "simulate = lambda law, n, count, rng, by: by * law.rvs((count, n), rng)\n"
    assert (
        batch_of(tmp_path, None, text + "marginal = lambda law: None", {"by": 2}).process.marginal
        is None
    )
    one, two = (batch_of(tmp_path, None, text, {"by": by}).estimates(range(5)) for by in (1, 2))
    assert two == pytest.approx(one * [1, 1, 2, 2])
    with pytest.raises(ValueError, match="takes no setting bye"):
        batch_of(tmp_path, None, text, {"bye": 2}).estimates(range(5))
    with pytest.raises(ValueError, match="must return a Stable or None"):
        _ = batch_of(tmp_path, None, text + "marginal = lambda law: 1.5").process.marginal


FAULTY = """
def estimate(x):
    if (x[:, 0] > 2).any():
        raise ArithmeticError(f"{x[:, 0].max()} is too large")
    if (x[:, 0] < -2).any():
        warnings.warn("low")
    return np.where(np.abs(x[:, :1]) < 0.1, np.nan, x[:, :4])
"""


def test_a_counted_exception_fails_its_own_replication_alone(tmp_path):
    batch = batch_of(tmp_path, FAULTY, on_error="count")
    estimates = batch.estimates(range(200))
    first = batch_of(tmp_path, "estimate = lambda x: x[:, :4]").estimates(range(200))[:, 0]
    kinds = {"error": first > 2, "warning": first < -2, "nan": np.abs(first) < 0.1}
    assert (np.isnan(estimates).all(axis=1) == (kinds["error"] | kinds["nan"])).all()
    found = {r["kind"]: (r["count"], r["replication"]) for r in batch.faults.records}
    assert found == {kind: (mask.sum(), mask.argmax()) for kind, mask in kinds.items()}
    parts = [batch_of(tmp_path, FAULTY, on_error="count") for _ in range(2)]
    parts[0].estimates(range(77)), parts[1].estimates(range(77, 200))
    pooled = Faults(records=[record for part in parts for record in part.faults.records])
    assert pooled.records == batch.faults.records


def test_an_estimator_of_some_parameters_gets_intervals_for_those(tmp_path):
    text = """PARAMETERS = ["delta"]
estimate = lambda x: np.tanh(x).mean(axis=1, keepdims=True)
influence = lambda x, params: np.tanh(x)[None] - params[0]
"""
    batch, x = batch_of(tmp_path, text), simulation.series(seed=1, **RECIPE["cell"], replication=0)
    (row,) = intervals(batch, range(1), estimates := batch.estimates(range(1)))
    assert np.isnan([*estimates[0, :3], *row[:3].flat]).all()
    assert row[3, 0] == pytest.approx(np.tanh(x).std(ddof=1) / np.sqrt(x.size))


@pytest.mark.parametrize("k", [20, 200])
def test_hill_has_its_exact_mean_on_pareto_tails(k):
    hill = UserEstimator("Hill", ROOT / "config/estimators/hill.py", {"k": k})
    tail = 1 + np.random.default_rng(0).pareto(1.3, (2000, 300))
    x = np.hstack([tail[:, :150], -tail[:, 150:], np.zeros((2000, 1))])  # the median is 0
    inverse = 1 / hill.estimate(x)[:, 0]  # a mean of k exponential values
    assert inverse.mean() == pytest.approx(1 / 1.3, rel=4 / np.sqrt(k * len(x)))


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
