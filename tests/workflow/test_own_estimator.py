"""A study of an estimator in a user's file, with the real Snakemake."""

import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import stablequant as sq
from project import ROOT, call, need, read_csv
from stablequant.study.simulation import series

MINE = """import numpy as np
from helper import FACTOR

def estimate(x):
    first = x[:, 0].copy()
    x.sort()
    return np.column_stack([first, FACTOR * x[:, 0], x[:, -1], np.where(first > 0, 1, np.nan)])
"""


def test_from_a_file_to_tables_figures_and_single_replications(project):
    (project.folder / "mine.py").write_text(MINE)
    (project.folder / "helper.py").write_text("FACTOR = 1\n")
    project.configure(estimators=["mcculloch", {"name": "NA", "path": "mine.py"}])
    assert project.run("--", "all", "estimates")["simulate_shard"] == 4
    assert "\nNA & " in (project.results / "tables/efficiency.tex").read_text()
    assert (project.results / "figures/efficiency.png").exists()

    path = project.results / "estimates.csv.gz"
    rows = pd.read_csv(path, keep_default_na=False, na_values=[""])
    assert len(rows.drop_duplicates(["ma", "estimator", "replication"])) == len(rows) == 2 * 2 * 60
    x = np.array([series(**row) for row in rows.to_dict("records")[::7]])
    estimates, mine = rows.filter(like="_hat").to_numpy()[::7], rows["estimator"][::7] == "NA"
    assert_allclose(estimates[~mine], sq.estimate(x[~mine]), rtol=1e-6, atol=1e-6)
    assert_allclose(estimates[mine, 0], np.where(x[mine, 0] > 0, x[mine, 0], np.nan), rtol=1e-12)
    assert project.summary()["failed"].sum() == 4 * rows["alpha_hat"].isna().sum() > 0

    project.edit("mine.py", "import numpy", "# A note.\nimport numpy")
    assert not project.run("--dry-run")
    project.edit("helper.py", "1", "2")
    jobs = project.run("--dry-run")
    assert (jobs["simulate_shard"], jobs["integrate_variance"]) == (4, 0)


def test_a_job_keeps_to_one_core(project, monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS")
    (project.folder / "mine.py").write_text(
        "import os\n\ndef estimate(x):\n"
        "    return 0 * x[:, :4] + int(os.environ['OMP_NUM_THREADS'])\n"
    )
    project.configure(estimators=["mine.py"], processes=[{}], replications=30)
    project.make("summary.csv")
    assert set(project.summary()["mean"]) == {1}


def test_an_exception_names_the_file_and_the_replication(project):
    cell = {"seed": 1, "alpha": 1.5, "beta": -0.5, "gamma": 2, "delta": 1, "n": 200}
    culprit = series(**cell, replication=41)[0]
    (project.folder / "mine.py").write_text(
        f"def estimate(x):\n    assert {float(culprit)} not in x, 'too odd'\n    return x[:, :4]\n"
    )
    project.configure(estimators=["mine.py"], processes=[{}])
    output = project.output(check=False)
    assert "on replication 41, estimate() in mine.py failed" in output
    assert 'File "mine.py", line 2' in output
    assert "too odd" in output
    call = next(line for line in output.splitlines() if "x = series(" in line)
    assert eval(call.partition("=")[2])[0] == culprit


@pytest.mark.full
def test_intervals_are_measured_where_there_is_an_influence_series(project):
    (project.folder / "mine.py").write_text("def estimate(x):\n    return x[:, :4]\n")
    estimators = ["config/estimators/koutrouvelis.py", "mine.py"]
    project.configure(estimators=estimators, intervals=["hac"], processes=[{}], shard_size=60)
    assert "No intervals for mine" in project.output("--", "results/small/coverage.csv")
    coverage = read_csv(project.results / "coverage.csv")
    assert set(coverage["estimator"]) == {"koutrouvelis"}
    assert coverage["coverage"].min() > 0.95 - 4 * np.sqrt(0.95 * 0.05 / 60)


@pytest.mark.full
def test_the_manuals_walk_leads_from_an_empty_folder_to_a_manuscript(tmp_path, monkeypatch):
    need(shutil.which("pdflatex"), "pdflatex")
    page = (ROOT / "docs/your-estimator.md").read_text("utf-8")
    blocks = re.findall(r"^```(?:python|yaml|latex)\n(.*?)^```", page, re.S | re.M)
    estimator, study, article, look, _ = blocks
    for name, text in {"moments.py": estimator, "idea.yaml": study, "article.tex": article}.items():
        (tmp_path / name).write_text(text, "utf-8")
    for command in "".join(re.findall(r"^```sh\n(.*?)^```", page, re.S | re.M)).splitlines():
        words = command.replace("stablequant", f"{shlex.quote(sys.executable)} -m stablequant")
        variables = {"PYTHONPATH": str(ROOT / "scripts")}
        call(shlex.split(words), tmp_path, variables=variables, stdin=subprocess.DEVNULL)
    log = (tmp_path / "article.log").read_text(errors="replace")
    assert "Output written" in log
    assert not re.search("Overfull|too large|undefined", log)
    assert "Log-moment" in (tmp_path / "results/idea/tables/error.tex").read_text("utf-8")

    rows = read_csv(tmp_path / "results/idea/summary.csv")
    rows = rows.query("estimator == 'moments' and parameter != 'beta'")
    for alpha, ratios in rows.groupby("alpha")["mse_ratio"]:
        assert f"| {alpha} | {' | '.join(f'{ratio:.2f}' for ratio in ratios)} |" in page
    monkeypatch.chdir(tmp_path)
    exec(look, names := {})
    exec(estimator, names)
    assert_allclose(names["estimate"](names["x"][None])[0, 0], names["worst"]["alpha_hat"])


@pytest.mark.full
def test_code_elsewhere_is_tracked_and_ordinary_layouts_work(project, tmp_path):
    for name in ("path", "fixed"):
        (tmp_path / name).mkdir()
        (tmp_path / name / f"{name}_module.py").write_text("VALUE = 1.0\n")
    (project.folder / "data").mkdir()
    (project.folder / "data/w.txt").write_text("3")
    (project.folder / "helper.py").write_text("VALUE = 4\n")
    (project.folder / "mine.py").write_text(
        f"""import importlib, sys, pathlib, numpy as np, yaml
sys.path.insert(0, {str(tmp_path / "fixed")!r})
import path_module, fixed_module
WEIGHT = float((pathlib.Path(__file__).parent / "data" / "w.txt").read_text())
LOG = open("calls.txt", "a")

def estimate(x):
    LOG.write("called\\n")
    row = [path_module.VALUE, fixed_module.VALUE, WEIGHT, importlib.import_module("helper").VALUE]
    return np.tile(row, (len(x), 1))
"""
    )
    project.variables = {"PYTHONPATH": str(tmp_path / "path")}
    project.configure(estimators=["mine.py"], processes=[{}], replications=30)
    project.make("summary.csv")
    assert project.summary()["mean"].tolist() == [1, 1, 3, 4]
    assert (project.folder / "calls.txt").read_text() == "called\n"
    assert not project.make("summary.csv", "--dry-run")
    (tmp_path / "fixed/fixed_module.py").write_text("VALUE = 0.25\n")
    assert project.make("summary.csv", "--dry-run")["simulate_shard"] == 1
    (tmp_path / "fixed/fixed_module.py").write_text("VALUE = 1.0\n")
    (tmp_path / "path/path_module.py").write_text("VALUE = 1.75\n")
    project.configure(estimators=["mine.py"], processes=[{}], replications=60)
    project.make("summary.csv")
    assert project.summary()["mean"].tolist() == [1.75, 1, 3, 4]

    (tmp_path / "path/hidden.py").write_text("VALUE = 5\n")
    project.edit("mine.py", '"helper"', '"neddih"[::-1]')
    output = project.output("--", "results/small/summary.csv", check=False)
    assert "hidden.py, which is not tracked" in output


@pytest.mark.full
def test_counted_failures_are_reported_and_cost_no_finished_shard(project):
    (project.folder / "mine.py").write_text(
        "import warnings\nPARAMETERS = ['alpha']\n\ndef estimate(x, limit):\n"
        "    assert x[:, 0].max() < limit, f'{x[:, 0].max()} is too large'\n"
        "    if x[:, 0].min() < -limit:\n        warnings.warn('low')\n    return x[:, :1]\n"
    )
    mine = {"path": "mine.py", "settings": {"limit": 4}}
    project.configure(estimators=["mcculloch", mine | {"on_error": "count"}], processes=[{}])
    output = project.output()
    cell = {"seed": 1, "alpha": 1.5, "beta": -0.5, "gamma": 2, "delta": 1, "n": 200}
    first = np.array([series(**cell, replication=k)[0] for k in range(60)])
    failed, warned = (first >= 4).sum(), (first < -4).sum()
    assert f"mine: {failed} replications failed and {warned} warned" in output
    k = (first >= 4).argmax()
    assert (
        f"{failed} × AssertionError: {first[k]} is too large\n      as in replication {k} of"
        in output
    )
    (row,) = project.summary().query("estimator == 'mine'").itertuples()
    assert (row.parameter, row.failed, row.warned) == ("alpha", failed, warned)
    assert_allclose(row.mean, first[first < 4].mean())

    before = project.shards()
    project.configure(estimators=["mcculloch", mine], processes=[{}])
    assert "on_error is no longer count" in project.output(check=False)
    assert project.shards() == before


READER = """import pathlib, tempfile, zoneinfo
import matplotlib.pyplot, numpy as np, pandas, scipy.stats, stablequant

def estimate(x):
    zoneinfo.available_timezones(), scipy.stats.qmc.Sobol(3), stablequant.estimate(x)
    with tempfile.NamedTemporaryFile() as scratch:
        pathlib.Path(scratch.name).read_bytes()
    return np.tile([float(np.loadtxt(f"w{k}.txt")) for k in (1, 1, 2, 2)], (len(x), 1))
"""


@pytest.mark.full
def test_data_that_went_untracked_is_named_until_it_is_listed(project):
    for name, text in {"mine.py": READER, "w1.txt": "1", "w2.txt": "2"}.items():
        project.append(name, text)
    study, summary = {"processes": [{}], "replications": 30}, ("--", "results/small/summary.csv")
    project.configure(estimators=["mine.py"], **study)
    for _ in range(2):  # also when there is nothing to be done
        assert project.output(*summary).endswith("in the configuration: w1.txt, w2.txt\n")
    project.configure(estimators=[{"path": "mine.py", "uses": ["w*.txt"]}], **study)
    assert "not tracked" not in project.output(*summary)
    project.append("w2.txt", ".5")
    output = project.output(*summary)
    assert project.summary()["mean"].tolist() == [1, 1, 2.5, 2.5]
    assert "The seed is the same" in output
    assert "The largest is" in output
