"""Each thing that workflow/rules/internals.smk takes from inside Snakemake.

`real_path`, `IS_JOB` and `EARLIER_VARIABLES` are tried by the module in test_extending.py.
"""

import re
import shutil

import pytest

from project import LIBRARY, ROOT, jobs_in


def test_no_other_rule_file_reaches_into_snakemake():
    for path in ROOT.glob("workflow/rules/*.smk"):
        used = set(re.findall(r"workflow\.(\w+)", path.read_text("utf-8")))
        assert path.name in ("internals.smk", "legacy.smk") or used <= {"snakefile"}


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
    output = project.output("--", "results/small/summary.csv")
    assert jobs_in(output)["simulate_shard"] == 4
    assert "already made shards for 2 of the batches" in output
