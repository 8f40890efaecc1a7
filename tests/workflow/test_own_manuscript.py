"""Titles and the key `tables` change how results are shown, and nothing else."""

import json
import re
import shutil

import pytest

from display.cheap_results import compiled
from project import need

HILL = {"path": "config/estimators/hill.py", "settings": {"k": 10}}
GARCH = {"path": "config/processes/garch.py"}
STUDY = {
    "shard_size": 60,
    "estimators": ["mcculloch", HILL],
    "processes": [{}, GARCH],
    "tests": ["drift"],
    "datasets": [{"path": "config/data/us-macro.csv", "column": "cpi", "transform": "log-returns"}],
}
TITLED = {
    "estimators": [{"name": "mcculloch", "title": "Five – quantiles"}, HILL | {"title": "_H & 5%"}],
    "processes": [{"title": "Independent"}, GARCH | {"title": "Garch, ρ = $0.6$"}],
}


def data(project):
    paths = [*project.results.glob("*.csv"), *project.results.glob("datasets/*.json")]
    return {path.name: path.read_bytes() for path in paths if path.name != "changes.csv"}


@pytest.mark.full
def test_they_redo_only_tables_and_figures(project):
    need(shutil.which("pdflatex"), "pdflatex")
    project.configure(**STUDY)
    project.run()
    before, always = data(project), {"tabulate_study", "record_provenance", "all"}
    first = shutil.copytree(project.results, project.folder / "first")

    project.configure(**STUDY | TITLED)
    options = ["--config", "tables={label: 'b:', decimals: 1}"]
    assert set(project.run("--dry-run")) == always | {"plot_study"}
    assert set(project.run(*options)) == always | {"plot_study", "fit_dataset"}
    assert data(project) == before
    table = (project.results / "tables/error.tex").read_text("utf-8")
    assert all(title in table for title in ("Five -- quantiles", r"\_H \& 5\%", r"= \$0.6\$"))
    assert not re.search("hill|garch|mcculloch", table)

    (record,) = project.results.glob("datasets/*.json")
    alpha = json.loads(record.read_bytes())["params"]["alpha"]
    assert f"& {alpha:.1f} &" in record.with_suffix(".tex").read_text("utf-8")
    files = [*first.glob("[td]*/*.tex"), *project.results.glob("[td]*/*.tex")]
    body = "".join(rf"\input{{{path.relative_to(project.folder)}}}\clearpage" for path in files)
    for _ in range(2):
        log = compiled(
            project.folder, rf"\ref{{tab:error}} \ref{{b:data-us-macro-cpi}} {body}", "12pt"
        )
    assert not re.search("multiply|undefined", log)

    options = ["--config", "tables={bare: true}", "--", "all", "pdf"]
    assert set(project.run(*options)) == always | {"fit_dataset", "compile_document", "pdf"}
    for path in project.results.glob("[td]*/*.tex"):
        assert not re.search(r"\\caption|\\label|\\begin\{table\}", path.read_text("utf-8"))
    log = (project.results / "logs/compile_document.log").read_text(errors="replace")
    assert "Output written" in log
    assert "Overfull" not in log
