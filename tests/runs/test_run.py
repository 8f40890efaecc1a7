"""A run's plan, recipes and frozen code, without Snakemake."""

import os
import shutil
import sys

import pytest

from project import LIBRARY, ROOT, SMALL, call
from stablequant.core.storage import read_arrays, write_arrays, write_csv, write_text
from stablequant.runs import adoptable
from stablequant.runs.clock import redate_future_files
from stablequant.runs.closing import closing, faults
from stablequant.runs.config import load_config
from stablequant.runs.planning import plan_study, users_files, write_batch_recipe
from stablequant.runs.provenance import provenance_of
from stablequant.runs.run import Run
from stablequant.study.cell import Cell
from stablequant.study.plan import JobKind

READER = """import numpy as np
from pathlib import Path

def estimate(x):
    Path("scratch" + ".txt").write_text("1")
    return x[:, :4] * sum(np.loadtxt(f"{name}.txt") for name in ("w" + "1", "scratch"))
"""


@pytest.fixture
def begin(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(READER)
    (tmp_path / "w1.txt").write_text("1")

    def planned(**changes):
        config = load_config(SMALL | {"processes": [{}]} | changes, ROOT)
        run = Run.begin(config, tmp_path / "study", ROOT, users_files(config))
        return run, plan_study(run)

    return planned


def first_shard(run, plan, check=True):
    """Run its script as its rule would, and return what it printed."""
    name, shard = next(iter(plan.batches)), run.folder / plan.files()[0]
    recipe = write_batch_recipe(run, plan, name) / "recipe.json"
    command = [sys.executable, run.frozen / "scripts/simulate_shard.py", recipe]
    return call([*command, "--lookup", "--span", "0-30", "--shard", shard], ".", check)


def test_a_recipes_name_follows_its_settings_and_wildcards_but_not_their_order(begin):
    run, _ = begin()
    asked = [({"a": 1, "b": 2}, []), ({"a": 2, "b": 2}, []), ({"a": 1, "b": 2}, ["x"])]
    names = [run.recipe_name(JobKind("plot_study"), *pair) for pair in asked]
    assert len(set(names)) == 3
    assert run.recipe_name(JobKind("plot_study"), {"b": 2, "a": 1}) == names[0]


def test_a_damaged_frozen_copy_is_mended(begin):
    script = begin()[0].frozen / "scripts/plot_study.py"
    script.write_text("")
    begin()
    assert script.read_bytes() == (ROOT / "scripts/plot_study.py").read_bytes()


def test_a_script_follows_what_it_uses_and_its_packages(begin, tmp_path, monkeypatch):
    sources = begin()[0].sources
    digests = [sources.code("plot_study", ["w*.txt"], [])["digest"]]
    (tmp_path / "w1.txt").write_text("2")
    digests.append(sources.code("plot_study", ["w*.txt"], [])["digest"])
    monkeypatch.setattr("stablequant.runs.sources.version_of", lambda name: "99")
    digests.append(sources.code("plot_study", ["w*.txt"], [])["digest"])
    assert len(set(digests)) == 3
    with pytest.raises(ValueError, match=r"uses v\*.txt, which matches no file"):
        sources.code("plot_study", ["v*.txt"], [])
    with pytest.raises(ValueError, match="there is no script"):
        sources.code("plot_nothing", [], [])


def test_untracked_data_is_named_and_tracked_data_may_not_change_under_a_job(begin, tmp_path):
    run, plan = begin(estimators=["mine.py"])
    first_shard(run, plan)
    assert list(closing(run, plan, True))[-1].endswith("configuration: w1.txt")
    assert provenance_of({}, plan, run.folder, [])["untracked"] == ["w1.txt"]

    (tmp_path / "scratch.txt").unlink()
    run, plan = begin(estimators=[{"path": "mine.py", "uses": "w*.txt"}])
    assert plan == begin(estimators=[{"path": "mine.py", "uses": "w1.txt"}])[1]
    first_shard(run, plan)
    assert not list(closing(run, plan, True))
    (tmp_path / "w1.txt").write_text("2")
    assert "w1.txt was edited after the run began" in first_shard(run, plan, check=False)


def test_a_job_refuses_another_numpy_than_was_planned(begin):
    run, plan = begin()
    run.code(JobKind("simulate_shard", "mcculloch"))["packages"] = {"numpy": "1.0"}
    output = first_shard(run, plan, check=False)
    assert "the run began with numpy 1.0" in output
    assert not (run.folder / plan.files()[0]).exists()


def test_adopt_looks_only_at_the_same_replications_and_takes_the_newest_first(begin):
    run, plan = begin()
    path = run.folder / plan.files()[0]
    spec = next(iter(plan.batches.values())).spec
    changes = [{}, {"code": "other"}, {"seed": 2}, {"quantile_rule": "printed"}, {}]
    others = [path.parent.with_suffix(f".{k:016}") / path.name for k in range(5)]
    for k, (other, change) in enumerate(zip(others, changes, strict=True)):
        span = [30, 60] if k == 4 else [0, 30]
        write_arrays(other, {"recipe": spec | change, "span": span, "loaded": {"joblib": "1"}})
        os.utime(other, (k, k))
    assert list(adoptable.earlier_shards(path, spec)) == [others[1], others[0]]
    assert adoptable.adoptable_batches(plan, run.folder) == [path.parent.name]
    shutil.copytree(others[0].parent, path.parent)
    assert read_arrays(path)[0]["span"] == [0, 30]
    assert adoptable.adoptable_batches(plan, run.folder) == []
    assert provenance_of({}, plan, run.folder, [])["packages"]["joblib"] == "1"


def test_failures_and_warnings_are_counted_apart(tmp_path):
    row = Cell(1.5, 0, 1, 0, [], [], 20).labels() | {"estimator": "mine", "stage": "estimate"}
    found = [("error", "bad 1", 3), ("error", "bad 2", 4), ("warning", "odd", 5), ("nan", "no", 1)]
    rows = [row | {"kind": k, "message": m, "replication": 0, "count": n} for k, m, n in found]
    write_csv(tmp_path / "faults.csv", rows)
    lines = list(faults(tmp_path / "faults.csv"))
    assert lines[0].startswith("mine: 8 replications failed and 5 warned")
    assert lines[1::2] == ["  7 × bad 1", "  5 × odd", "  1 × no"]


def test_the_plan_follows_the_tables_shape_and_a_processs_file(begin, tmp_path):
    assert begin()[1].table != begin(lookup_shape=[20, 20])[1].table
    before = begin(processes=["mine.py"])[1].files()
    (tmp_path / "mine.py").write_text("EDITED = 1")
    assert not set(before) & set(begin(processes=["mine.py"])[1].files())


def test_a_file_in_a_setting_is_tracked_whatever_text_stands_beside_it(begin, tmp_path):
    settings = {"label": "Bob's", "more": [{"weights": r'w "1" \.txt'}], "weights": "w1.txt"}
    (tmp_path / r'w "1" \.txt').write_text("1")
    run, _ = begin(estimators=[{"path": "mine.py", "settings": settings}])
    assert {"w1.txt", r'w "1" \.txt'} < set(run.record.originals.values())


def test_titles_and_the_tables_settings_are_not_in_the_plan(begin):
    run, plan = begin(estimators=["mine.py"], processes=[{}, "mine.py"])
    for entry in [*run.config["estimators"], *run.config["processes"]]:
        entry["title"] = "Mine"
    run.config["tables"] = {"decimals": 1}
    assert plan_study(run) == plan


def test_the_shipped_table_is_no_source_of_the_job_that_builds_it(begin):
    run, _ = begin()
    shipped = f"{LIBRARY}/estimation/quantile/lookup.npz"
    assert shipped not in run.code(JobKind("build_lookup"))["files"]
    assert shipped in run.code(JobKind("simulate_shard", "mcculloch"))["files"]


def test_nothing_is_written_to_a_locked_file(begin, monkeypatch):
    """An SMB mount refuses that through any descriptor but the one that holds the lock."""
    locked = []
    monkeypatch.setattr("fcntl.flock", lambda descriptor, _: locked.append(descriptor))
    run, _ = begin()
    assert [os.fstat(descriptor).st_size for descriptor in locked] == [0]
    assert run.record_file.stat().st_size > 0


def test_future_files_are_dated_now_in_their_order(tmp_path):
    now = 1_700_000_000 * 10**9
    ahead = {"shards/a.b/0-1.npz": 100, "summary.csv": 200, "tables/a.tex": 200, "old.csv": -5}
    for name, seconds in ahead.items():
        write_text(tmp_path / name, "")
        os.utime(tmp_path / name, ns=(now, now + seconds * 10**9))
    redate_future_files(tmp_path, now)
    shard, summary, table, old = ((tmp_path / name).stat().st_mtime_ns - now for name in ahead)
    assert old == -5 * 10**9
    assert 0 <= shard < summary == table < 10**6
