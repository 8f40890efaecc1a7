"""A run's plan, recipes and frozen code, and what it says last, without Snakemake."""

import os
import shutil
import subprocess
import sys

import pytest

from project import ROOT, SMALL, call
from stablequant.core.storage import read_arrays, write_arrays, write_csv
from stablequant.runs import adoptable, costs
from stablequant.runs.closing import closing, faults
from stablequant.runs.config import load_config
from stablequant.runs.planning import plan_study, users_files
from stablequant.runs.provenance import provenance_of
from stablequant.runs.receipts import receipted
from stablequant.runs.run import Run, git_state
from stablequant.study.cell import Cell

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


def first_shard(run, plan, check=True, edit=None):
    """Run its script as its rule would, and return what it printed."""
    name, shard = next(iter(plan.batches["simulate_shard"])), run.folder / plan.paths()[0]
    code, settings = run.batches[name]
    run.write(place := run.folder / "recipes" / name, edit(code) if edit else code, settings)
    command = [sys.executable, run.frozen / "scripts/simulate_shard.py", place / "recipe.json"]
    return call([*command, "--lookup", "--span", "0-30", "--shard", shard], ".", check)


def test_a_recipes_place_follows_its_settings_and_wildcards_but_not_their_order(begin):
    run, _ = begin()
    asked = [({"a": 1, "b": 2}, []), ({"a": 2, "b": 2}, []), ({"a": 1, "b": 2}, ["x"])]
    places = [run.place("plot_study", *pair) for pair in asked]
    assert len(set(places)) == 3
    assert run.place("plot_study", {"b": 2, "a": 1}) == places[0]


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
    assert list(closing(run, plan))[-1].endswith("configuration: w1.txt")
    assert provenance_of({}, plan, run.folder, [])["untracked"] == ["w1.txt"]

    (tmp_path / "scratch.txt").unlink()
    run, plan = begin(estimators=[{"path": "mine.py", "uses": "w*.txt"}])
    assert plan == begin(estimators=[{"path": "mine.py", "uses": "w1.txt"}])[1]
    first_shard(run, plan)
    assert not list(closing(run, plan))
    (tmp_path / "w1.txt").write_text("2")
    assert "w1.txt was edited after the run began" in first_shard(run, plan, check=False)


def test_a_job_refuses_another_numpy_than_was_planned(begin):
    run, plan = begin()
    output = first_shard(run, plan, False, lambda code: code | {"packages": {"numpy": "1.0"}})
    assert "the run began with numpy 1.0" in output
    assert not (run.folder / plan.paths()[0]).exists()


def test_adopt_looks_only_at_the_same_replications_and_takes_the_newest_first(begin):
    run, plan = begin()
    path = run.folder / plan.paths()[0]
    recipe = next(iter(plan.batches["simulate_shard"].values()))
    changes = [{}, {"code": "other"}, {"seed": 2}, {"quantile_rule": "printed"}, {}]
    others = [path.parent.with_suffix(f".{k:016}") / path.name for k in range(5)]
    for k, (other, change) in enumerate(zip(others, changes, strict=True)):
        span = [30, 60] if k == 4 else [0, 30]
        write_arrays(other, {"recipe": recipe | change, "span": span, "loaded": {"joblib": "1"}})
        os.utime(other, (k, k))
    assert list(adoptable.earlier(path, recipe)) == [others[1], others[0]]
    assert adoptable.batches(plan, run.folder) == [path.parent.name]
    shutil.copytree(others[0].parent, path.parent)
    assert read_arrays(path)[0]["span"] == [0, 30]
    assert adoptable.batches(plan, run.folder) == []
    assert provenance_of({}, plan, run.folder, [])["packages"]["joblib"] == "1"


def test_a_request_covers_what_was_measured(begin):
    """A Slurm job used 304 MB, and a series of 720 values takes 46 µs."""
    recipe = next(iter(begin(sample_sizes=[720])[1].batches["simulate_shard"].values()))
    assert 2 * 304 < costs.shard_megabytes(recipe, 2000) < 1000
    assert 2 < costs.shard_minutes(recipe, 10**8) / (46e-6 * 10**8 / 60) < 30


def test_failures_and_warnings_are_counted_apart(tmp_path):
    row = Cell(1.5, 0, 1, 0, [], [], 20).labels() | {"estimator": "mine", "stage": "estimate"}
    found = [("error", "bad 1", 3), ("error", "bad 2", 4), ("warning", "odd", 5), ("nan", "no", 1)]
    rows = [row | {"kind": k, "message": m, "replication": 0, "count": n} for k, m, n in found]
    write_csv(tmp_path / "faults.csv", rows)
    lines = list(faults(tmp_path / "faults.csv"))
    assert lines[0].startswith("mine: 8 replications failed and 5 warned")
    assert lines[1::2] == ["  7 × bad 1", "  5 × odd", "  1 × no"]


def test_the_commit_is_recorded_with_whether_it_was_modified(tmp_path):
    assert git_state(tmp_path) is None
    (tmp_path / "a.json").write_text("1")
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "a.json"], ["commit", "-m", "First"]):
        call([*git, *arguments], tmp_path)
    commit = subprocess.check_output([*git, "rev-parse", "HEAD"], cwd=tmp_path, text=True).strip()
    assert git_state(tmp_path) == {"commit": commit, "modified": False}
    (tmp_path / "a.json").write_text("2")
    assert git_state(tmp_path) == {"commit": commit, "modified": True}


def test_the_plan_follows_the_tables_shape_and_a_processs_file(begin, tmp_path):
    assert begin()[1].table != begin(lookup_shape=[20, 20])[1].table
    before = begin(processes=["mine.py"])[1].paths()
    (tmp_path / "mine.py").write_text("EDITED = 1")
    assert not set(before) & set(begin(processes=["mine.py"])[1].paths())


def test_a_jobs_news_is_told_only_by_the_run_that_it_was_in(begin):
    run, plan = begin()
    run.wanted.add(place := run.place("summarise_study", {}))
    assert "Not all results" in next(closing(run, plan))
    for name, told in ((run.record.stem, ["Moved."]), ("earlier", [])):
        with receipted(place, [], {"run": name, "news": ["Moved."]}):
            pass
        assert list(closing(run, plan)) == told
