"""The examples in the README and the manual run, and print what they show."""

import doctest
import re
import shlex

import pytest

from project import ROOT, call
from stablequant.cli import main

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language, page=PAGES[0]):
    found = re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )
    assert found
    return found


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_python_examples(page):
    example = doctest.DocTestParser().get_doctest(
        "\n".join(blocks("pycon", ROOT / page)), {}, page, page, 0
    )
    result = doctest.DocTestRunner().run(example)
    assert (result.failed, result.attempted > 3) == (0, True)


def test_the_fit_example(capsys, monkeypatch, tmp_path):
    (block,) = blocks("console")
    command, shown = block.split("\n", 1)
    (tmp_path / "config").symlink_to(ROOT / "config")
    monkeypatch.chdir(tmp_path)
    main(shlex.split(command)[2:])
    assert capsys.readouterr().out == shown
    assert (tmp_path / "inflation.png").exists()


def test_the_study_example_and_every_workflow_command(project):
    (study,) = blocks("yaml")
    (project.folder / "mine.yaml").write_text(study)
    commands = re.findall(r"^snakemake [^#\n]*", "".join(blocks("sh")), re.MULTILINE)
    assert len(commands) >= 3
    for command in commands:
        real = "mine.yaml" in command or "--unlock" in command  # other tests run the rest in full
        call([*shlex.split(command), *([] if real else ["--dry-run"])], project.folder)
    assert (project.folder / "results/mine/tables/alpha.tex").exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
