"""The manual's map leads to code that exists, from every equation and to every part."""

import pkgutil
import re

from project import ROOT
from stablequant import runs

PAGE = (ROOT / "docs/library.md").read_text("utf-8")
PARTS, _, EQUATIONS = PAGE.partition("## Map of the source")[2].partition("###")
ROWS = re.findall(r"(?m)^\| ([\d, -]+) \|.*`([\w.]+)` \|$", EQUATIONS)


def test_each_function_exists():
    for _, name in ROWS:
        assert callable(pkgutil.resolve_name(f"stablequant.{name}"))


def test_each_word_leads_to_code_that_exists():
    words = PAGE.partition("### The words")[2].partition("###")[0]
    names = re.findall(r"`((?:study|runs)\.[\w.]+)`", words)
    assert len(names) > 15
    for name in names:
        assert pkgutil.resolve_name(f"stablequant.{name}")


def test_each_module_of_runs_is_introduced():
    modules = {part.name for part in pkgutil.iter_modules(runs.__path__)}
    assert modules == set(re.findall(r"`(\w+)`", runs.__doc__))


def test_each_of_the_papers_51_equations_has_one_place():
    conditions = re.search(r"Equations (.*) only state conditions", EQUATIONS)[1]
    spans = re.findall(r"(\d+)(?:-(\d+))?", " ".join([conditions, *(row[0] for row in ROWS)]))
    numbers = [k for low, high in spans for k in range(int(low), int(high or low) + 1)]
    assert sorted(numbers) == list(range(1, 52))


def test_each_part_of_the_library_is_on_the_map():
    parts = {part.name for part in pkgutil.iter_modules([ROOT / "scripts/stablequant"])}
    assert parts - set(re.findall(r"`(\w+)", PARTS)) == {"__main__"}
