"""Other people's studies, with the real Snakemake."""

import json
import os
import shutil
import tarfile

import pytest

import stablequant as sq
from project import (
    DATA,
    call,
    finish,
    need,
    products,
    read_csv,
)
from stablequant.reading import read_series


def compile_pdf(project, study):
    need(shutil.which("pdflatex"), "pdflatex")
    project.run("--", "pdf")
    path = project.folder / f"results/{study}/logs/compile_document.log"
    log = path.read_text(errors="replace")
    assert "Output written" in log
    assert "Overfull" not in log
    assert "too large" not in log


@pytest.mark.full
def test_one_cell_typed_on_windows_sits_beside_another_study(project):
    before = products(project.results)
    text = "study: one\nreplications: 1e1\nsample_sizes: 100\nprocesses: {ma: 0}\n"
    text += "innovations: {alpha: 2, beta: 0}\n"
    (project.folder / "study.yaml").write_text(text, "utf-8-sig", newline="\r\n")
    compile_pdf(project, "one")
    summary = read_csv(project.folder / "results/one/summary.csv")
    assert summary["replications"].tolist() == [10] * 4
    assert summary["asymptotic_variance"].isna().all()
    assert "does not exist" in (project.folder / "results/one/tables/beta.tex").read_text()
    assert products(project.results) == before


@pytest.mark.full
def test_a_wide_and_tall_grid(project):
    project.configure(
        study="big_grid",
        replications=4,
        sample_sizes=[20, 30, 40, 600],
        innovations={"alpha": [0.4, 1.7], "beta": [-1], "gamma": 1e-7, "delta": -1e-6},
        processes=[{}, {"ma": [-0.5, 0.25, 0.125, -0.1, 0.1]}],
        estimators=["mcculloch", "efficient"],
    )
    project.run()
    table = (project.folder / "results/big_grid/tables/gamma.tex").read_text()
    assert "MA(5), no. 2{''} has" in table
    compile_pdf(project, "big_grid")


def test_a_bad_request_stops_before_any_job(project):
    output = project.output("--config", "study=a/b", "sead=1", check=False)
    assert "sead: unknown key; did you mean seed?" in output
    assert "Traceback" not in output
    assert len(output.splitlines()) < 8


@pytest.mark.full
def test_datasets_keep_their_names_as_text(project):
    name, path = r"P&L $(touch x) 100% \input{y} <b>_é価", "my {data}; $x.csv"
    shutil.copy(DATA / "samples/semicolons.csv", project.folder / path)
    dataset = {"name": name, "path": path, "column": "CLOSE", "transform": "log-returns"}
    project.configure(datasets=[dataset | {"method": "efficient"}])
    assert set(project.run()) == {"fit_dataset", "record_provenance", "all"}
    (record,) = project.results.glob("datasets/*.json")
    fit = sq.fit(read_series(project.folder / path, None, "log-returns").values, "efficient")
    assert list(json.loads(record.read_text())["stderr"].values()) == pytest.approx(fit.stderr)
    assert (
        r"P\&L \$(touch x) 100\% \textbackslash{}input\{y\}"
        in record.with_suffix(".tex").read_text()
    )
    assert "&lt;b&gt;" in record.with_suffix(".html").read_text()
    assert not (project.folder / "x").exists()
    os.utime(project.folder / path)
    assert not project.run("--dry-run")
    compile_pdf(project, "small")
    (project.folder / path).write_text("close\n1.5\n2.5\n")
    output = project.output("--", "datasets", check=False)
    assert "too few points" in output
    assert "Traceback" not in output


@pytest.mark.full
def test_intervals_are_a_stage_of_their_own(project):
    project.configure(intervals=["hac", "bootstrap"])
    jobs = project.make("tables/coverage.tex")
    assert (jobs["simulate_intervals"], jobs["simulate_shard"]) == (8, 0)
    coverage = read_csv(project.results / "coverage.csv")
    assert len(coverage) == 16
    assert coverage["coverage"].min() > 0.8


def test_the_report_is_one_page_with_captions(project):
    project.output("--report", "report.html")
    page = (project.folder / "report.html").read_text("utf-8")
    for text in ("Simulated against asymptotic variance", "alpha.html", "data:image/png"):
        assert text in page
    assert '<script src="http' not in page


def test_the_workflow_can_be_archived(project):
    call(["git", "init"], project.folder)
    call(["git", "add", "scripts", "workflow", "environment.yml"], project.folder)
    project.output("--archive", "study.tar.gz")
    with tarfile.open(project.folder / "study.tar.gz") as archive:
        assert {"Snakefile", "study.yaml", "environment.yml"} < set(archive.getnames())


@pytest.mark.full
def test_two_studies_start_together_from_nothing(project):
    shutil.rmtree(project.folder / "results")
    project.forget()
    one_cell = {"processes": [{}], "shard_size": 60}
    project.configure(**one_cell)
    shutil.copy(project.folder / "study.yaml", project.folder / "other.yaml")
    other = ["--config", "study=1.10", "--", "results/1.10/summary.csv"]
    with (
        project.running("--", "results/small/summary.csv") as first,
        project.running(*other, study="other.yaml") as second,
    ):
        finish(first), finish(second)
    assert project.summary().equals(read_csv(project.folder / "results/1.10/summary.csv"))


def test_environment_modules_need_no_python_on_the_path(project, monkeypatch, tmp_path):
    for tool in ("bash", "which"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    monkeypatch.setattr("project.environment", lambda: os.environ | {"PATH": str(tmp_path)})
    (project.results / "summary.csv").unlink()
    assert project.make("summary.csv", "--sdm", "env-modules") == {"summarise_study": 1}
