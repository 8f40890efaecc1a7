"""The sentence that says whether the paper is reproduced, and the overview beneath it."""

import math

import pandas as pd
import pytest

from stablequant.core.storage import write_csv
from stablequant.paper.replication import overview
from stablequant.paper.verdict import Agreement, read_verdict, verdict

AGREEING = [Agreement("true_value", 0.0001, True), *[Agreement("mean", -0.01, True)] * 2]
MISSED = "The paper is NOT reproduced: 2 of its 5 numbers are too far from ours."
EXCUSED = (
    "The paper is reproduced: 3 of its 5 numbers agree, and the other 2 do if they were rounded "
    "twice."
)


def test_numbers_that_all_agree_need_no_excuse():
    assert verdict(AGREEING) == "The paper is reproduced: 3 of its 3 numbers agree."


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("statistic", "difference", "sentence"),
    [
        ("true_value", 0.00054, EXCUSED),  # 2.32446 becomes 2.3245, and then 2.325
        ("true_value", 0.00056, MISSED),  # 2.32444 does not
        ("true_value", math.nan, MISSED),
        ("mean", 0.00054, MISSED),
    ],
)
def test_rounding_twice_excuses_only_a_true_value_within_its_reach(
    statistic, difference, sentence, sign, tmp_path
):
    agreements = AGREEING + [Agreement(statistic, sign * difference, False)] * 2
    assert verdict(agreements) == sentence
    write_csv(tmp_path / "replication.csv", [each._asdict() for each in agreements])
    assert read_verdict(tmp_path / "replication.csv") == sentence


def test_the_overview_counts_each_statistic_and_gives_its_worst_miss_of_either_sign():
    rows = [
        ("true_value", 0.0001, 9, 9, True),
        ("true_value", -0.00052, 9, 9, False),
        ("mean", 9, -4.5, 9, False),
        ("mean", 9, 1, 9, True),
        ("sd", 9, 2, 9, True),
        ("n_variance", 9, -3, 9, True),
        ("asymptotic_variance", 9, 9, -0.02, False),
    ]
    columns = ["statistic", "difference", "z", "relative_difference", "agrees"]
    found = overview(pd.DataFrame(rows, columns=columns))
    assert [(row["count"], row["agree"], row["worst"], row["remark"]) for row in found] == [
        (2, 1, "0.00052", " (1 more if first rounded to four)"),
        (2, 1, "4.50", ""),
        (1, 1, "2.00", ""),
        (1, 1, "3.00", ""),
        (1, 0, "2.00%", ""),
    ]
