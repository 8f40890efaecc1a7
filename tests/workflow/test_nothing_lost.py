"""No result that someone relies on is taken away: with the real Snakemake."""

import os
import signal

import pytest

from project import LIBRARY, jobs_in, products, wait_for


@pytest.mark.parametrize("records", ["kept", pytest.param("lost", marks=pytest.mark.full)])
def test_a_failing_job_leaves_the_last_results_and_fails_until_it_is_mended(project, records):
    before = products(project.results)
    fault = "    csv[0].write_text('half')\n    raise ValueError('no')\n    rows ="
    project.edit("scripts/summarise_study.py", "    rows =", fault)
    for _ in range(2):
        output = project.output(check=False)
        assert "Error: no" in output
        assert "Traceback" not in output
        assert "are up to date. `snakemake -n` lists the rest.\nThe run did not finish." in output
        assert "Results are in" not in output
        assert products(project.results) == before
        if records == "lost":
            project.forget()
    assert not (project.results / "kept").exists()


@pytest.mark.full
def test_an_interrupted_run_does_too_and_going_back_costs_nothing(project):
    before, record = products(project.results), project.provenance()
    with project.running("--config", "replications=60000", "shard_size=3000") as run:
        wait_for(lambda: len(project.shards()) > 4, run)
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait(timeout=100) != 0
    assert products(project.results) == before
    for path in project.results.rglob("*.npz"):  # as `cp -r` may leave them
        os.utime(path, (1e9, 1e9))
    output = project.output("--", "prune", check=False)
    assert "an unfinished run with other settings" in output
    assert "up to date" not in output
    assert not project.run()
    assert project.provenance() == record


def test_an_edited_table_is_never_lost(project):
    table, edits = project.results / "tables/alpha.tex", {"first edit", "second edit"}
    made, record = table.read_text(), project.provenance()
    (mine := project.results / "tables/mine.tex").write_text("my own table")
    for text in edits:
        table.write_text(text)
        os.utime(table, (1e9, 1e9))
        output = project.output()
        assert set(jobs_in(output)) == {"tabulate_study", "record_provenance", "all"}
        assert "are saved in results/small/kept/" in output
        assert (table.read_text(), project.provenance()["files"]) == (made, record["files"])
        project.forget()
    table.write_text("third edit")
    project.output("--", "prune")
    assert {path.read_text() for path in project.results.glob("kept/*/tables/*")} == edits
    assert (table.read_text(), mine.read_text()) == ("third edit", "my own table")


@pytest.mark.full
def test_prune_needs_the_settings_that_made_the_summary(project):
    first = project.shards()
    output = project.output("--config", "seed=9", "--", "prune", check=False)
    assert "the present settings and code did not make results/small/summary.csv" in output
    assert "Traceback" not in output
    project.configure(seed=2)
    project.make("summary.csv")
    second = project.shards().items() - first.items()
    (note := next(iter(first)).with_name("notes.txt")).write_text("mine")
    project.edit(f"{LIBRARY}/cli.py")
    forecast = project.output("--dry-run", "--", "prune")
    assert all(f"shards/{path.parent.name}" in forecast for path in first)
    assert project.shards().items() == second | first.items()

    output = project.output("--", "prune")
    assert "4 in shards/" in output
    assert "Results are in" not in output
    assert (project.shards().items(), note.exists()) == (second, True)
    assert set(project.run("--dry-run")) == {
        "tabulate_study",
        "plot_study",
        "record_provenance",
        "all",
    }
    project.output("--config", "seed=9", "--", "prune_anyway")
    assert not project.shards()
    assert len(products(project.results)) == 14


@pytest.mark.full
def test_a_study_that_is_running_is_not_pruned(project):
    before = project.shards()
    with project.running(
        "--cores", "1", "--config", "replications=600000", "shard_size=300000"
    ) as run:
        wait_for(lambda: "Job stats" in run.log.read_text(), run)
        os.killpg(run.pid, signal.SIGSTOP)
        output = project.output("--", "prune_anyway", check=False)
        os.killpg(run.pid, signal.SIGKILL)
    assert "Another run is using results/small" in output
    assert project.shards() == before
