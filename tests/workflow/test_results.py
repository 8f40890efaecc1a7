"""The shipped studies at full size, and what each must show."""

import shutil
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from project import IN_CI, LIBRARY, ROOT, Project, jobs_in, need, read_csv
from stablequant.distribution.parameters import SYMBOLS
from stablequant.paper.claims import claims
from stablequant.paper.replication import agreements, compare, paper_cells
from stablequant.paper.verdict import verdict
from stablequant.runs.compare import compare_folders, results_in


def run_study(project, name, *settings):
    changes = ["--config", *settings] if settings else []
    project.run(*changes, "--", f"results/{name}/summary.csv", study=f"config/studies/{name}.yaml")
    return project.folder / "results" / name


def check_what_the_manual_quotes(results, rows, verdicts):
    readme, page = (
        " ".join((ROOT / name).read_text("utf-8").split())
        for name in ("README.md", "docs/paper.md")
    )
    variances, true = rows.loc["asymptotic_variance"], rows.loc["true_value"]
    gap = f"within {variances['relative_difference'].abs().max():.2%}"
    assert f"All {len(variances)} of the paper's asymptotic variances are matched {gap}" in readme
    assert f"| {len(variances)} asymptotic variances, which" in page
    assert f"| All are {gap}." in page
    worst = variances.iloc[variances["relative_difference"].abs().argmax()]
    assert f"largest gaps are for {SYMBOLS[worst['parameter']]} at α = {worst['alpha']}" in page
    assert f"The worst is {rows['z'].abs().max():.1f} away." in page
    assert f"| {len(true)} true values of γ and δ | {true['agrees'].sum()} agree to three" in page
    assert f"γ = {true.query('not agrees')['ours'].iloc[0]:.5f} at" in page
    assert Counter(claim.verdict for claim in verdicts) == {"holds": 11, "holds in part": 4}
    assert "Eleven hold, and four hold only in part" in page
    shown, made = map(imread, (ROOT / "docs/variances.png", results / "figures/variances.png"))
    assert np.abs(shown - made).mean() < 0.001


def test_the_paper_is_reproduced(tmp_path):
    project = Project.copy_of_source(tmp_path / "cold")
    output = project.output(study=None)
    assert jobs_in(output)["simulate_shard"] == 27
    lines = output.splitlines()
    assert (len(lines) < 200, max(map(len, lines)) < 200) == (True, True)
    assert lines[-5] == "Shards: 27 computed, 0 reused."
    assert lines[-4].startswith("Results are in results/paper/")
    assert lines[-2].startswith("The paper is reproduced")
    results = project.folder / "results/paper"
    assert f"**{lines[-2]}**" in (results / "replication.md").read_text("utf-8")
    assert compare_folders(ROOT / "config/reference", results).status == 0
    assert results_in(ROOT / "config/reference") == results_in(results)
    rows = pd.read_csv(results / "replication.csv").set_index("statistic")
    assert rows.index.value_counts().tolist() == [90, 90, 90, 90, 36]
    assert (rows.loc["asymptotic_variance", "relative_difference"].abs() < 0.01).all()
    assert (rows.loc[["mean", "sd", "n_variance"], "z"].abs() < 4).all()
    # One γ is 2.32448, which the paper prints as 2.325, as if rounded to 2.3245 first.
    true = rows.loc["true_value"]
    assert set(true.query("not agrees")["published"]) == {2.325}
    assert (true["difference"].abs() < 0.00055).all()

    summary = read_csv(results / "summary.csv")
    assert set(summary["replications"]) == {2000}
    table = (results / "tables/gamma.tex").read_text()
    assert f"{summary['n_variance'].iloc[-2]:.3f}" in table
    assert "= 0.2}" not in table

    # Verdicts follow the numbers: bias every mean, and the claims about means fail.
    cells = paper_cells(results / "summary.csv", pd.read_csv(ROOT / "config/published.csv"))
    curves = pd.read_csv(results / "curves/theta.csv")
    verdicts = claims(cells, curves)
    assert verdicts[0].verdict == "holds"
    assert claims(cells.assign(mean=cells["mean"] + 1), curves)[0].verdict == "fails"
    published = pd.read_csv(ROOT / "config/published.csv")
    biased = compare(cells.assign(mean=cells["mean"] + 1), published)
    assert verdict(agreements(biased)).startswith("The paper is NOT reproduced: 90 of")
    symmetry = next(claim for claim in verdicts if "γ is symmetric" in claim.text)
    assert symmetry.cases.xs(0.0, level="beta").all()
    assert symmetry.verdict == "holds in part"
    assert symmetry.text in (results / "replication.md").read_text("utf-8")

    check_what_the_manual_quotes(results, rows, verdicts)

    need(shutil.which("pdflatex"), "pdflatex, for the last step")
    assert set(project.run("--", "pdf", study=None)) == {"compile_document", "pdf"}
    assert (results / "paper.pdf").read_bytes().startswith(b"%PDF")
    log = results / "logs/compile_document.log"
    assert "Overfull" not in log.read_text(errors="replace")

    # The README's account of a fault.
    if IN_CI:
        faulty = Project(shutil.copytree(project.folder, tmp_path / "faulty"))
        faulty.edit(f"{LIBRARY}/distribution/sampler.py", "return out.re", "return 1.05 * out.re")
        output = faulty.output("--", "results/paper/summary.csv", study=None)
        assert output[output.index("Numbers that moved") :] in (ROOT / "README.md").read_text(
            "utf-8"
        )

    # A smaller study under the same name loses none of the larger one's shards.
    shards = sorted(results.glob("shards/*/*.npz"))
    smaller = ["--config", "innovations={alpha: 1.5}", "--", "results/paper/summary.csv"]
    output = project.output(*smaller, study=None)
    assert jobs_in(output) == {"summarise_study": 1}
    assert "No number moved beyond rounding" in output
    assert "Not compared: 72 rows that are gone from summary.csv" in output
    assert "The paper is reproduced" not in output
    assert sorted(results.glob("shards/*/*.npz")) == shards


@pytest.mark.full
def test_arma_theory_matches_simulation(project):
    long = read_csv(run_study(project, "arma", "sample_sizes=7200") / "summary.csv")
    z = (long["n_variance"] - long["asymptotic_variance"]) / long["n_variance_mcse"]
    assert len(z) == 72
    assert (z.abs() < 4).all()


@pytest.mark.full
def test_coverage(project):
    """In the corners with most dependence. `make claims` measures all of the paper's cells."""
    corners = "innovations={alpha: [1.2, 1.8], beta: [0, 0.5]}", "processes=[{ma: 0.4}, {ar: 0.7}]"
    hac = read_csv(run_study(project, "coverage", "intervals=hac", *corners) / "coverage.csv")
    assert len(hac) == 4 * 8
    assert (hac.query("ar == ''")["coverage"] >= 0.935).all()
    assert (hac.query("ar == '0.7'")["coverage"] >= 0.92).all()
    assert hac.query("alpha <= 1.5")["stderr_ratio"].between(0.8, 1.3).all()


@pytest.mark.full
def test_efficiency(project):
    estimates_only = "intervals=[]", "tests=[]"
    results = run_study(project, "efficiency", "estimators=[mcculloch, efficient]", *estimates_only)
    rows = read_csv(results / "summary.csv").query("estimator == 'efficient'")
    assert len(rows) == 4 * 27
    assert (rows["mse_ratio"] < 1).all()
    assert np.exp(np.log(rows["mse_ratio"]).mean()) <= 0.70
    assert (rows.query("alpha == 1.8 and parameter == 'alpha'")["mse_ratio"] <= 0.40).all()
    assert rows["cramer_rao"].count() == 4 * 9

    # Maximum likelihood is slower, so it is tested in two corners with most dependence.
    corners = "innovations={alpha: [1.2, 1.8], beta: 0.5}", "processes={ma: 0.4}"
    run_study(project, "efficiency", *corners, *estimates_only)
    rows = read_csv(results / "summary.csv").query("estimator == 'mle'")
    assert len(rows) == 4 * 2
    assert (rows["mse_ratio"] < 1).all()


@pytest.mark.full
def test_a_slice_of_the_sweep_at_its_edges(project):
    """Intervals cover at least 92% and the tests reject at most 9%, within 3 standard errors."""
    count, edges = 400, "innovations={alpha: [0.6, 2], beta: [-1, 0.97]}"
    results = run_study(project, "sweep", f"replications={count}", "sample_sizes=200", edges)
    margin = 3 * np.sqrt(0.09 * 0.91 / count)
    coverage, tests = (read_csv(results / name) for name in ("coverage.csv", "tests.csv"))
    assert (len(coverage), len(tests)) == (4 * 3 * 4, 4 * 3 * 2)
    assert (coverage["coverage"] >= 0.92 - margin).all()
    assert (tests["rejected"] <= 0.09 + margin).all()
