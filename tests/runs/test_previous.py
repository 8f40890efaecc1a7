"""A result's earlier numbers stay in previous/ until a run has compared them with the new."""

import pytest

from runs.run_by_hand import RunByHand, numbers
from stablequant.runs.compare import compare_with_previous
from stablequant.runs.previous import (
    Baseline,
    baseline_of,
    copy_path,
    forget_baselines,
    is_comparable,
)

SUMMARY = ["summary.csv"]


def moves(comparison):
    return [(move.file, move.old.value, move.new.value) for move in comparison.moves]


def test_every_csv_file_and_each_fit_is_compared_and_nothing_else():
    results = ["summary.csv", "tests.csv", "coverage.csv", "curves/theta.csv", "datasets/a.json"]
    others = ["changes.csv", "estimates.csv.gz", "provenance.json", "datasets/a.tex"]
    assert list(filter(is_comparable, results + others)) == results


def test_a_replaced_result_is_compared_with_its_copy_under_both_seeds(folder):
    RunByHand(folder, seed=2).summarise(1.7)
    comparison = compare_with_previous(folder, SUMMARY, 2)
    assert moves(comparison) == [("summary.csv", 1.5, 1.7)]
    assert comparison.seeds == {"summary.csv": (1, 2)}


def test_the_first_copy_stays_through_runs_that_gave_no_account(folder):
    RunByHand(folder, seed=2).summarise(1.7)
    RunByHand(folder, seed=3).summarise(1.9)
    assert baseline_of(folder, "summary.csv") == Baseline("copied", seed=1)
    assert moves(compare_with_previous(folder, SUMMARY, 3)) == [("summary.csv", 1.5, 1.9)]


def test_the_copy_outlasts_a_job_that_fails_after_it_has_written(folder):
    with pytest.raises(OSError, match="full"):
        RunByHand(folder).do("summarise", {"summary.csv": "param"}, error=OSError("full"))
    RunByHand(folder).summarise(1.7)
    assert moves(compare_with_previous(folder, SUMMARY, 1)) == [("summary.csv", 1.5, 1.7)]


def test_a_job_keeps_no_copy_of_what_it_only_reads(folder):
    RunByHand(folder).tabulate()
    with pytest.raises(OSError, match="full"):
        RunByHand(folder).do("plot", {}, SUMMARY, error=OSError("full"))
    assert not list(folder.glob("previous/*"))
    assert compare_with_previous(folder, SUMMARY, 1) is None


def test_a_job_that_reads_a_replaced_result_leaves_its_copy(folder):
    run = RunByHand(folder)
    run.summarise(1.7)
    run.tabulate()
    assert copy_path(folder, "summary.csv").read_text() == numbers(1.5)


@pytest.mark.parametrize(
    ("event", "reason"),
    [
        (lambda path: path.write_text(numbers(1.6)), "may have been edited"),
        (lambda path: path.unlink(), "had been deleted"),
    ],
)
def test_an_edited_or_deleted_result_is_named_and_not_compared(folder, event, reason):
    event(folder / "summary.csv")
    RunByHand(folder).summarise(1.7)
    comparison = compare_with_previous(folder, SUMMARY, 1)
    assert not comparison.compared
    assert comparison.skipped["summary.csv"].endswith(reason)


def test_a_new_result_is_named_only_beside_one_that_was_replaced(folder):
    run, names = RunByHand(folder), ["tests.csv", "summary.csv"]
    run.do("test", {"tests.csv": numbers(0.05)})
    assert compare_with_previous(folder, names, 1) is None
    run.summarise(1.5)
    comparison = compare_with_previous(folder, names, 1)
    assert (comparison.compared, comparison.moves) == ({"summary.csv": 1}, [])
    assert comparison.skipped == {"tests.csv": "there was no earlier one"}


def test_only_the_named_results_are_compared_or_forgotten(folder):
    run, names = RunByHand(folder, ["summary.csv", "coverage.csv"]), ["coverage.csv", "summary.csv"]
    run.do("cover", {"coverage.csv": numbers(0.95)})
    run.close()
    run.do("cover", {"coverage.csv": numbers(0.9)})
    run.summarise(1.7)
    assert list(compare_with_previous(folder, names, 1).compared) == ["summary.csv", "coverage.csv"]
    assert list(compare_with_previous(folder, SUMMARY, 1).compared) == SUMMARY
    forget_baselines(folder, SUMMARY)
    assert not copy_path(folder, "summary.csv").exists()
    assert moves(compare_with_previous(folder, names, 1)) == [("coverage.csv", 0.95, 0.9)]
