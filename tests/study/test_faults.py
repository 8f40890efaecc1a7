"""How the messages of faults.csv are told apart, and how a fault that stops a study is located."""

import warnings

import pytest
from numpy.testing import assert_array_equal

from stablequant.study.batch import Batch
from stablequant.study.cell import Cell, frozen_file
from stablequant.study.faults import Faults
from study.series_by_hand import draw


def counts(faults):
    return [(r["kind"], r["message"], r["replication"], r["count"]) for r in faults.records]


def test_messages_of_one_kind_that_differ_only_in_numbers_count_as_one():
    faults = Faults()
    for number, message in enumerate(["got 1", "got -2.5e+07", "lost 1"]):
        faults.add("warning", message, number)
    faults.add("error", "got 1", 3)
    assert counts(faults) == [
        ("warning", "got 1", 0, 2),
        ("warning", "lost 1", 2, 1),
        ("error", "got 1", 3, 1),
    ]


def test_messages_after_the_fiftieth_are_counted_together():
    faults = Faults()
    for number, length in enumerate([*range(1, 54), 1]):
        faults.add("error", "x" * length, number)
    first, *_, last = counts(faults)
    assert (first, last) == (("error", "x", 0, 2), ("error", "(other messages)", 50, 3))


def test_a_series_counts_once_with_the_start_of_its_first_warning():
    def work(numbers):
        warnings.warn("a" * 300, stacklevel=1)
        warnings.warn("b", stacklevel=1)

    faults = Faults()
    assert faults.attempt(work, range(5, 8)) == set()
    assert counts(faults) == [("warning", ("UserWarning: " + "a" * 300)[:200], 5, 3)]


def test_an_error_gives_the_code_that_draws_the_series_to_blame(tmp_path):
    law = 1.5, 0.5, 2.0, 1.0
    blamed = draw(1, law, {"ma": [0.4]}, 50, 8, 180_000)[7]
    path = frozen_file(tmp_path, "estimators", "mine", "mine.py")
    path.parent.mkdir(parents=True)
    path.write_text(f"def estimate(x):\n    assert {blamed[0]} not in x\n    return x[:, :4]\n")
    recipe = {"seed": 1, "cell": Cell(*law, [0.4], [], 50).identity(), "estimator": "mine"}
    with pytest.raises(ValueError, match="on replication 7, ") as error:
        Batch(recipe | {"file": "mine.py", "settings": None}, tmp_path).estimates(range(5, 10))
    names = {}
    exec("\n".join(line.strip() for line in str(error.value).splitlines()[-2:]), names)
    assert_array_equal(names["x"], blamed)
