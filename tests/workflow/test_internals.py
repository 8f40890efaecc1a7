"""Each thing that workflow/rules/internals.smk takes from inside Snakemake.

`real_path`, `IS_JOB` and `EARLIER_VARIABLES` are tried by the module in test_extending.py, and
the refusal of arrays in test_cluster.py.
"""

import re
import shutil

import pytest

from project import LIBRARY, ROOT, jobs_in


def test_no_other_rule_file_reaches_into_snakemake():
    for path in ROOT.glob("workflow/rules/*.smk"):
        used = set(re.findall(r"workflow\.(\w+)", path.read_text("utf-8")))
        assert path.name in ("internals.smk", "legacy.smk") or used <= {"snakefile"}
        assert "sys.argv" not in path.read_text("utf-8")


def test_settings_are_read_as_typed_and_a_dry_run_has_no_closing_words(project):
    output = project.output("--dry-run", "--config", "study=1.10")
    assert "results/1.10/summary.csv" in output
    assert {path.name for path in project.folder.glob("results/1.10/*")} == {"code", "recipes"}
    assert "Results are in" not in project.output("--dry-run")


def test_a_rules_name_stands_for_its_results_and_the_console_is_brief(project):
    project.edit(
        "workflow/rules/start.smk",
        "    shorten_console()",
        "    shorten_console()\n    print('limiter', workflow.scheduler.job_rate_limiter)",
    )
    shutil.rmtree(project.results / "tables")
    output = project.output("--", "tabulate_study")
    assert (project.results / "tables/alpha.tex").exists()
    assert "1 of 1 steps" in output
    assert "output:" not in output
    assert "limiter None" in output


@pytest.mark.full
def test_touch_does_no_harm(project):
    project.edit("workflow/templates/table.tex.j2", "toprule", "hline")
    project.output("--touch")
    assert project.make("tables/alpha.tex") == {"tabulate_study": 1}
    project.configure(seed=2)
    project.output("--touch")
    assert project.make("summary.csv") == {"simulate_shard": 4, "summarise_study": 1}


def test_a_run_says_when_adopt_could_spare_it(project):
    project.edit(f"{LIBRARY}/distribution/sampler.py")
    assert "already made" not in project.output("--", "prune", check=False)
    output = project.output("--", "results/small/summary.csv")
    assert jobs_in(output)["simulate_shard"] == 4
    assert "already made shards for 2 of the batches" in output


@pytest.mark.full
def test_a_forced_table_hides_no_job_however_it_is_named(project):
    (table,) = (path.relative_to(project.folder) for path in project.results.glob("lookup/*"))
    project.configure(replications=30)
    jobs = project.run("--dry-run", "--forcerun", table)
    assert (jobs["build_lookup"], jobs["simulate_shard"], jobs["summarise_study"]) == (1, 0, 1)
    jobs = project.run("--dry-run", "--forcerun", "build_lookup", "simulate_shard")
    assert (jobs["simulate_shard"], jobs["integrate_variance"]) == (2, 0)


@pytest.mark.full
def test_a_snakemake_that_lacks_what_only_tunes_a_run_still_works(project):
    for name in ("workflow.local_exec", "logger.handlers"):
        project.edit("workflow/rules/internals.smk", name, f"{name}_renamed")
    (project.results / "summary.csv").unlink()
    output = project.output("--", "results/small/summary.csv")
    assert ("Results are in" in output, "renamed" in output) == (True, False)


@pytest.mark.parametrize(
    "name",
    [
        "workflow.dryrun",
        *(
            pytest.param(name, marks=pytest.mark.full)
            for name in ("workflow.is_main_process", "dag.forcefiles", "dag.needrun_jobs")
        ),
    ],
)
def test_one_that_lacks_what_is_needed_stops_and_names_the_tested_version(project, name):
    project.edit("workflow/rules/internals.smk", name, f"{name}_renamed")
    output = project.output(check=False)
    assert "stablequant is tested with Snakemake 9.27" in output
    assert "Results are in" not in output
