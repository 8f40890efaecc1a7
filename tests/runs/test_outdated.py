"""Which products no longer go with the results that a run has brought up to date."""

import os

import pytest

from runs.run_by_hand import PRODUCTS, RunByHand
from stablequant.runs.outdated import abandoned_products, outdate_pooled, outdated_products
from stablequant.study.plan import JobKind

TABLES = ["tables/a.tex", "tables/b.tex"]


@pytest.fixture
def folder(tmp_path):
    """The PDF is made from a table, the tables from the summary, and the rest from shards."""
    run = RunByHand(tmp_path / "study")
    run.summarise(1.5)
    run.tabulate()
    run.do("compile", {"a.pdf": "pdf"}, ["tables/a.tex"])
    run.do("export", {"estimates.csv.gz": "estimates"}, pools=True)
    return run.folder


def outdated(run, current=("summary.csv",)):
    return outdated_products(run, current)


def test_a_summary_that_comes_out_the_same_outdates_nothing(folder):
    run = RunByHand(folder)
    run.summarise(1.5)
    assert outdated(run) == []
    assert abandoned_products(run) == []


def test_a_new_summary_outdates_its_tables_and_what_was_made_from_those(folder):
    run = RunByHand(folder)
    run.summarise(1.7)
    assert outdated(run) == [*TABLES, "a.pdf"]
    run.tabulate()  # and they come out as they were
    assert outdated(run, ["summary.csv", *TABLES]) == []


def test_another_plan_outdates_whatever_pooled_shards_and_all_that_follows(folder):
    run = RunByHand(folder, seed=2)
    assert outdated(run, []) == ["summary.csv", *TABLES, "a.pdf", "estimates.csv.gz"]
    run.summarise(1.5)
    assert outdated(run) == ["estimates.csv.gz"]


def test_new_shards_outdate_only_what_pooled_them_and_was_not_asked_for(folder):
    run = RunByHand(folder)
    run.summarise(1.5)
    outdate_pooled(run, run.plan, spared=run.recipes)
    assert outdated(run, []) == ["estimates.csv.gz"]


def test_new_shards_of_another_plan_leave_the_results_of_this_one(folder):
    other = RunByHand(folder, seed=2)
    outdate_pooled(other, other.plan)
    assert outdated(RunByHand(folder), []) == []


@pytest.mark.parametrize(("seconds", "expected"), [(-10, ["a.pdf"]), (10, [])])
def test_a_product_that_no_receipt_vouches_for_goes_by_its_date(folder, seconds, expected):
    (folder / "a.pdf").write_text("edited")
    os.utime(folder / "a.pdf", (0, (folder / "summary.csv").stat().st_mtime + seconds))
    assert outdated(RunByHand(folder)) == expected


def test_receipts_that_form_a_circle_are_followed_once(folder):
    run = RunByHand(folder)
    run.do("reverse", {"tables/a.tex": "a"}, ["a.pdf"])
    assert outdated(run) == []


def test_a_product_of_other_settings_is_left_over_while_it_is_as_its_job_wrote_it(folder):
    run = RunByHand(folder, [name for name in PRODUCTS if name not in TABLES])
    run.do("copy", {"../manuscript.tex": "outside the study's folder"})
    assert abandoned_products(run) == TABLES
    (folder / "tables/a.tex").unlink()
    assert abandoned_products(run) == ["tables/b.tex"]


def test_other_settings_outdate_a_product_until_they_are_taken_back(folder):
    run = RunByHand(folder)
    run.product_settings[JobKind("compile")] = lambda _: {"parts": ["another dataset"]}
    assert outdated(run) == ["a.pdf"]
    assert outdated(RunByHand(folder)) == []


def test_a_run_that_is_about_to_compute_shards_outdates_the_summary_too(folder):
    run = RunByHand(folder)
    outdate_pooled(run, run.plan)
    assert {"summary.csv", "estimates.csv.gz"} < set(outdated(RunByHand(folder), []))
