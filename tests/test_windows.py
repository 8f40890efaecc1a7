"""The library, `stablequant fit` and `stablequant compare`, on an imitation of Windows."""

import os
import sys

import pytest

from project import ROOT, call

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the imitation needs /proc")

DATA = ROOT / "config/data/us-macro.csv"
COMMAND = "from stablequant.cli import main\nmain()"


def on_windows(program, folder, *arguments):
    """What a program prints to a pipe there, in Western Europe."""
    variables = {
        "PYTHONPATH": os.pathsep.join([str(ROOT / "scripts"), str(ROOT / "tests")]),
        "PYTHONIOENCODING": "cp1252",
    }
    program = f"import imitate_windows\nimitate_windows.imitate()\n{program}"
    command = [sys.executable, "-X", "warn_default_encoding", "-c", program, *arguments]
    return call(command, folder, True, variables, encoding="cp1252")


def test_files_are_written_and_replaced_unless_they_are_open(tmp_path):
    program = """
from stablequant.core import storage
for value in (1, 2):
    storage.write_csv("a.csv", [{"Δp": value}])
    storage.write_json("a.json", {"Δp": value})
    storage.write_arrays("a.npz", {}, x=[value])
    print(storage.read_arrays("a.npz")[1]["x"])
with open("a.csv", "rb"):
    try:
        storage.write_csv("a.csv", [{"Δp": 3}])
    except OSError as error:
        print(error)
"""
    refusal = "cannot replace a.csv: Access is denied. Close any program that has it open."
    assert on_windows(program, tmp_path).splitlines() == ["[1]", "[2]", refusal]
    assert (tmp_path / "a.csv").read_bytes() == "Δp\n2\n".encode()
    assert {path.name for path in tmp_path.iterdir()} == {"a.csv", "a.json", "a.npz"}


@pytest.mark.full
def test_all_but_the_workflow_can_be_imported(tmp_path):
    program = """
import importlib, pkgutil, stablequant
for module in pkgutil.walk_packages(stablequant.__path__, "stablequant."):
    if module.name.split(".")[1] not in ("runs", "__main__"):
        print(importlib.import_module(module.name).__name__)
"""
    assert "stablequant.inference.fitting" in on_windows(program, tmp_path).split()


@pytest.mark.full
def test_a_fit_is_printed_and_drawn_over_an_earlier_figure(tmp_path):
    (tmp_path / "fit.pdf").write_bytes(b"earlier")
    options = ["--column", "cpi", "--transform", "log-returns", "--arma", "1,0"]
    output = on_windows(COMMAND, tmp_path, "fit", DATA, *options, "--plot", "fit.pdf")
    assert "alpha" in output
    assert (tmp_path / "fit.pdf").read_bytes().startswith(b"%PDF")


def test_a_name_outside_the_encoding_does_not_cost_the_table(tmp_path):
    values = DATA.read_text("utf-8").splitlines()[1:]
    lines = ["Δp", *(line.rpartition(",")[2] for line in values)]
    (tmp_path / "p.csv").write_text("\n".join(lines), "utf-8")
    assert "alpha" in on_windows(COMMAND, tmp_path, "fit", "p.csv", "--column", "Δp")


def test_results_can_be_compared(tmp_path):
    reference = ROOT / "config/reference"
    output = on_windows(COMMAND, tmp_path, "compare", reference, reference, "--csv", "moves.csv")
    assert "No number moved" in output
    assert (tmp_path / "moves.csv").exists()
