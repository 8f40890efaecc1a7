"""A shard is merged only if it is whole and is the one that was planned."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import stablequant as sq
from project import DATA, ROOT
from stablequant.core.storage import read_arrays, write_arrays
from stablequant.study.batch import Batch
from stablequant.study.cell import Cell
from stablequant.study.coverage import intervals
from stablequant.study.shards import read_shards
from stablequant.study.simulation import series
from stablequant.study.summary import summarise
from study.series_by_hand import draw, generator
from study.tiny_study import COMMON, STUDIES, plan_of, run_study

LAW = 1.5, 0.5, 2.0, 1.0
SPEC = {"seed": 3, "cell": Cell(*LAW, [], [], 50).identity(), "estimator": "mcculloch"}
SPANS = [(0, 2), (2, 5)]
VALUES = np.arange(20.0).reshape(5, 4)


def write_shard(folder, start, stop, rows=None, **header):
    header = {"recipe": SPEC, "span": [start, stop], "loaded": {"numpy": "2.0"}} | header
    write_arrays(path := folder / f"{start}-{stop}.npz", header, values=VALUES[start:stop][:rows])
    return path


def test_shards_are_merged_in_order(tmp_path):
    for span in SPANS:
        write_shard(tmp_path, *span, parameters=["beta", "delta"], faults=[{"from": span[0]}])
    pooled = read_shards(tmp_path, SPEC, SPANS)
    assert_array_equal(pooled.values, VALUES)
    assert (pooled.columns, pooled.faults) == ([1, 3], [{"from": 0}, {"from": 2}])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"recipe": SPEC | {"seed": 4}}, "2-5.npz is foreign: it has another seed. Delete"),
        ({"recipe": {"seed": 3}}, "2-5.npz is foreign: it has another cell, estimator. Delete"),
        ({"span": [5, 8]}, "2-5.npz is foreign: it holds other replications. Delete"),
        ({"rows": 2}, "2-5.npz is foreign: it holds other replications. Delete"),
        ({"loaded": {"numpy": "2.1"}}, "made with both numpy 2.0 and 2.1. Delete that folder"),
        ({"format": 99}, "2-5.npz has format 99, .* Delete"),
    ],
)
def test_a_foreign_shard_is_refused(change, message, tmp_path):
    write_shard(tmp_path, 0, 2)
    write_shard(tmp_path, 2, 5, **change)
    with pytest.raises(ValueError, match=message):
        read_shards(tmp_path, SPEC, SPANS)


@pytest.mark.parametrize("change", [{"seed": 4}, {"cell": SPEC["cell"] | {"n": 51}}])
def test_intervals_and_tests_refuse_the_estimates_of_other_series(change, tmp_path):
    shard = write_shard(tmp_path, 0, 2, recipe=SPEC | change)
    with pytest.raises(ValueError, match=f"it has another {next(iter(change))}"):
        Batch(SPEC, ROOT).read(shard)


def test_counted_exceptions_are_refused_once_they_are_no_longer_to_be_counted(tmp_path):
    moody = STUDIES["from files"]["estimators"][0]
    config = COMMON | {"estimators": [moody], "replications": 100, "shard_size": 100}
    run_study(config, tmp_path)
    with pytest.raises(ValueError, match="on_error is no longer count: ArithmeticError"):
        summarise(plan_of(config | {"estimators": [moody | {"on_error": "stop"}]}), tmp_path)


def test_a_seed_gives_the_estimates_that_the_first_release_stored():
    header, arrays = read_arrays(DATA / "format-1/0-5.npz")
    assert_allclose(Batch(header["recipe"], ROOT).estimates(range(5)), arrays["values"], rtol=1e-6)


def test_a_block_has_180_000_values_and_a_stream_of_its_own():
    drawn = draw(3, LAW, {}, 50, 3601, block_values=180_000)
    for number in (3599, 3600):
        assert_array_equal(series(seed=3, **SPEC["cell"], replication=number), drawn[number])


def test_each_replication_has_its_own_stream_for_the_bootstrap():
    """The series is long, since a short one's estimates reach a boundary and use no stream."""
    recipe = SPEC | {"cov": "bootstrap", "cell": SPEC["cell"] | {"n": 2000}}
    batch, x = Batch(recipe, ROOT), draw(3, LAW, {}, 2000, 3, 180_000)[2]
    fit = sq.fit(x, "mcculloch", cov="bootstrap", rng=generator(3, LAW, {}, 2000, 2, 1))
    assert (fit.stderr != sq.fit(x, "mcculloch", cov="bootstrap", rng=0).stderr).all()
    assert_allclose(intervals(batch, range(2, 3), np.array([fit.params]))[0, :, 0], fit.stderr)


@pytest.mark.parametrize("stage", [{"intervals": ["iid"]}, {"tests": ["drift"]}])
def test_intervals_and_tests_of_other_estimates_are_not_pooled(stage, tmp_path):
    run_study(config := COMMON | stage, tmp_path)
    header, arrays = read_arrays(path := tmp_path / plan_of(config).files("simulate_shard")[1])
    write_arrays(path, header, values=arrays["values"] + 0.01)
    with pytest.raises(ValueError, match=r"7-9\.npz was made from other estimates.*--forcerun"):
        summarise(plan_of(config), tmp_path)
