"""Which differences the sample of a shard shows, and what an adopted shard keeps."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from stablequant.core.storage import read_arrays, write_arrays
from stablequant.runs.adopt_batch import adopt_batch, checked
from stablequant.study.batch import Batch
from stablequant.study.plan import SHARD_RULES
from stablequant.study.summary import summarise
from study.tiny_study import COMMON, STUDIES, compute_theory, plan_of, run_study

VALUES = np.random.default_rng(0).normal(size=(20_000, 4)) * [1, 1, 1e-9, 1] + [0, 0, 0, 1e6]
VALUES[12_345] = np.nan


@pytest.mark.parametrize(
    ("change", "agrees"),
    [
        (lambda v: v, True),
        (lambda v: v * (1 + 1e-13), True),
        (lambda v: v + np.array([3e-6, 0, 0, 0]), True),  # the middle 98% spans 4.65
        (lambda v: v + np.array([6e-6, 0, 0, 0]), False),
        (lambda v: v * [1, 1, 1.001, 1], False),  # however small its units
        (lambda v: v + np.array([0, 0, 0, 0.001]), False),  # however far from zero
        (lambda v: np.minimum(v, [3.5, np.inf, np.inf, np.inf]), False),  # a few extreme rows
        (np.nan_to_num, False),  # the one failure
    ],
)
def test_a_sample_shows_a_change(change, agrees):
    count = checked(
        VALUES, range(100, 20_100), lambda r: change(VALUES[r.start - 100 : r.stop - 100])
    )
    assert (0 < count < len(VALUES) / 20) if agrees else count == 0


class Storing:
    """In place of a job, which needs a frozen copy."""

    def __init__(self, folder):
        self.folder = folder

    def store(self, path, values, header):
        write_arrays(path, header, values=values)


def adopted_with_other_code(config, folder):
    plan = plan_of(config)
    plan = replace(plan, code=dict.fromkeys(plan.code, "other code"))
    tally = Counter()
    for rule, spec in plan.batches.values():
        if rule in SHARD_RULES:
            batch = Batch(spec, folder, on_error="count")
            tally += adopt_batch(batch, rule, plan.spans, Storing(folder))
    compute_theory(plan, folder)
    return plan, tally


def test_adopted_shards_give_the_same_results_and_keep_their_faults(tmp_path):
    moody = STUDIES["from files"]["estimators"][0]
    config = COMMON | {"estimators": [moody], "replications": 60, "shard_size": 30}
    run_study(config, tmp_path)
    before = summarise(plan_of(config), tmp_path)
    plan, tally = adopted_with_other_code(config, tmp_path)
    assert tally == {"adopted": 2}
    assert {fault["kind"] for fault in before["faults"]} >= {"error", "warning"}
    assert repr(summarise(plan, tmp_path)) == repr(before)


@pytest.mark.parametrize("is_of_1_3_0", [False, True])
def test_adopted_intervals_stay_tied_to_their_estimates(is_of_1_3_0, tmp_path):
    run_study(config := COMMON | {"intervals": ["iid"]}, tmp_path)
    for path in tmp_path.glob("intervals/*/*.npz") if is_of_1_3_0 else []:
        header, arrays = read_arrays(path)
        del header["estimates_digest"]
        write_arrays(path, header, **arrays)
    plan, tally = adopted_with_other_code(config, tmp_path)
    assert tally == {"adopted": 4}
    assert summarise(plan, tmp_path)["coverage"]
    header, arrays = read_arrays(path := tmp_path / plan.files("simulate_shard")[0])
    write_arrays(path, header, values=arrays["values"] + 0.01)
    with pytest.raises(ValueError, match="was made from other estimates"):
        summarise(plan, tmp_path)
