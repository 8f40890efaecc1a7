"""What a run says last is true, whatever happened before it: with the real Snakemake."""

import json
import os
import re
import shutil
import signal
import time

import pytest

from project import DATA, Project, call, finish, jobs_in, need, read_csv, wait_for

MINE = """import os, time
import numpy as np

def estimate(x):
    while os.path.exists("hold"):
        open("held", "w").close()
        time.sleep(0.02)
    centre = 1.45 + float(os.environ.get("SHIFT", 0))
    return [centre, 0, 2, 1] + 0.01 * np.tanh(x[:, :4])

def influence(x, params):
    return np.tile(np.tanh(x), (4, 1))
"""
STUDY = {"estimators": ["mine.py"], "processes": [{}], "shard_size": 60, "intervals": ["iid"]}
SUMMARY = ("--", "results/small/summary.csv")
GIT = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
HOLD_TABLES = (
    "import os, time\nwhile os.path.exists('hold-tables'):\n"
    "    open('held', 'w').close()\n    time.sleep(0.02)\nrun(main)"
)


@pytest.fixture(scope="module")
def original(finished, tmp_path_factory):
    project = Project(shutil.copytree(finished.folder, tmp_path_factory.mktemp("mine") / "first"))
    (project.folder / "mine.py").write_text(MINE)
    project.edit("scripts/tabulate_study.py", "run(main)", HOLD_TABLES)
    project.configure(**STUDY)
    project.run()
    return project


@pytest.fixture
def mine(original, tmp_path):
    """A finished study of an estimator from a file, whose α is about 1.45."""
    return Project(shutil.copytree(original.folder, tmp_path / "mine"))


def last_words(output):
    return " ".join(re.split(r"Elapsed time.*|Nothing to be done.*", output)[-1].split())


def assert_the_edit_is_told(project, output):
    words = last_words(output)
    assert "No number moved" not in words
    assert "The seed is the same" in words
    assert re.search(r"The largest is mean, from 1\.4\d+ to 1\.9\d+", words)
    changes = read_csv(project.results / "changes.csv").query("measure == 'mean'")
    assert changes["alarm"].tolist() == [True]
    assert not (project.results / "previous").exists()


@pytest.mark.full
@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_run_that_was_stopped_after_the_summary_tells_when_it_is_resumed(mine, blow):
    mine.edit("mine.py", "1.45", "1.95")
    (mine.folder / "hold-tables").touch()
    with mine.running() as run:
        wait_for((mine.folder / "held").exists, run)
        os.killpg(run.pid, blow)
        run.wait(timeout=100)
    assert "Results are in" not in run.log.read_text()
    (mine.folder / "hold-tables").unlink()
    mine.output("--unlock")
    again = ["--forcerun", "summarise_study"] if blow == signal.SIGKILL else []  # as if incomplete
    assert_the_edit_is_told(mine, mine.output(*again))
    assert "moved" not in mine.output()


@pytest.mark.full
def test_a_dry_run_and_a_refused_run_take_nothing_from_the_one_under_way(mine):
    call([*GIT, "init"], mine.folder)
    call([*GIT, "commit", "--allow-empty", "-m", "First"], mine.folder)
    first = call([*GIT, "rev-parse", "HEAD"], mine.folder).strip()
    mine.edit("mine.py", "1.45", "1.95")
    (mine.results / "tables/alpha.tex").write_text("edited")
    (mine.folder / "hold").touch()
    with mine.running() as run:
        wait_for((mine.folder / "held").exists, run)
        call([*GIT, "commit", "--allow-empty", "-m", "Second"], mine.folder)
        mine.output("--dry-run")
        refusal = mine.output(check=False)
        assert ("cannot be locked" in refusal, "Shards:" in refusal) == (True, False)
        (mine.folder / "hold").unlink()
        output = finish(run)
    assert_the_edit_is_told(mine, output)
    aside = re.search(r"are saved in (\S+)", output)[1]
    assert (mine.folder / aside / "tables/alpha.tex").read_text() == "edited"
    git = mine.provenance()["git"]
    assert (git["commit"], git["modified"], "mine.py" in git["outside"]) == (first, True, True)


@pytest.mark.full
def test_a_failed_run_says_so_and_the_next_one_tells(mine):
    mine.edit("mine.py", "1.45", "1.95")
    mine.edit("scripts/plot_study.py", "run(main)", "raise SystemExit(1)")
    words = last_words(mine.output(check=False))
    assert "The run did not finish. The next one that does will say" in words
    assert "Results are in" not in words
    assert_the_edit_is_told(mine, mine.output(*SUMMARY))

    # Another's rule fails, and all of our results are up to date.
    mine.append("Snakefile", '\nrule broken:\n    shell: "false"\n')
    words = last_words(mine.output("--keep-going", *SUMMARY, "broken", check=False))
    assert ("The run did not finish." in words, "esults" in words) == (True, False)


@pytest.mark.full
def test_a_renamed_estimator_is_no_all_clear(mine):
    mine.edit("mine.py", "1.45", "1.95")
    mine.configure(**STUDY | {"estimators": [{"path": "mine.py", "name": "other"}]})
    words = last_words(mine.output(*SUMMARY))
    assert "No numbers could be compared. Not compared: 4 rows that are gone" in words
    assert "No number moved" not in words
    assert not (mine.results / "changes.csv").exists()


@pytest.mark.full
def test_intervals_that_were_taken_out_and_put_back_are_compared(mine):
    mine.edit("mine.py", "1.45", "1.95")
    mine.configure(**STUDY | {"intervals": []})
    assert "Left over from other settings: coverage.csv," in last_words(mine.output(*SUMMARY))
    mine.configure(**STUDY)
    words = last_words(mine.output(*SUMMARY))
    assert words.startswith("Shards: 1 computed, 1 reused.")
    assert re.search(r"The largest is coverage, from (1|0\.9\d*) to 0, in coverage\.csv", words)


@pytest.mark.full
def test_an_edited_or_deleted_file_is_no_baseline(mine):
    summary = mine.results / "summary.csv"
    mine.summary().to_csv(summary, index=False, float_format="%.6g")
    (mine.results / "coverage.csv").unlink()
    words = last_words(mine.output(*SUMMARY))
    assert "moved" not in words  # its distributions.csv and faults.csv hold no numbers
    assert "Not compared: summary.csv (no receipt vouches" in words
    assert "Not compared: coverage.csv (the earlier one had been deleted)" in words
    assert "are saved in" in words


def test_a_new_seed_is_told_once_and_what_it_leaves_behind_is_named(project):
    assert not (project.results / "changes.csv").exists()
    project.configure(seed=2)
    words = last_words(project.output(*SUMMARY))
    assert words.startswith("Shards: 4 computed, 0 reused.")
    assert "not asked for them: tables/, figures/, provenance.json Numbers that moved" in words
    assert "The seed is new, so simulated numbers move by chance. None moved by more" in words
    assert set(read_csv(project.results / "changes.csv")["file"]) == {
        "summary.csv",
        "distributions.csv",
    }
    words = last_words(project.output(*SUMMARY))
    assert words.startswith("Shards: 0 computed, 4 reused.")
    assert words.endswith("provenance.json")


@pytest.mark.full
def test_a_pdf_and_the_estimates_are_named_until_they_are_made_again(project):
    need(shutil.which("pdflatex"), "pdflatex")
    assert "Out of date" not in project.output("--", "pdf", "estimates")
    assert "Out of date" not in project.output("--forcerun", "summarise_study")
    project.configure(seed=2)
    assert "not asked for them: small.pdf, estimates.csv.gz Numbers" in last_words(project.output())
    assert "changes.csv" not in project.provenance()["files"]
    assert "Out of date" not in project.output("--", "pdf", "estimates")


@pytest.mark.full
def test_a_datasets_fit_alone_is_compared_even_with_a_table_from_the_future(project):
    shutil.copy(DATA / "samples/bare.txt", project.folder / "a.txt")
    project.configure(datasets=[{"path": "a.txt", "transform": "diff"}])
    assert "moved" not in project.output("--", "datasets")
    project.append("a.txt", "100.5\n")
    assert "not asked for them: datasets/" in last_words(project.output(*SUMMARY))
    for path in project.results.glob("lookup/*"):
        os.utime(path, (time.time() + 3600,) * 2)
    words = last_words(project.output("--", "datasets"))
    assert re.search(r"Numbers that moved: \d+ of the \d+ compared, in datasets/a.json", words)
    assert json.loads((project.results / "datasets/a.json").read_bytes())["n"] == 301


@pytest.mark.full
def test_results_from_the_future_are_not_deleted(project, finished):
    for path in project.results.rglob("*"):
        os.utime(path, (time.time() + 3600,) * 2)
    project.forget()
    project.configure(replications=90, intervals=["iid"])
    assert "Shards: 8 computed, 4 reused." in project.output(*SUMMARY)
    assert set(project.summary()["replications"]) == {90}


@pytest.mark.full
def test_forced_estimates_take_their_intervals_and_tests_with_them(mine):
    mine.configure(**STUDY, tests=["drift"])
    mine.run("--", "all", "estimates")
    mine.variables = {"SHIFT": "0.5"}  # which no fingerprint knows of
    output = mine.output("--forcerun", "simulate_shard")
    assert (jobs_in(output)["simulate_intervals"], jobs_in(output)["simulate_tests"]) == (1, 1)
    assert read_csv(mine.results / "coverage.csv")["coverage"][0] == 0
    assert "not asked for them: estimates.csv.gz" in last_words(output)

    # Where they were no part of the forced run, the summary refuses them, and its advice works.
    mine.variables = {}
    mine.run("--forcerun", "simulate_shard", "--", "estimates")
    output = mine.output(check=False)
    advice = re.search(r"other estimates.*(--forcerun [\w ]+)\.", output)[1]
    mine.run(*advice.split())
    assert read_csv(mine.results / "coverage.csv")["coverage"][0] > 0.9
