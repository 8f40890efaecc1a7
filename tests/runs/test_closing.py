"""A run's last words, line by line. tests/workflow/test_last_words.py has them with Snakemake."""

import pytest

from runs.run_by_hand import RunByHand, numbers
from stablequant.core.storage import write_arrays, write_csv, write_text
from stablequant.runs.closing import faults
from stablequant.study.cell import Cell
from study.csv_files import read_rows

RESULTS = "Results are in study/: summary.csv"
NOT_ALL = "Not all results in study/ are up to date. `snakemake -n` lists the rest."
NOT_ASKED = "Out of date, since this run was not asked for them:"
MOVED = "The largest is mean, from 1.5 to 1.7, in summary.csv at"


def summarised(folder, mean, **settings):
    run = RunByHand(folder, **settings)
    run.summarise(mean)
    return run


def test_a_first_run_only_says_where_its_results_are(tmp_path):
    run = summarised(tmp_path / "study", 1.5)
    run.tabulate()
    assert run.close() == [f"{RESULTS}, tables/"]
    assert {path.name for path in run.folder.iterdir()} == {"recipes", "summary.csv", "tables"}


@pytest.mark.parametrize(("made", "words"), [(6, "."), (3, ", 3 missing.")])
def test_a_shard_is_reused_only_if_it_was_there_and_has_not_been_written_since(folder, made, words):
    run, shards = RunByHand(folder), [f"shards/{k}.npz" for k in range(7)]
    for name in shards[:2]:
        write_text(folder / name, "")
    run.note_shards(shards)
    for name in shards[1 : 1 + made]:
        write_text(folder / name, "")
    assert run.close() == [f"Shards: {made} computed, 1 reused{words}"]


@pytest.mark.parametrize("computes", [False, True])
def test_only_a_run_that_computed_shards_outdates_what_pooled_them(folder, computes):
    RunByHand(folder).do("export", {"estimates.csv.gz": ""}, pools=True)
    run = summarised(folder, 1.5)
    write_text(folder / "shards/0.npz", "")
    run.note_shards(["shards/0.npz"])
    if computes:
        write_text(folder / "shards/0.npz", "")
    assert (f"{NOT_ASKED} estimates.csv.gz" in run.close()) == computes


def test_a_move_is_told_once_and_its_list_stays_until_the_next_comparison(folder):
    assert MOVED in summarised(folder, 1.7).close()
    assert not (folder / "previous").exists()
    idle = RunByHand(folder)
    idle.ask_for("summarise", pools=True)
    assert idle.close() == [RESULTS]
    (row,) = read_rows(folder / "changes.csv")
    assert (row["measure"], row["old"], row["new"]) == ("mean", "1.5", "1.7")
    assert summarised(folder, 1.7).close()[-1].startswith("No number moved beyond rounding")
    assert read_rows(folder / "changes.csv") == []


@pytest.mark.parametrize(("seed", "words"), [(1, "The seed is the same"), (2, "The seed is new")])
def test_a_move_is_judged_by_the_seed_of_this_run(folder, seed, words):
    assert any(line.startswith(words) for line in summarised(folder, 1.7, seed=seed).close())


def test_an_edit_is_announced_once_and_leaves_no_list_of_earlier_moves(folder):
    summarised(folder, 1.7).close()
    (folder / "summary.csv").write_text(numbers(1.6))
    lines = summarised(folder, 1.7).close()
    assert lines[1] == "No numbers could be compared."
    assert lines[-1].endswith("are saved in study/kept/record/")
    assert not (folder / "changes.csv").exists()
    assert RunByHand(folder).close() == []


def test_a_failed_run_compares_nothing_and_the_next_one_tells(folder):
    run = summarised(folder, 1.7)
    run.ask_for("tabulate")
    promise = "The run did not finish. The next one that does will say whether any number moved."
    assert run.close(succeeded=False) == [NOT_ALL, promise]
    run.tabulate()
    assert MOVED in run.close()


def test_a_run_that_is_asked_for_something_else_names_the_moves_that_wait(folder):
    summarised(folder, 1.7).close(succeeded=False)
    run = RunByHand(folder)
    run.do("test", {"tests.csv": numbers(0.05)})
    assert run.close()[-1].endswith("not compared until a run is asked for them: summary.csv")


def test_what_a_killed_first_run_made_is_compared_with_later(tmp_path):
    summarised(tmp_path / "study", 1.5).tabulate()
    assert MOVED in summarised(tmp_path / "study", 1.7).close()


def test_a_result_that_a_rule_without_a_recipe_changed_is_named(folder):
    write_text(folder / "tests.csv", numbers(1.45))
    run = summarised(folder, 1.5)
    write_text(folder / "tests.csv", numbers(1.95))
    *_, all_clear, rest = run.close()
    assert all_clear.endswith("1 was compared, in summary.csv of study/.")
    assert rest.startswith("Not compared: tests.csv (changed by a rule that keeps no earlier copy")


def test_a_result_that_was_made_from_the_summary_has_its_seed(folder):
    for mean in (0.1, 0.2):
        run = RunByHand(folder)
        run.do("derive", {"tests.csv": numbers(mean)}, ["summary.csv"])
        lines = run.close()
    assert any(line.startswith("The seed is the same") for line in lines)


def test_an_all_clear_says_if_it_rests_on_adopted_shards(folder):
    write_arrays(folder / "shards/0.npz", {"adopted": {"checked": 80}})
    run = summarised(folder, 1.5)
    run.note_shards(["shards/0.npz"])
    assert run.close()[-1].startswith("Adopted shards: 1.")


def test_what_a_failed_first_run_made_is_compared_with_later(tmp_path):
    assert summarised(tmp_path / "study", 1.5).close(succeeded=False) == ["The run did not finish."]
    assert MOVED in summarised(tmp_path / "study", 1.7).close()


def test_a_run_that_left_jobs_undone_tells_what_moved_but_names_no_results(folder):
    run = summarised(folder, 1.7)
    run.ask_for("tabulate")
    lines = run.close()
    assert (lines[0], MOVED in lines, RESULTS in lines) == (NOT_ALL, True, False)


def test_products_that_are_out_of_date_or_left_over_are_named(folder):
    run = RunByHand(folder)
    run.tabulate()
    run.do("export", {"estimates.csv.gz": ""}, pools=True)
    lines = summarised(folder, 1.7, products=["summary.csv", "tables/a.tex"]).close()
    left_over = "Left over from other settings: estimates.csv.gz, tables/b.tex"
    assert lines[:3] == [RESULTS, f"{NOT_ASKED} tables/", left_over]


def test_the_verdict_on_the_paper_and_the_faults_follow_the_results(tmp_path):
    texts = {
        "replication.csv": "statistic,difference,agrees\nmean,0.3,False\nsd,0,True\n",
        "faults.csv": f"estimator,stage,kind,message,count,replication,{','.join(Cell._fields)}\n"
        f"mine,estimate,error,bad,4,0{',' * len(Cell._fields)}\n",
    }
    run = RunByHand(tmp_path / "study", texts)
    run.do("summarise", texts)
    assert run.close()[1:4] == [
        "The paper is NOT reproduced: 1 of its 2 numbers are too far from ours.",
        "Each number, and the verdicts on its claims: study/replication.md",
        "mine: 4 replications failed and 0 warned; see study/faults.csv",
    ]


def test_each_estimator_and_stage_has_its_three_commonest_faults(tmp_path):
    found = [("a", "estimate", word, k) for k, word in enumerate(["w", "x", "y", "z"], 1)]
    found += [("a", "intervals", "w", 20), ("b", "estimate", "w", 30)]
    cell = Cell(1.5, 0, 1, 0, [], [], 20).labels() | {"kind": "error", "replication": 7}
    keys = "estimator", "stage", "message", "count"
    write_csv(path := tmp_path / "f.csv", [cell | dict(zip(keys, f, strict=True)) for f in found])
    lines = list(faults(path))
    assert [line for line in lines if "as in" not in line] == [
        f"a: 10 replications failed and 0 warned; see {path}",
        *("  4 × z", "  3 × y", "  2 × x"),
        f"a (intervals): 20 replications failed and 0 warned; see {path}",
        "  20 × w",
        f"b: 30 replications failed and 0 warned; see {path}",
        "  30 × w",
    ]
    assert lines[2].startswith("      as in replication 7 of alpha=1.5, ")
