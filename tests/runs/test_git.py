"""Which commit the provenance names, and whether that commit holds the code."""

import pytest

from project import call
from stablequant.runs.git import commit_of

GIT = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]


def commit_all(folder):
    for arguments in (["init"], ["add", "."], ["commit", "-m", "First"]):
        call([*GIT, *arguments], folder)
    return call([*GIT, "rev-parse", "HEAD"], folder).strip()


def workflow_in(folder):
    folder.mkdir(parents=True, exist_ok=True)
    (snakefile := folder / "Snakefile").write_text("1")
    return snakefile


@pytest.mark.parametrize("inside", [".", "modules/stable é"])
def test_the_commit_is_our_own_or_that_of_the_parent(inside, tmp_path):
    snakefile = workflow_in(root := tmp_path / inside)
    assert commit_of(root, [snakefile]) is None
    commit = commit_all(tmp_path)
    (tmp_path / "notes.txt").write_text("no part of the code")
    assert commit_of(root, [snakefile]) == {"commit": commit, "modified": False}
    snakefile.write_text("2")
    assert commit_of(root, [snakefile]) == {"commit": commit, "modified": True}


@pytest.mark.parametrize("name", ["mine.py", "../mine.py"])
def test_a_users_file_outside_the_commit_is_a_modification(name, tmp_path, monkeypatch):
    snakefile = workflow_in(root := tmp_path / "checkout")
    commit = commit_all(root)
    monkeypatch.chdir(root)
    (root / name).write_text("")
    found = commit_of(root, [snakefile, root / name])
    assert found == {"commit": commit, "modified": True, "outside": [name]}


def test_a_link_to_the_checkout_changes_nothing(tmp_path):
    workflow_in(tmp_path / "checkout")
    commit = commit_all(tmp_path / "checkout")
    (link := tmp_path / "link").symlink_to(tmp_path / "checkout")
    assert commit_of(link, [link / "Snakefile"]) == {"commit": commit, "modified": False}


@pytest.mark.parametrize("inside", ["ignored/stable", "env/site-packages/stablequant/project"])
def test_a_repository_that_merely_surrounds_an_installed_copy_is_not_named(inside, tmp_path):
    (tmp_path / ".gitignore").write_text("ignored/\n")
    commit_all(tmp_path)
    snakefile = workflow_in(tmp_path / inside)
    assert commit_of(snakefile.parent, [snakefile]) is None
