"""Other people's studies, with the real Snakemake."""

import json
import os
import shutil
import sys

import pytest

import stablequant as sq
from project import DATA, ROOT, SMALL, call, need, products, read_csv
from stablequant.reading import read_series


def compile_pdf(project, study):
    need(shutil.which("pdflatex"), "pdflatex")
    project.run("--", "pdf")
    log = (project.folder / "results" / study / "logs/compile_document.log").read_text(
        errors="replace"
    )
    assert "Output written" in log
    assert "Overfull" not in log
    assert "too large" not in log


def test_one_cell_typed_on_windows_sits_beside_another_study(project):
    before = products(project.results)
    text = "study: one\nreplications: 1e1\nsample_sizes: 100\nprocesses: {ma: 0}\n"
    text += "innovations: {alpha: 2, beta: 0}\n"
    (project.folder / "study.yaml").write_text(text, "utf-8-sig", newline="\r\n")
    project.run()
    summary = read_csv(project.folder / "results/one/summary.csv")
    assert summary["replications"].tolist() == [10] * 4
    assert summary["asymptotic_variance"].isna().all()
    assert "does not exist" in (project.folder / "results/one/tables/beta.tex").read_text()
    assert products(project.results) == before
    compile_pdf(project, "one")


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
    assert table.count(r"\begin{table}") == 4  # 16 rows, and two wide processes
    assert "Process 2 has" in table
    compile_pdf(project, "big_grid")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--config", "innovations={alpha: 2.5}"], "innovations.alpha[0]: 2.5 is greater"),
        (["--config", "study=a/b", "sead=1"], "sead: unknown key; did you mean seed?"),
    ],
)
def test_a_bad_configuration_stops_before_any_job(project, arguments, message):
    output = project.output(*arguments, check=False)
    assert message in output
    assert "Traceback" not in output
    assert len(output.splitlines()) < 8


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


def test_intervals_are_a_stage_of_their_own(project):
    project.configure(intervals=["hac", "bootstrap"])
    jobs = project.run()
    assert (jobs["simulate_intervals"], jobs["simulate_shard"]) == (8, 0)
    coverage = read_csv(project.results / "coverage.csv")
    assert len(coverage) == 16
    assert coverage["coverage"].min() > 0.8


def test_a_new_estimator_takes_one_module_and_one_registration(project):
    library = project.folder / "scripts/stablequant/estimation"
    shutil.copy(library / "mcculloch.py", library / "mine.py")
    project.edit("scripts/stablequant/estimation/mine.py", '"McCulloch"', '"Mine"')
    project.edit(library / "methods.py", '"Efficient"', '"Efficient", "mine": "McCulloch"')
    project.configure(estimators=["mcculloch", "mine"])
    project.run()
    assert set(project.summary().query("estimator == 'mine'")["mse_ratio"]) == {1}
    assert "Mine estimator" in (project.results / "tables/efficiency.tex").read_text()


def test_the_report_is_one_page_with_captions(project):
    project.output("--report", "report.html")
    page = (project.folder / "report.html").read_text("utf-8")
    for text in ("Simulated against asymptotic variance", "alpha.html", "data:image/png"):
        assert text in page
    assert '<script src="http' not in page


def test_as_a_module(finished, tmp_path):
    shutil.copytree(finished.folder / "results/_lookup", tmp_path / "sub/results/_lookup")
    (tmp_path / "Snakefile").write_text(
        f"module stable:\n    snakefile: {str(ROOT / 'Snakefile')!r}\n"
        f"    config: {SMALL!r}\n    prefix: 'sub'\n\n"
        "use rule * from stable as stable_*\n"
    )
    call(["snakemake", "--cores", "2", "stable_all"], tmp_path)
    assert products(tmp_path / "sub/results/small") == products(finished.folder / "results/small")


def test_slurm_gives_the_same_bytes(project, finished, tmp_path):
    tools = ("sbatch", "slurmctld", "slurmd", "munged", "ip", "unshare")
    need(all(map(shutil.which, tools)) and os.geteuid() == 0, "Slurm, munge, iproute2 and root")
    project.folder = project.folder.rename(project.folder.with_name("on a cluster"))
    results = project.folder / "results/small"
    shutil.rmtree(results)
    (tmp_path / "env").symlink_to(sys.prefix)  # the executor cannot take a space in Python's path
    command = [tmp_path / "env/bin/python", *project.command("--profile", "profiles/slurm")[1:]]
    output = call([ROOT / ".ci/with-slurm.sh", *command], project.folder)
    assert output.count("has been submitted with SLURM jobid") == 6
    assert products(results) == products(finished.folder / "results/small")
