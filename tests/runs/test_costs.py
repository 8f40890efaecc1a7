"""What a job asks a scheduler for must cover what such a job was measured to use."""

import pytest

from stablequant.runs import costs
from stablequant.study.cell import Cell

CELL = Cell(1.5, 0.0, 2.0, 1.0, [], [], 720)
SPEC = {"cell": CELL.identity(), "estimator": "mcculloch", "cov": None}
MANY = 10**8


def seconds_per_series(**changes):
    return 60 * costs.shard_minutes(SPEC | changes, MANY) / MANY


def test_a_shard_of_the_paper():
    """A Slurm job used 304 MB, and a series of 720 values takes 46 µs."""
    assert 2 * 304 < costs.shard_megabytes(SPEC, 2000) < 1000
    assert 2 < seconds_per_series() / 46e-6 < 30


@pytest.mark.parametrize(("estimator", "seconds"), [("mcculloch", 1e-5), ("mle", 2e-3)])
def test_the_bootstrap_asks_for_a_thousand_estimates_and_more(estimator, seconds):
    """`seconds` is about what one estimate takes."""
    asked = seconds_per_series(estimator=estimator, estimates="e", cov="bootstrap")
    assert 10 < asked / (1000 * seconds) < 100


@pytest.mark.parametrize(
    "costlier",
    [
        {"estimator": "mle"},
        {"cell": CELL._replace(n=72_000).identity()},
        {"process": {"file": "mine.py", "settings": {}}},
    ],
)
def test_what_is_slower_asks_for_longer(costlier):
    assert seconds_per_series(**costlier) > 5 * seconds_per_series()


def test_memory_covers_a_long_series_and_many_replications():
    long = SPEC | {"cell": CELL._replace(n=10**8).identity()}
    assert costs.shard_megabytes(long, 2) > 5 * 800  # a few copies of the series
    assert costs.shard_megabytes(SPEC, MANY) > 3 * 3200  # and of the estimates
    assert costs.shard_megabytes(SPEC | {"file": "mine.py"}, 2) > costs.shard_megabytes(SPEC, 2)


def test_a_variance_asks_for_more_where_the_memory_of_the_process_is_long():
    slow = SPEC | {"cell": CELL._replace(ar=[0.999]).identity()}
    assert costs.variance_minutes(slow, 0) > costs.variance_minutes(SPEC, 0) >= 5
    assert costs.variance_megabytes(slow, 0) > costs.variance_megabytes(SPEC, 0) > 304


def test_to_adopt_asks_for_a_tenth_of_the_replications():
    assert 0.1 < costs.adopt_minutes(SPEC, MANY) / costs.shard_minutes(SPEC, MANY) < 0.15
