import re
import shlex
import shutil
import sys
import tomllib
from itertools import chain

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import stablequant
from project import ROOT, call, need

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
EXTRAS = PROJECT["project"]["optional-dependencies"].values()
DIRECT = list(chain(PROJECT["project"]["dependencies"], *EXTRAS))
PINS = (ROOT / "requirements.txt").read_text("utf-8")
OLDEST, NEWEST = re.findall(r"(?m)^\w+EST := 3\.(\d+)$", (ROOT / "Makefile").read_text("utf-8"))
PYTHONS = [f"3.{minor}" for minor in range(int(OLDEST), int(NEWEST) + 1)]


def pins_for(python, text):
    """The one version of each package that a file of requirements gives this Python."""
    pins = {}
    for pin in (Requirement(line) for line in text.splitlines() if not line.startswith("#")):
        if not pin.marker or pin.marker.evaluate({"python_version": python}):
            (clause,) = pin.specifier
            assert clause.operator == "=="
            assert pin.name not in pins
            pins[canonicalize_name(pin.name)] = clause.version
    return pins


@pytest.mark.parametrize("python", PYTHONS)
def test_the_pins_satisfy_the_project(python):
    pins = pins_for(python, PINS)
    for wanted in map(Requirement, DIRECT + PROJECT["dependency-groups"]["dev"]):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier
    assert pins.keys() == pins_for(PYTHONS[0], PINS).keys()
    assert "://" not in PINS


def test_conda_installs_the_project_with_the_same_pins():
    environment = yaml.safe_load((ROOT / "environment.yml").read_bytes())
    pip = {"pip": ["-r requirements.txt", "-e ."]}
    assert environment["dependencies"] == [f"python={PYTHONS[0]}", "pip", pip]
    assert environment["channels"] == ["conda-forge"]
    assert PROJECT["project"]["requires-python"] == f">={PYTHONS[0]}"


def test_the_lowest_pins_are_the_lower_bounds():
    lowest = pins_for(PYTHONS[0], call([sys.executable, ROOT / ".ci/lowest.py"], ROOT))
    assert all("slurm" in name for name in lowest.keys() ^ pins_for(PYTHONS[0], PINS).keys())
    assert lowest["pandas"].startswith("2.2")
    for wanted in map(Requirement, PROJECT["project"]["dependencies"]):
        series = lowest[wanted.name].split(".")[:2]
        assert f">={'.'.join(series)}" in map(str, wanted.specifier)


@pytest.mark.parametrize(
    ("bounds", "advice"),
    [("OLDEST=3.98 NEWEST=3.99", "3.98 to 3.99"), ("OLDEST=3.1 NEWEST=3.2", "pip install .")],
)
def test_make_refuses_a_python_that_the_pins_do_not_serve(bounds, advice, tmp_path):
    need(shutil.which("make"), "make")
    for name in ("Makefile", "requirements.txt", "pyproject.toml", ".ci"):
        (tmp_path / name).symlink_to(ROOT / name)
    output = call(
        ["make", f"PYTHON={shlex.quote(sys.executable)}", *bounds.split()], tmp_path, False
    )
    assert "the pinned packages serve Python" in output
    assert advice in output
    assert not (tmp_path / ".venv").exists()


def test_the_reference_is_renewed_from_the_papers_csv_files(tmp_path):
    need(shutil.which("make"), "make")
    wanted = ["summary.csv", "curves/theta.csv"]
    others = ["changes.csv", "README.md", "code/1/config/published.csv", "previous/summary.csv"]
    files = {"results/paper": wanted + others, "config/reference": ["README.md", "curves/old.csv"]}
    for folder, names in files.items():
        for name in names:
            (path := tmp_path / folder / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(folder)
    call(["make", "--file", ROOT / "Makefile", "--old-file", "all", "reference"], tmp_path)
    reference = tmp_path / "config/reference"
    found = {str(path.relative_to(reference)): path.read_text() for path in reference.rglob("*.*")}
    assert found == dict.fromkeys(wanted, "results/paper") | {"README.md": "config/reference"}


def test_the_citation_has_this_version():
    assert (
        yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == stablequant.__version__
    )


@pytest.mark.full
def test_installed_from_a_wheel_and_from_git(tmp_path):
    build = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation"]
    call([*build, ROOT], tmp_path)
    call([sys.executable, "-m", "venv", tmp_path / "env"], tmp_path)
    pip, command = tmp_path / "env/bin/pip", tmp_path / "env/bin/stablequant"
    (wheel,) = tmp_path.glob("*.whl")
    for k, source in enumerate([wheel, f"git+{ROOT.as_uri()}"]):
        call(
            [pip, "install", "--no-compile", "--constraint", ROOT / "requirements.txt", source],
            tmp_path,
        )
        (folder := tmp_path / f"work {k}").mkdir()
        example = ["--configfile", "config/studies/macro.yaml", "--cores", "2", "--", "datasets"]
        call([command, "run", *example], folder)
        assert (folder / "results/macro/datasets/US-inflation.tex").exists()
        if source == wheel:  # pip builds the same wheel from git
            call([command, "run", "--cores", "2"], folder)
            verdicts = (folder / "results/paper/replication.md").read_text()
            assert "| mean | z within ±4 | 90 of 90 |" in verdicts
            call([command, "compare", "config/reference", "results/paper"], folder)
            (frozen,) = folder.glob("results/paper/code/*")  # environment.yml installs its folder
            assert (frozen / "requirements.txt").read_text("utf-8") == PINS
            call([*build, frozen], folder)
        call([pip, "uninstall", "--yes", "stablequant"], tmp_path)
