"""Whatever is asked for is current, and nothing is redone needlessly: with the real Snakemake."""

import hashlib
import json
import os
import shutil
import signal
import time

import pytest

from project import (
    DATA,
    LIBRARY,
    SMALL,
    call,
    finish,
    jobs_in,
    products,
    wait_for,
)

COSTLY = {"build_lookup", "simulate_shard", "integrate_variance"}
SAMPLER = f"{LIBRARY}/distribution/sampler.py"
DOUBLED = "\n_draw = draw\n\n\ndef draw(*arguments):\n    return 2 * _draw(*arguments)\n"


def mean_gamma(project):
    return project.summary().query("parameter == 'gamma'")["mean"].to_numpy()


@pytest.mark.full
def test_comments_docstrings_a_version_a_move_and_a_dry_run_rerun_nothing(project):
    for path in [project.folder / "study.yaml", *project.folder.glob("scripts/**/*.py")]:
        path.write_text("# A note.\n" + path.read_text("utf-8").replace('"""', '"""So. ', 1))
    project.edit(f"{LIBRARY}/__init__.py", '__version__ = "', '__version__ = "9')
    files = [path for path in project.results.rglob("*.*") if path.name != "recipe.json"]
    files = [path for path in files if path.is_file()]
    before = {path: path.stat().st_mtime_ns for path in files}
    assert project.run("--dry-run", "--config", "seed=2")["tabulate_study"] == 1
    output = project.output()
    assert "Nothing to be done" in output
    assert "Results are in results/small/" in output
    project.forget()
    assert not project.run()
    assert {path: path.stat().st_mtime_ns for path in files} == before


@pytest.mark.parametrize("records", [pytest.param("kept", marks=pytest.mark.full), "lost"])
def test_one_file_follows_its_template_and_the_seed(project, records):
    table = project.results / "tables/alpha.tex"
    forget = project.forget if records == "lost" else lambda: None
    project.edit("workflow/templates/table.tex.j2", "toprule", "hline")
    os.utime(table, (time.time() + 1000,) * 2)
    forget()
    assert project.make("tables/alpha.tex") == {"tabulate_study": 1}
    assert "hline" in (before := table.read_text())
    project.configure(seed=2)
    forget()
    output = project.output("--", "results/small/tables/alpha.tex")
    assert jobs_in(output) == {"simulate_shard": 4, "summarise_study": 1, "tabulate_study": 1}
    assert table.read_text() != before
    assert set(project.run("--dry-run")) == {"plot_study", "record_provenance", "all"}
    project.configure()
    forget()
    assert project.make("tables/alpha.tex") == {"summarise_study": 1, "tabulate_study": 1}
    assert table.read_text() == before


@pytest.mark.full
def test_a_rules_command_is_left_to_snakemake_and_its_resources_count_for_nothing(project):
    project.edit("workflow/rules/simulate.smk", "cost(costs.shard_minutes)", "77")
    project.edit("workflow/rules/display.smk", " --html ", "  --html ")
    assert project.make("tables/alpha.tex") == {"tabulate_study": 1}
    assert not project.make("tables/alpha.tex")


@pytest.mark.full
def test_a_dry_run_with_other_settings_does_not_disturb_a_run(project, finished):
    shutil.rmtree(project.results)
    with project.running("--cores", "1") as run:
        wait_for(project.shards, run)
        os.killpg(run.pid, signal.SIGSTOP)
        project.output("--dry-run", "--config", "seed=2")
        os.killpg(run.pid, signal.SIGCONT)
        finish(run)
    assert products(project.results) == products(finished.results)
    assert not project.run()


@pytest.mark.full
def test_a_run_ends_on_the_code_that_it_began_with(project, finished):
    shutil.rmtree(project.results)
    with project.running("--cores", "1", "--", "results/small/summary.csv") as run:
        wait_for(project.shards, run)
        project.append(SAMPLER, DOUBLED)
        assert len(project.shards()) < 4
        finish(run)
    assert project.summary().equals(finished.summary())
    project.forget()
    assert project.make("summary.csv") == {"simulate_shard": 4, "summarise_study": 1}
    assert mean_gamma(project) == pytest.approx(2 * mean_gamma(finished))
    project.edit(SAMPLER, DOUBLED, "")
    assert project.make("summary.csv") == {"summarise_study": 1}
    assert project.summary().equals(finished.summary())


def test_code_that_is_loaded_behind_the_digests_back_is_refused(project):
    (project.folder / LIBRARY / "tweak.py").write_text("FACTOR = 1\n")
    project.append("scripts/stablequant/study/summary.py", "__import__('stablequant.tweak')")
    output = project.output("--", "results/small/summary.csv", check=False)
    assert "tweak.py, which is not in its digest" in output


@pytest.mark.full
def test_each_dataset_follows_its_own_file_and_options(project):
    for name in "ab":
        shutil.copy(DATA / "samples/bare.txt", project.folder / f"{name}.txt")
    a, b = ({"path": f"{name}.txt", "transform": "diff"} for name in "ab")
    project.configure(datasets=[a, b])
    assert project.run("--", "datasets")["fit_dataset"] == 2
    project.configure(datasets=[a | {"cov": "iid"}, b])
    assert project.run("--dry-run", "--", "datasets")["fit_dataset"] == 1
    project.configure(datasets=[b])
    project.forget()
    record = project.results / "datasets/b.json"
    before = json.loads(record.read_text())["n"]
    project.append("b.txt", "100.5\n")
    output = project.output("--", "results/small/datasets/b.json")
    assert jobs_in(output) == {"fit_dataset": 1}
    assert json.loads(record.read_text())["n"] == before + 1


@pytest.mark.full
def test_rebuilding_the_same_table_keeps_every_shard(project):
    before = project.shards()
    project.configure(replications=90)
    jobs = project.run("--dry-run", "--forcerun", "build_lookup")
    assert [jobs[rule] for rule in sorted(COSTLY | {"tabulate_study"})] == [1, 0, 2, 1]
    shutil.rmtree(project.results / "lookup")
    jobs = project.make("summary.csv")
    assert jobs == {"build_lookup": 1, "simulate_shard": 2, "summarise_study": 1}
    assert before.items() <= project.shards().items()
    assert not COSTLY & set(project.run("--dry-run"))
    assert project.run("--dry-run", "--forcerun", "simulate_shard")["simulate_shard"] == 6


@pytest.mark.full
def test_a_table_that_differs_redoes_them_all(project):
    project.edit("scripts/build_lookup.py", "build_table(shape)", "build_table((40, 40))")
    jobs = project.run("--dry-run")
    assert [jobs[rule] for rule in sorted(COSTLY)] == [1, 2, 4]


def test_adding_a_cell_computes_only_that_cell(project):
    before = project.summary()
    project.configure(processes=[{"ma": [0.2]}, *SMALL["processes"][::-1]])
    jobs = project.make("summary.csv")
    assert jobs == {"simulate_shard": 2, "integrate_variance": 1, "summarise_study": 1}
    assert len(before.merge(project.summary())) == len(before)


@pytest.mark.full
def test_provenance_has_the_commit_and_a_new_one_reruns_nothing(project):
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    call([*git, "init"], project.folder)
    call([*git, "commit", "--allow-empty", "-m", "First"], project.folder)
    assert not project.run()
    assert set(project.run("--forcerun", "record_provenance")) == {"record_provenance", "all"}
    record = json.loads((project.results / "provenance.json").read_text())
    table = (project.results / "tables/alpha.tex").read_bytes()
    assert record["files"]["tables/alpha.tex"] == hashlib.sha256(table).hexdigest()
    assert record["git"]["commit"] == call([*git, "rev-parse", "HEAD"], project.folder).strip()
    assert (record["format"], record["seed"], record["config"]["replications"]) == (1, 1, 60)
    assert {"python", "snakemake", "numpy", "scipy", "matplotlib"} <= set(record["packages"])
    assert SAMPLER in record["code"]["simulate_shard:mcculloch"]["files"]
    frozen = project.results / record["frozen"] / SAMPLER
    assert frozen.read_bytes() == (project.folder / SAMPLER).read_bytes()


@pytest.mark.full
def test_the_bytes_do_not_depend_on_cores_or_shard_size(project, finished):
    shutil.rmtree(project.results)
    project.configure(shard_size=23)
    assert project.run("--cores", "1")["simulate_shard"] == 6
    assert products(project.results) == products(finished.folder / "results/small")
