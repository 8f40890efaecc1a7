"""A study of a process in a user's file, with the real Snakemake."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import stablequant as sq
from project import ROOT, products, read_csv
from stablequant.study.simulation import series

PROCESSES = [
    {"name": "t3", "path": "config/processes/student_t.py", "settings": {"df": 3}},
    {"name": "twice", "path": "twice, or so.py", "settings": {"by": 2}},
]
TWICE = """import stablequant as sq

def simulate(law, n, count, rng, by):
    return by * law.rvs((count, n), rng)

def marginal(law, by):
    return sq.Stable(law.alpha, law.beta, by * law.gamma, by * law.delta)
"""
STUDY = {"processes": PROCESSES, "intervals": ["hac"], "tests": ["gof", "drift"], "shard_size": 60}


@pytest.mark.full
def test_from_a_file_to_measures_and_single_replications(project, monkeypatch):
    (project.folder / "twice, or so.py").write_text(TWICE)
    project.configure(**STUDY)
    project.run("--", "all", "estimates")
    summary = project.summary().set_index("process")
    assert summary.loc["twice", "true_value"].tolist() == [1.5, -0.5, 4, 2]
    coverage = read_csv(project.results / "coverage.csv").set_index("process")
    unknown = [summary.loc["t3", ["bias", "rmse", "n_mse"]], coverage.loc["t3", ["coverage"]]]
    assert all(frame.isna().all(axis=None) for frame in unknown)
    assert summary.loc["t3", "sd"].notna().all()
    assert coverage.loc["t3", "note"].str.contains("not stable").all()
    assert "not stable" in (project.results / "tables/coverage.tex").read_text()

    monkeypatch.chdir(project.folder)
    rows = pd.read_csv(project.results / "estimates.csv.gz").query("process == 'twice'")
    fits = [sq.fit(series(**row)) for row in rows.to_dict("records")]
    assert_allclose(rows.filter(like="_hat"), [fit.params for fit in fits], rtol=1e-6, atol=1e-6)
    tests = read_csv(project.results / "tests.csv").query("process == 'twice'").set_index("test")
    for name in ("gof", "drift"):
        share = np.mean([getattr(fit, name).pvalue < 0.05 for fit in fits])
        assert tests.loc[name, "rejected"] == pytest.approx(share)

    project.edit("twice, or so.py")
    jobs = project.run("--dry-run")
    assert [jobs[f"simulate_{kind}"] for kind in ("shard", "intervals", "tests")] == [1, 1, 1]
    assert "Adopted 3 shards" in project.output("--", "adopt")


@pytest.mark.full
def test_its_results_do_not_depend_on_cores_or_shards(project):
    (project.folder / "twice, or so.py").write_text(TWICE)
    project.configure(**STUDY)
    project.run()
    before = products(project.results)
    project.configure(**STUDY | {"shard_size": 37})
    project.run("--cores", "1")
    assert products(project.results) == before


@pytest.mark.full
def test_the_manuals_walk_gives_the_figures_that_it_quotes(project):
    page = (ROOT / "docs/your-process.md").read_text("utf-8")
    process, study = re.findall(r"^```(?:python|yaml)\n(.*?)^```", page, re.S | re.M)
    (project.folder / "sticky.py").write_text(process)
    (project.folder / "sticky.yaml").write_text(study)
    project.run(study="sticky.yaml")
    rows = read_csv(project.folder / "results/sticky/coverage.csv").query("n == 1000")
    for name, lowest in rows.groupby(["process", "cov"])["coverage"].min().unstack().iterrows():
        assert f"| `{name}` | {lowest['hac']:.0%} | {lowest['iid']:.0%} |" in page
