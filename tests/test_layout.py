"""The shape of the source: imports run one way, and the scripts stay thin."""

from graphlib import TopologicalSorter

from project import ROOT
from stablequant.study.sources import PACKAGE, imports, library_files

LAYERS = {"reading": 1, "study": 1, "display": 2, "paper": 3, "cli.py": 4, "__main__.py": 4}


def test_imports_run_one_way():
    graph = {
        path: {used for name in imports(path) for used in library_files(name)} - {path}
        for path in PACKAGE.rglob("*.py")
    }
    for path, used in graph.items():
        own, *others = (LAYERS.get(p.relative_to(PACKAGE).parts[0], 0) for p in (path, *used))
        assert own >= max(others, default=0), path
        assert not any(name.startswith("snakemake") for name in imports(path)), path
    modules = {p: used for p, used in graph.items() if p.name != "__init__.py"}
    assert len(list(TopologicalSorter(modules).static_order())) >= len(modules)


def test_each_script_is_short_and_has_a_rule_of_its_name():
    rules = "".join(path.read_text("utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    for script in ROOT.glob("scripts/*.py"):
        assert f"rule {script.stem}:" in rules
        assert len(script.read_text("utf-8").splitlines()) <= 20
