"""The shape of the source: imports run one way, and the scripts stay thin."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

import stablequant as sq
from project import ROOT
from stablequant.estimation.methods import METHODS

PACKAGE = ROOT / "scripts/stablequant"
# Each part of the library may import only itself and those after it.
ORDER = [
    *("__main__", "cli", "scipy_api", "runs", "paper", "display", "study", "analysis"),
    *(
        "reading",
        "arma_fit",
        "inference",
        "theory",
        "estimation",
        "processes",
        "distribution",
        "core",
    ),
]
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path.read_text("utf-8")
    for path in PACKAGE.rglob("*.py")
    if path != PACKAGE / "__init__.py"
}


def imported(module, source):
    """Every dotted name that a module imports, even inside a function or for a type checker."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (base, *(f"{base}.{alias.name}" for alias in node.names))


def upward_imports(module, source):
    allowed = [*ORDER[ORDER.index(module.split(".")[1]) :], "__version__", "_MODULES"]
    names = [name.split(".") for name in imported(module, source)]
    return {n[1] for n in names if n[0] == "stablequant" and n[1:] and n[1] not in allowed}


@pytest.mark.parametrize("module", sorted(MODULES))
def test_imports_run_one_way(module):
    assert not upward_imports(module, MODULES[module])
    assert not any(name.startswith("snakemake") for name in imported(module, MODULES[module]))


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ("from ..estimation import lookup", "estimation"),
        ("def f():\n    import stablequant.theory.joint", "theory"),
        ("from .. import fit", "fit"),
    ],
)
def test_an_import_the_wrong_way_is_caught(line, found):
    assert upward_imports("stablequant.distribution.zolotarev", line) == {found}


def test_no_modules_import_each_other():
    graph = {name: set(imported(name, source)) & set(MODULES) for name, source in MODULES.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def reached(script, methods):
    """Every module of the library that a script imports, directly or through others."""
    todo = list(imported(script, (ROOT / f"scripts/{script}.py").read_text("utf-8")))
    todo += [f"stablequant.estimation.{METHODS[method]}" for method in methods]  # loaded by name
    lazy = {f"stablequant.{name}": f"stablequant.{place}" for name, place in sq._MODULES.items()}
    found = set()
    while todo:
        name = todo.pop()
        parts = lazy.get(name, name).split(".")
        for place in (".".join(parts[:k]) for k in range(2, len(parts) + 1)):
            for module in {place, f"{place}.__init__"} & MODULES.keys() - found:
                found.add(module)
                todo += imported(module, MODULES[module])
    return {module.removeprefix("stablequant.") for module in found}


def analysts_tools(script):
    parts = {module.partition(".")[0] for module in reached(script, ["mcculloch"])}
    return parts & {"reading", "inference", "arma_fit", "scipy_api"}


# The paper's run executes none of these. A script that is not listed counts as the paper's.
BEYOND_THE_PAPER = {"fit_dataset", "simulate_intervals", "simulate_tests", "adopt_batch"}


@pytest.mark.parametrize(
    "script", sorted({path.stem for path in ROOT.glob("scripts/*.py")} - BEYOND_THE_PAPER)
)
def test_the_papers_scripts_import_none_of_the_analysts_tools(script):
    assert not analysts_tools(script)


def test_an_indirect_import_of_those_tools_is_caught():
    assert analysts_tools("fit_dataset") == {"reading", "inference", "arma_fit"}


@pytest.mark.parametrize(
    ("name", "user", "spared"),
    [
        (
            "derivative",
            "integrate_variance",
            ["simulate_shard", "build_lookup", "simulate_intervals"],
        ),
        ("long_memory_variances", "simulate_intervals", ["simulate_shard", "simulate_tests"]),
        ("sandwich", "simulate_intervals", ["simulate_shard", "simulate_tests"]),
    ],
)
def test_an_edit_reruns_no_costly_job_that_cannot_need_it(name, user, spared):
    (home,) = [m for m in reached(user, METHODS) if f"def {name}(" in MODULES[f"stablequant.{m}"]]
    assert [script for script in spared if home in reached(script, METHODS)] == []


def test_no_folder_shadows_a_public_name():
    assert not set(ORDER) & set(sq.__all__)


def test_each_script_is_short_and_has_a_rule_of_its_name():
    rules = "".join(path.read_text("utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    for script in ROOT.glob("scripts/*.py"):
        assert f"rule {script.stem}:" in rules
        assert len(script.read_text("utf-8").splitlines()) <= 30


def test_the_package_loads_its_parts_only_when_they_are_used():
    program = (
        "import sys, stablequant as sq\n"
        "print([name for name in sys.modules if name.startswith(('stablequant.', 'numpy'))])\n"
        "print(sq.reading.read_series.__name__)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=PACKAGE.parent)
    assert printed.split() == [b"[]", b"read_series"]
