"""What `prune` deletes, and when it refuses, on a folder that is laid out without Snakemake."""

import fcntl
import os
from dataclasses import replace

import pytest

from stablequant.core.storage import write_arrays, write_text
from stablequant.runs.job import NO_RECIPE
from stablequant.runs.prune import Pruning
from stablequant.runs.receipts import receipted
from stablequant.runs.recipes import write_recipe
from stablequant.runs.record import Record
from stablequant.runs.unused import note_unused
from study.tiny_study import COMMON, plan_of

PLAN = replace(plan_of(COMMON), table=f"table.{7:016}")
NOW, SHARD, ADOPTED, SUMMARY, TABLE, NONE = (digit * 16 for digit in "123456")
OLD_SHARD = f"shards/old.{NONE}/0-7.npz"
UNUSED = {
    *(OLD_SHARD, f"logs/shards/old.{NONE}/0-7.log", f"lookup/table.{NONE}.npz"),
    *(f"code/{NONE}/a.py", f"recipes/old.{NONE}/recipe.json"),
    *(f"recipes/tabulate.{NONE}/recipe.json", f"recipes/tabulate.{NONE}/receipt.json"),
}


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "study"
    mine = [f"shards/old.{NONE}/notes.txt", "shards/mine.npz", "kept/1/a.tex", "code/mine/a.py"]
    copies = [f"code/{name}/a.py" for name in (NOW, SHARD, ADOPTED, SUMMARY, TABLE)]
    for name in [*UNUSED, *mine, *copies, f"lookup/{PLAN.table}.npz"]:
        write_text(folder / name, "{}")
    (folder / f"recipes/tabulate.{NONE}/receipt.json").unlink()
    for name in PLAN.files():
        write_arrays(folder / name, {"frozen": SHARD, "adopted": {"frozen": ADOPTED}})
    for job, code in [("tabulate", NONE), ("tabulate", TABLE), ("summarise", SUMMARY)]:
        product = folder / ("summary.csv" if job == "summarise" else "a.tex")
        write_text(recipe := folder / f"recipes/{job}.{code}/recipe.json", "{}")
        with receipted(recipe.parent, [product], code):
            write_text(product, code)
    note_unused(PLAN, folder, folder / f"recipes/summarise.{SUMMARY}")
    (tmp_path / "records").mkdir()
    Record({}, "study", f"study/code/{NOW}", None, {}).write(tmp_path / "records/this-run.json")
    for name, run in [(f"of-this-run.{NOW}", "this-run"), (f"old.{NONE}", "another-run")]:
        write_recipe(folder / "recipes" / name, NO_RECIPE._replace(written_by=run))
    return folder


def pruning(folder, code=SUMMARY):
    record = folder.parent / "records/this-run.json"
    return Pruning(PLAN, folder, record, folder / f"recipes/summarise.{code}")


def test_only_what_nothing_uses_or_cites_goes(folder):
    before = files(folder)
    assert f"shards/old.{NONE}\n" in pruning(folder).forecast() + "\n"
    assert files(folder) == before
    assert "1 in code/, 1 in lookup/, 2 in recipes/, 1 in shards/" in pruning(folder).prune()
    assert before - files(folder) == UNUSED
    assert "nothing is unused" in pruning(folder).prune()


def make_a_later_shard(folder):
    """Its date says nothing, as after a copy of the folder."""
    write_text(path := folder / f"shards/old.{NONE}/7-14.npz", "{}")
    os.utime(path, (1e9, 1e9))


def test_dates_do_not_matter(folder):
    for path in [folder / OLD_SHARD, *folder.glob("recipes/*")]:
        os.utime(path, (4e9, 4e9))
    before = files(folder)
    pruning(folder).prune()
    assert before - files(folder) == UNUSED


@pytest.mark.parametrize(
    ("code", "event", "reason"),
    [
        (NONE, lambda folder: None, "did not make"),
        (SUMMARY, lambda folder: (folder / "summary.csv").write_text("edited"), "did not make"),
        (SUMMARY, lambda folder: (folder / "summary.csv").unlink(), "did not make"),
        (SUMMARY, make_a_later_shard, "an unfinished run"),
    ],
)
def test_a_doubt_stops_it_unless_one_insists(folder, code, event, reason):
    event(folder)
    before = files(folder)
    assert reason in pruning(folder, code).forecast()
    with pytest.raises(ValueError, match=reason):
        pruning(folder, code).prune()
    assert files(folder) == before
    pruning(folder, code).prune(insist=True)
    assert OLD_SHARD not in files(folder)


@pytest.mark.parametrize("name", ["other.lock", "one-of-version-1.3.0.json"])
def test_a_live_run_stops_it_even_then(folder, name):
    with (folder.parent / "records" / name).open("w") as record:
        fcntl.flock(record, fcntl.LOCK_EX)
        with pytest.raises(ValueError, match="Another run is using"):
            pruning(folder).prune(insist=True)
    assert OLD_SHARD in files(folder)
