"""Which differences the sample of a shard shows."""

import numpy as np
import pytest

from stablequant.runs.adopt_batch import checked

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
