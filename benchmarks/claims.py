"""Rewrite the manual's tables of coverage, size and power from the shipped studies' CSV files.

`make claims` runs the studies, and then this.
"""

import re
import sys
from pathlib import Path

import pandas as pd

from stablequant.display.results import read_results

METHODS = ["mcculloch", "efficient", "mle"]
# For each measure: which of several values is the worst, and the factor that it is printed with.
WORST = {"coverage": ("min", 100), "rejected": ("max", 100), "median_width": ("max", 1)}


def markdown(table: pd.DataFrame, decimals: int = 1) -> str:
    """A table whose rows are named by its index, with one number in each cell."""
    names = list(table.index.names)
    lines = [[*names, *table.columns], ["---"] * len(names) + ["---:"] * len(table.columns)]
    for row in table.reset_index().itertuples(index=False):
        labels, numbers = row[: len(names)], row[len(names) :]
        lines.append([*map(str, labels), *(f"{number:.{decimals}f}" for number in numbers)])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def read(results: Path, study: str, name: str) -> pd.DataFrame:
    """A study's coverage or tests. The column `kind` names the interval or the test."""
    if not (results / study / "provenance.json").exists():
        sys.exit(f"The study {study} has not been run to its end. Use make claims.")
    rows = read_results(results / study / f"{name}.csv")
    rows = rows.rename(columns={"cov": "kind", "test": "kind", "alpha": "α"})
    return rows.assign(n=rows["n"].map("{:,}".format))


def worst(rows: pd.DataFrame, measure: str, down: list[str], across: str = "n") -> pd.DataFrame:
    """A row for each value of `down`, and a column for each kind and each value of `across`."""
    pick, factor = WORST[measure]
    heading = "`{}`, n = {}" if across == "n" else "`{}`, {}"
    columns = {
        heading.format(kind, label): part.groupby(down, sort=False)[measure].agg(pick)
        for kind, of_kind in rows.groupby("kind", sort=False)
        for label, part in of_kind.groupby(across, sort=False)
    }
    return factor * pd.DataFrame(columns)


def by_estimator(results: Path, study: str, cells: str) -> pd.DataFrame:
    coverage, tests = (
        worst(read(results, study, name).assign(cells=cells), measure, ["cells", "n"], "estimator")
        for name, measure in (("coverage", "coverage"), ("tests", "rejected"))
    )
    names = [f"`{kind}`, {method}" for kind in ("hac", "gof") for method in METHODS]
    drift = tests["`drift`, mcculloch"].rename("`drift`")  # it uses no estimate
    return coverage.join(tests)[names].join(drift)


def tables(results: Path) -> dict[str, str]:
    def lowest(study: str) -> str:
        return markdown(worst(read(results, study, "coverage"), "coverage", ["process"]))

    def highest(study: str) -> str:
        tests = read(results, study, "tests").sort_values("kind", ascending=False, kind="stable")
        return markdown(worst(tests, "rejected", ["process"]))

    sweep = [
        by_estimator(results, "efficiency", "The paper's 27"),
        by_estimator(results, "sweep", "The sweep"),
    ]
    garch = [
        worst(read(results, "dependence", name).query(f"process == 'garch' and {kind}"), of, ["α"])
        for name, of, kind in (
            ("coverage", "coverage", "kind == 'hac'"),
            ("tests", "rejected", "kind == 'gof'"),
        )
    ]
    of_alpha = read(results, "length", "coverage").query("parameter == 'alpha'")
    return {
        "sweep": markdown(pd.concat(sweep)),
        "dependence, coverage": lowest("dependence"),
        "dependence, tests": highest("dependence"),
        "dependence, garch": markdown(pd.concat(garch, axis="columns")),
        "length, coverage": lowest("length"),
        "length, widths": markdown(worst(of_alpha, "median_width", ["process"]), decimals=2),
        "length, tests": highest("length"),
        "power": highest("power"),
    }


def rewrite(page: Path, tables: dict[str, str]) -> None:
    """Each table stands between a comment with its name and one that says "end"."""
    text = page.read_text("utf-8")
    for name, table in tables.items():
        start, end = f"<!-- {name} -->\n", "<!-- end -->"
        before, after = re.split(f"(?s){start}.*?{end}", text)
        text = f"{before}{start}\n{table}\n{end}{after}"
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    rewrite(Path("docs/measurements.md"), tables(Path("results")))
