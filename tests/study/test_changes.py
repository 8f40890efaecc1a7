"""Which numbers moved between two summaries, and which of those raise an alarm."""

import csv
import math
from itertools import pairwise

import pytest
from scipy import stats

from stablequant import LinearProcess
from stablequant.core.storage import write_csv
from stablequant.study.changes import judged, read_rows, write_changes
from stablequant.study.summary import summarise
from study.tiny_study import COMMON, compute_theory, plan_of, simulate

STUDY = COMMON | {"replications": 400, "shard_size": 400, "sample_sizes": [200, 400]}
STUDY["innovations"] = COMMON["innovations"] | {"alpha": [1.2, 1.8]}
CELL = {"alpha": 1.5, "beta": 0.0, "gamma": 2.0, "delta": 1.0, "ma": "0.4", "ar": "", "n": 720}
ROW = CELL | {"estimator": "mine", "parameter": "delta", "replications": 2000, "failed": 0}
ROW |= {"true_value": 0.0, "mean": 0.1, "mean_mcse": 0.003, "sd": 0.2, "asymptotic_variance": 29.0}


def rows_of(folder, rows):
    write_csv(folder / "summary.csv", rows)
    return read_rows(folder, [])


def compared(folder, old, new):
    """The lines for the console, and the rows of changes.csv."""
    old, new = rows_of(folder, old), rows_of(folder, new)
    text = "\n".join(write_changes(folder / "changes.csv", old, new))
    with (folder / "changes.csv").open(newline="") as file:
        return text, list(csv.DictReader(file))


@pytest.fixture(scope="module")
def summary(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    compute_theory(plan_of(STUDY), folder)

    def of_seed(seed):
        simulate(plan := plan_of(STUDY | {"seed": seed}), folder)
        return summarise(plan, folder)["summary"]

    return of_seed


def test_a_new_seed_seldom_raises_an_alarm(summary, tmp_path):
    """At the intended 1%, two alarms in 15 tries have a chance of 1%."""
    texts = [compared(tmp_path, *pair)[0] for pair in pairwise(map(summary, range(16)))]
    assert all(text.startswith("Numbers that moved") for text in texts)
    assert sum("and none by more" not in text for text in texts) <= 1


def test_a_sampler_whose_scale_is_5_percent_off_does(summary, tmp_path, monkeypatch):
    old, simulate_block = summary(1), LinearProcess.simulate
    monkeypatch.setattr(LinearProcess, "simulate", lambda *given: 1.05 * simulate_block(*given))
    text, rows = compared(tmp_path, old, summary(1))
    assert "The largest is" in text
    assert "parameter=gamma" in text
    assert {row["parameter"] for row in rows} == {"gamma", "delta"}
    for row in (row for row in rows if row["measure"] == "mean"):
        assert float(row["new"]) == pytest.approx(1.05 * float(row["old"]))


@pytest.mark.parametrize(
    "change",
    [
        {"mean": 0.1 + 1e-12},
        {"true_value": 1e-17},
        {"ma": "0.4 0.0", "n": 720.0, "process": "", "note": "reworded", "added": 7},
    ],
)
def test_rounding_and_spelling_move_nothing(change, tmp_path):
    assert compared(tmp_path, [ROW], [ROW | change]) == ("No number moved beyond rounding.", [])


@pytest.mark.parametrize(
    ("change", "mcse", "alarms"),
    [
        ({"asymptotic_variance": 29.00001}, 0, "1"),
        ({"asymptotic_variance": math.nan}, 0, "1"),
        ({"true_value": 1e-6}, 0, "1"),
        ({"mean": 0.110}, 0.003 * 2**0.5, "none"),  # z = 2.4
        ({"mean": 0.112}, 0.003 * 2**0.5, "1"),  # z = 2.8
        ({"mean": 0.088}, 0.003 * 2**0.5, "1"),
        ({"failed": 4, "replications": 1996}, 2, "none"),
        ({"failed": 49, "replications": 1951}, 7, "1"),
    ],
)
def test_one_change(change, mcse, alarms, tmp_path):
    text, rows = compared(tmp_path, [ROW], [ROW | change])
    measure, row = next(iter(change)), rows[-1]
    assert (row["measure"], row["ma"], row["parameter"]) == (measure, "0.4", "delta")
    assert (float(row["old"]), float(row["mcse"])) == pytest.approx((ROW[measure], mcse))
    assert float(row["new"] or "nan") == pytest.approx(change[measure], nan_ok=True)
    assert f"moved: {len(change)}, and {alarms} by more" in text
    assert (f"The largest is {measure}," in text) == (alarms == "1")


def test_the_limit_grows_with_the_count_and_the_largest_is_named(tmp_path):
    old = [ROW | {"n": n} for n in range(100)]
    new = [row | {"mean": 0.1 + 3.5 * 0.003 * 2**0.5} for row in old]
    assert "100, and none by" in compared(tmp_path, old, new)[0]
    new[7]["mean"], new[8]["mean"] = 0.0, 0.15
    text = compared(tmp_path, old, new)[0]
    assert "100, and 2 by" in text
    assert "from 0.1 to 0, at" in text
    assert "n=7," in text


def test_rows_that_came_or_went_and_numbers_without_an_error_are_counted(tmp_path):
    new = [ROW | {"sd": 0.9}, ROW | {"cov": "hac"}, ROW | {"n": 1}]
    text, (row,) = compared(
        tmp_path, [ROW, ROW | {"n": 2}], [{**r, "cov": r.get("cov")} for r in new]
    )
    assert "2 came and 1 went" in text
    assert "1 of them have no Monte Carlo error" in text
    assert (row["measure"], row["mcse"]) == ("sd", "")


@pytest.mark.parametrize(("count", "t"), [(10, 2), (10, 9), (60, 5), (2000, 4)])
def test_a_standard_error_from_few_replications_is_trusted_less(count, t):
    old = {"replications": str(count), "failed": "0", "mean": "0.0", "mean_mcse": "0.6"}
    new = old | {"mean": f"{t}.0", "mean_mcse": "0.8"}
    exact = stats.norm.isf(stats.t.sf(t, count - 1))
    assert judged("mean", old, new) == pytest.approx((1, exact), rel=0.01)
    assert math.isnan(judged("mean", old | {"replications": "9"}, new)[1])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: b"",
        lambda text: b"\xff\x00" + text,
        lambda text: text[:-20],
        lambda text: text.replace(b",", b";"),
        lambda text: text.replace(b"0.003", b"n/a"),
        lambda text: text.replace(b"failed", b"lost"),
        lambda text: text.replace(b"29.0", b"29.0,1,2"),
    ],
)
def test_an_old_summary_that_cannot_be_read_is_no_error(spoil, tmp_path):
    path = tmp_path / "summary.csv"
    assert rows_of(tmp_path, [ROW])
    path.write_bytes(spoil(path.read_bytes()))
    assert read_rows(tmp_path, []) == read_rows(tmp_path / "absent", []) == {}


def test_a_standard_error_is_listed_only_if_it_moved_alone(tmp_path):
    for change in ({"mean_mcse": 0.004}, {"mean": 0.101, "mean_mcse": 0.004}):
        (row,) = compared(tmp_path, [ROW], [ROW | change])[1]
        assert row["measure"] == next(iter(change))
