"""What counts as a finished job, and which files are saved before they are replaced."""

import json
import os

import pytest

from stablequant.core.storage import write_text
from stablequant.runs.kept import edits_saved, mark_edits_told, untold_edits
from stablequant.runs.provenance import provenance_of
from stablequant.runs.receipts import is_current, makers, receipted
from study.tiny_study import COMMON, plan_of


def do(folder, text, name="one", fails=False):
    """A job that reads in.txt, and writes table.tex."""
    recipe, table = folder / f"recipes/{name}", folder / "table.tex"
    is_edited = table.exists() and "table.tex" not in makers(folder)
    with (
        edits_saved(folder, ["table.tex"] * is_edited, name),
        receipted(recipe, [folder / "../in.txt", table], ""),
    ):
        if fails:
            raise ValueError
        write_text(table, text)
    return recipe


def kept(folder):
    return sorted(path.read_text() for path in folder.glob("kept/*/*.tex"))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in.txt").write_text("input")
    (tmp_path / "study").mkdir()
    return tmp_path / "study"


@pytest.mark.parametrize(
    ("event", "finished"),
    [
        (lambda folder: (folder / "table.tex").touch(), True),
        (lambda folder: (folder / "../in.txt").unlink(), True),  # as if it were temp()
        (lambda folder: (folder / "../in.txt").write_text("other"), False),
        (lambda folder: (folder / "table.tex").write_text("edited"), False),
        (lambda folder: (folder / "table.tex").unlink(), False),
        (lambda folder: (folder / "recipes/one/receipt.json").write_text('{"fini'), False),
        (lambda folder: do(folder, "other", name="two"), False),
    ],
)
def test_a_job_is_finished_while_its_files_are_as_it_left_them(folder, event, finished):
    assert is_current(recipe := do(folder, "ours"))
    event(folder)
    assert is_current(recipe) == finished


def test_a_failure_undoes_the_receipt_but_the_table_is_still_ours(folder):
    recipe = do(folder, "ours")
    with pytest.raises(ValueError, match=r"^$"):
        do(folder, "", fails=True)
    assert not is_current(recipe)
    assert makers(folder) == {"table.tex": recipe}


def test_only_a_file_that_no_job_wrote_is_saved_and_only_if_it_is_lost(folder):
    (folder / "table.tex").write_text("same")
    do(folder, "same")
    do(folder, "second", name="two")
    assert kept(folder) == []
    (folder / "table.tex").write_text("edited")
    do(folder, "second", name="two")
    assert (kept(folder), (folder / "table.tex").read_text()) == (["edited"], "second")


def test_the_provenance_does_not_vouch_for_an_edited_file(folder):
    plan = plan_of(COMMON | {"sample_sizes": []})
    do(folder, "ours")
    record = provenance_of({}, plan, folder, [folder / "table.tex"])
    written = json.loads((folder / "recipes/one/receipt.json").read_bytes())["written"]
    assert (record["files"], record["unverified"]) == (written, [])
    (folder / "table.tex").write_text("edited")
    record = provenance_of({}, plan, folder, [folder / "table.tex"])
    assert (record["files"], record["unverified"]) == ({}, ["table.tex"])


def test_of_two_jobs_that_wrote_the_same_bytes_the_later_is_the_maker(folder):
    os.utime(do(folder, "same", name="two") / "receipt.json", (4e9, 4e9))  # as after a copy
    assert makers(folder)["table.tex"].name == "two"
    do(folder, "same")
    assert makers(folder)["table.tex"].name == "one"


def test_a_saved_edit_is_not_overwritten_by_a_second_attempt(folder):
    (folder / "table.tex").write_text("edited")
    do(folder, "ours")
    (folder / "table.tex").write_text("half made")
    do(folder, "ours")
    assert kept(folder) == ["edited"]


def test_a_saved_edit_is_announced_until_it_has_been_told(folder):
    (folder / "table.tex").write_text("ours")
    do(folder, "ours", name="lost-nothing")
    (folder / "table.tex").write_text("edited")
    do(folder, "ours")
    assert untold_edits(folder) == untold_edits(folder) == [folder / "kept/one"]
    mark_edits_told(folder)
    assert untold_edits(folder) == []
    assert [path.name for path in folder.glob("kept/**/*")] == ["one", "table.tex"]


def test_a_receipt_of_version_1_3_0_still_counts(folder):
    path = do(folder, "ours") / "receipt.json"
    content = json.loads(path.read_bytes()) | {"run": "2026-01-01T000000-abcdef", "news": []}
    del content["time"]
    path.write_text(json.dumps(content))
    assert is_current(path.parent)
