"""Results for any study in a moment, and an article that inputs them.

The series and the estimates are real, so the numbers are as wide as a study's. What is slow is
invented: the asymptotic variances, the intervals and the p-values.
"""

import re
import shutil
import subprocess
from collections import defaultdict
from itertools import product
from pathlib import Path

import numpy as np

import stablequant as sq
from project import ROOT, need
from stablequant.core.storage import write_csv
from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import TableOptions, write_table
from stablequant.distribution.parameters import NAMES
from stablequant.estimation.interface import edge_flags
from stablequant.estimation.methods import make_estimator
from stablequant.estimation.user import UserEstimator
from stablequant.processes.user import UserProcess
from stablequant.runs.config import table_options, titled_entries
from stablequant.study.cell import Cell
from stablequant.study.measures import coverage, histogram, measures, mse_ratio, rejection


def write_results(config, folder):
    """Write the study's CSV files, and return their paths by stem."""
    files, rng, grid = defaultdict(list), np.random.default_rng(0), config["innovations"]
    estimators = dict(map(named_estimator, config["estimators"]))
    for alpha, beta, entry, n in product(
        grid["alpha"], grid["beta"], config["processes"], config["sample_sizes"]
    ):
        law = sq.Stable(alpha, beta, grid["gamma"], grid["delta"])
        cell = Cell(*law.params, entry.get("ma", []), entry.get("ar", []), n, entry.get("name", ""))
        if cell.process:
            process = UserProcess(law, Path(entry["path"]), entry.get("settings", {}))
        else:
            process = sq.LinearProcess(law, cell.ma, cell.ar)
        x, baseline = process.simulate(n, config["replications"], rng), None
        truths = process.marginal.params if process.marginal else [np.nan] * 4
        for name, estimator in estimators.items():
            estimates = estimator.estimate(x)
            baseline = estimates if baseline is None else baseline
            key = cell.labels() | {"estimator": name}
            for file, row in rows(config, cell, estimator, estimates, baseline, truths, rng):
                files[file].append(key | row)
    for name, lines in files.items():
        write_csv(folder / f"{name}.csv", lines)
    return {name: folder / f"{name}.csv" for name in files}


def named_estimator(entry):
    if isinstance(entry, str):
        return entry, make_estimator(entry)
    return entry["name"], UserEstimator(entry["name"], Path(entry["path"]), entry.get("settings"))


def rows(config, cell, estimator, estimates, baseline, truths, rng):
    flags = edge_flags(estimates)
    counts = {flag: int(mask.sum()) for flag, mask in flags.items()}
    has_theory = not cell.process and not isinstance(estimator, UserEstimator) and cell.alpha < 2
    note = {"note": "" if has_theory else "no asymptotic variance is known in this invented case"}
    for k in getattr(estimator, "columns", range(4)):
        key, values, truth = {"parameter": NAMES[k]}, estimates[~flags["failed"], k], truths[k]
        row = measures(values, truth, cell.n)
        variance = row["n_mse"] * rng.uniform(0.8, 1.2) if has_theory and row["n_mse"] else np.nan
        is_bounded = not (cell.process or any(cell.ma) or cell.ar)
        row["asymptotic_variance"] = variance
        row["cramer_rao"] = 0.7 * row["n_mse"] if is_bounded else np.nan
        row |= mse_ratio(estimates[:, k] - truth, baseline[:, k] - truth)
        yield "summary", key | row | counts | note
        yield "distributions", key | histogram((values - truth) / np.sqrt(variance / cell.n))
        for cov in config["intervals"]:
            stderr = row["sd"] * rng.uniform(0.7, 1.5) * np.ones(len(values))
            intervals = np.column_stack([stderr, values - 2 * stderr, values + 2 * stderr])
            yield (
                "coverage",
                key | {"cov": cov} | coverage(intervals, truth, row["sd"]) | {"note": ""},
            )
    for test in config["tests"]:
        yield "tests", {"test": test} | rejection(rng.random(len(estimates)) ** 2)


def write_tables(config, files, folder):
    """Write each of the study's tables as its rule would, and return the paths of the LaTeX."""
    results = {name: read_results(path, **titled_entries(config)) for name, path in files.items()}
    names = [*NAMES, *["error", "efficiency"] * (len(config["estimators"]) > 1)]
    names += [name for name in ("coverage", "tests") if name in files]
    summary, options = results["summary"], TableOptions(**table_options(config))
    for name in names:
        rows = results.get(name, summary)
        sheets = study_table(name, rows, config["study"] == "paper", summary, options)
        write_table(ROOT / "workflow/templates", folder / f"{name}.tex", sheets, name, options)
    return [folder / f"{name}.tex" for name in names]


def compiled(folder, body, options="10pt"):
    """The log of an article with this body, which has no error and nothing that sticks out."""
    need(shutil.which("pdflatex"), "pdflatex")
    preamble = rf"\documentclass[{options}]{{article}}\usepackage{{booktabs,graphicx}}"
    text = "\n".join([preamble, r"\begin{document}", body, r"\end{document}"])
    (folder / "article.tex").write_text(text, "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "article.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True)
    log = (folder / "article.log").read_text(errors="replace")
    assert result.returncode == 0, log[-3000:]
    faults = re.findall(r"(?m)^.*(?:Overfull|too large|Missing character).*$", log)
    assert not faults, faults
    return log
