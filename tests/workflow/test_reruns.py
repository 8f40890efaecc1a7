"""What reruns after a change, with the real Snakemake."""

import json
import os
import shutil

import pytest

from project import SMALL, products

LIBRARY = "scripts/stablequant"
COSTLY = {"build_lookup", "simulate_shard", "integrate_variance"}


def test_a_touch_a_comment_and_a_move_rerun_nothing(project):
    project.edit("study.yaml")
    project.edit("config/config.yaml")
    for path in [
        *project.folder.rglob("*.py"),
        *project.folder.glob("workflow/*/*"),
        *project.folder.glob("results/_lookup/*"),
    ]:
        os.utime(path)
    assert not project.run()
    shutil.rmtree(project.folder / ".snakemake")
    os.utime(next(project.folder.glob("results/_lookup/*.npz")), (0, 0))
    assert not project.run()


@pytest.mark.parametrize(
    ("file", "costly", "also"),
    [
        (f"{LIBRARY}/distribution/sampler.py", {"simulate_shard"}, "tabulate_study"),
        (f"{LIBRARY}/theory/joint.py", {"integrate_variance"}, "plot_study"),
        (
            f"{LIBRARY}/estimation/mcculloch.py",
            {"simulate_shard", "integrate_variance"},
            "summarise_study",
        ),
        (f"{LIBRARY}/distribution/zolotarev.py", COSTLY, "summarise_study"),
        (f"{LIBRARY}/study/summary.py", set(), "summarise_study"),
        (f"{LIBRARY}/display/style.py", set(), "plot_study"),
        ("workflow/templates/table.tex.j2", set(), "tabulate_study"),
    ],
)
def test_an_edit_reruns_what_depends_on_it(project, file, costly, also):
    project.edit(file)
    jobs = project.run("--dry-run")
    assert COSTLY & set(jobs) == costly
    assert also in jobs


def test_editing_unused_code_reruns_nothing(project):
    for name in ("estimation/efficient.py", "inference/errors.py", "cli.py", "reading/dates.py"):
        project.edit(f"{LIBRARY}/{name}")
    assert not project.run()


def test_a_new_import_is_followed(project):
    (project.folder / LIBRARY / "estimation/tweak.py").write_text("FACTOR = 1\n")
    project.edit(
        f"{LIBRARY}/estimation/mcculloch.py",
        "        delta =",
        "        from . import tweak\n\n        gamma = gamma * tweak.FACTOR\n        delta =",
    )
    project.run()
    before = project.summary().query("parameter == 'gamma'")["mean"]
    project.edit(f"{LIBRARY}/estimation/tweak.py", "1", "2.0")
    project.run()
    assert project.summary().query("parameter == 'gamma'")["mean"].tolist() == (2 * before).tolist()


def test_nothing_is_stale_even_without_snakemakes_records(project):
    table = project.results / "tables/alpha.tex"
    for old, new in [("toprule", "hline"), ("hline", "toprule")]:
        project.edit("workflow/templates/table.tex.j2", old, new)
        shutil.rmtree(project.folder / ".snakemake")
        assert set(project.run()) == {"tabulate_study", "record_provenance", "all"}
        assert new in table.read_text()
    project.edit(f"{LIBRARY}/distribution/sampler.py")
    shutil.rmtree(project.folder / ".snakemake")
    assert project.run("--dry-run")["simulate_shard"] == 4


def test_rebuilding_the_table_does_not_hide_other_work(project):
    project.configure(seed=2)
    assert project.run("--dry-run", "--forcerun", "build_lookup")["tabulate_study"] == 1


def test_adding_a_cell_computes_only_that_cell(project):
    before = project.summary()
    project.configure(processes=[{"ar": [0.2]}, *SMALL["processes"][::-1]])
    jobs = project.run()
    assert (jobs["simulate_shard"], jobs["integrate_variance"], jobs["build_lookup"]) == (2, 1, 0)
    assert len(before.merge(project.summary())) == len(before)


def test_raising_replications_keeps_the_finished_shards(project):
    before = project.shards()
    project.configure(replications=100)
    jobs = project.run()
    assert (jobs["simulate_shard"], jobs["integrate_variance"]) == (4, 0)
    assert before.items() <= project.shards().items()
    assert set(project.summary()["replications"]) == {100}


def test_a_new_seed_redoes_only_the_simulation_and_is_recorded(project):
    before, first = project.summary(), products(project.results)
    project.configure(seed=2)
    assert COSTLY & set(project.run()) == {"simulate_shard"}
    assert (project.summary()["mean"] != before["mean"]).all()
    record = json.loads((project.results / "provenance.json").read_text())
    assert (record["format"], record["seed"], record["config"]["replications"]) == (1, 2, 60)
    assert {"python", "snakemake", "numpy", "scipy", "matplotlib"} <= set(record["packages"])
    assert (
        "stablequant/distribution/sampler.py" in record["code"]["simulate_shard:mcculloch"]["files"]
    )
    project.configure(seed=1)
    assert not COSTLY & set(project.run())
    assert products(project.results) == first


def test_the_bytes_do_not_depend_on_cores_or_shard_size(project, finished):
    shutil.rmtree(project.results)
    project.configure(shard_size=23)
    assert project.run("--cores", "1")["simulate_shard"] == 6
    assert products(project.results) == products(finished.folder / "results/small")
