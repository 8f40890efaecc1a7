"""`make claims` puts the worst case of each study's CSV files into the manual."""

import re
import runpy
from itertools import product

import pandas as pd
import pytest

from project import ROOT

CLAIMS = runpy.run_path(ROOT / "benchmarks/claims.py")
rewrite, tables = CLAIMS["rewrite"], CLAIMS["tables"]
METHODS = ["mcculloch", "efficient", "mle"]
PAGE = (ROOT / "docs/measurements.md").read_text("utf-8")


@pytest.fixture
def results(tmp_path):
    """The studies that the Makefile runs. All is well in them but for a few figures."""
    cells = [
        {"process": process, "alpha": alpha, "n": n, "estimator": method}
        for process, alpha, n, method in product(
            ["mine", "garch"], [0.9, 1.2], [200, 5000], METHODS
        )
    ]
    coverage = pd.DataFrame(
        cell | {"cov": cov, "parameter": name, "coverage": 0.95, "median_width": width}
        for cell, name in product(cells, ["alpha", "beta"])
        for cov, width in [("hac", 0.2), ("long-memory", 0.3)]
    )
    tests = pd.DataFrame(
        cell | {"test": name, "rejected": 0.05} for cell, name in product(cells, ["drift", "gof"])
    )
    odd = "n == 200 and estimator == 'efficient' and alpha == 1.2 and process =="
    for rows, where, measure, value in [
        (coverage, "'mine' and cov == 'hac' and parameter == 'beta'", "coverage", 0.79),
        (coverage, "'garch' and cov == 'hac' and parameter == 'beta'", "coverage", 0.88),
        (coverage, "'garch' and cov == 'long-memory'", "coverage", 0.91),
        (coverage, "'mine' and cov == 'hac' and parameter == 'alpha'", "median_width", 0.25),
        (coverage, "'mine' and parameter == 'beta'", "median_width", 2),
        (tests, "'mine' and test == 'gof'", "rejected", 0.42),
        (tests, "'garch' and test == 'gof'", "rejected", 0.13),
    ]:
        rows.loc[rows.eval(f"{odd} {where}"), measure] = value
    (studies,) = re.findall(r"claims:.*\n\tfor name in (.*?);", (ROOT / "Makefile").read_text())
    for study in studies.split():
        (tmp_path / study).mkdir()
        (tmp_path / study / "provenance.json").touch()
        coverage.to_csv(tmp_path / study / "coverage.csv")
        tests.to_csv(tmp_path / study / "tests.csv")
    return tmp_path


def test_each_table_holds_the_worst_case(results):
    made = {name: table.splitlines() for name, table in tables(results).items()}
    assert made["sweep"][4:] == [
        "| The sweep | 200 | 95.0 | 79.0 | 95.0 | 5.0 | 42.0 | 5.0 | 5.0 |",
        "| The sweep | 5,000 | 95.0 | 95.0 | 95.0 | 5.0 | 5.0 | 5.0 | 5.0 |",
    ]
    for name in ("dependence, coverage", "length, coverage"):
        assert made[name][2:] == [
            "| mine | 79.0 | 95.0 | 95.0 | 95.0 |",
            "| garch | 88.0 | 95.0 | 91.0 | 95.0 |",
        ]
    for name in ("dependence, tests", "length, tests", "power"):
        assert made[name] == [
            "| process | `gof`, n = 200 | `gof`, n = 5,000 "
            "| `drift`, n = 200 | `drift`, n = 5,000 |",
            "| --- | ---: | ---: | ---: | ---: |",
            "| mine | 42.0 | 5.0 | 5.0 | 5.0 |",
            "| garch | 13.0 | 5.0 | 5.0 | 5.0 |",
        ]
    assert made["dependence, garch"][2:] == [
        "| 0.9 | 95.0 | 95.0 | 5.0 | 5.0 |",
        "| 1.2 | 88.0 | 95.0 | 13.0 | 5.0 |",
    ]
    assert made["length, widths"][2] == "| mine | 0.25 | 0.20 | 0.30 | 0.30 |"


def test_only_the_tables_change(results):
    page, made = results / "page.md", tables(results)
    page.write_text(PAGE, "utf-8")
    rewrite(page, made)
    after = page.read_text("utf-8")
    assert all(line.startswith("|") for line in {*PAGE.splitlines()} ^ {*after.splitlines()})
    assert dict(re.findall(r"(?s)<!-- (.*?) -->\n\n(.*?)\n<!-- end -->", after)) == made


def test_an_unfinished_study_is_refused(results):
    (results / "power/provenance.json").unlink()
    with pytest.raises(SystemExit, match="power has not been run to its end"):
        tables(results)
