"""Which numbers moved between two summaries, and whether Monte Carlo error explains it."""

import csv
import math
from collections.abc import Container
from pathlib import Path
from statistics import NormalDist

from ..core.storage import write_csv
from .cell import Cell, trimmed
from .measures import Row

TABLES = ("summary.csv", "coverage.csv", "tests.csv")
NAMING = (*Cell._fields, "estimator", "parameter", "cov", "test")
EXACT = ("true_value", "asymptotic_variance", "cramer_rao")
ROUNDING = 1e-8
FALSE_ALARMS = 0.01  # the most that may be raised by a new seed, for the whole study
FEWEST = 10  # replications from which a standard error is worth judging by
Rows = dict[tuple[object, ...], dict[str, str]]


def read_rows(folder: Path, names: Container[str]) -> Rows:
    """The rows of the TABLES with these names, by what names each; none if the summary is lost."""
    rows = {}
    try:
        for name in TABLES:
            if name == "summary.csv" or (name in names and (folder / name).exists()):
                for row in csv.DictReader((folder / name).read_text("utf-8-sig").splitlines()):
                    cell = [float(row[key]) for key in ("alpha", "beta", "gamma", "delta", "n")]
                    lags = [repr(trimmed([*map(float, row[key].split())])) for key in ("ma", "ar")]
                    rows[*cell, *lags, *(row.get(key, "") for key in NAMING[-5:])] = row
                    for key in row.keys() - {*NAMING, "note"} | {"replications", "failed"}:
                        number(row[key])  # or it cannot be read
    except (OSError, ValueError, KeyError, TypeError, AttributeError, csv.Error):
        return {}
    return rows


def number(text: str) -> float:
    return math.nan if text == "" else float(text)


def is_rounding(measure: str, was: dict[str, str], now: dict[str, str]) -> bool:
    """A location may be zero, so it is also held against the spread of its estimates."""
    old, new = number(was[measure]), number(now[measure])
    spread = number(now["sd"]) if measure in ("true_value", "mean", "bias") else 0.0
    close = math.isclose(old, new, rel_tol=ROUNDING) or abs(old - new) <= ROUNDING * spread
    return close or (math.isnan(old) and math.isnan(new))


def judged(measure: str, old: dict[str, str], new: dict[str, str]) -> tuple[float, float]:
    """The standard error of a change, and its size as a normal score; NaN where unknown."""
    if measure in EXACT:
        return 0.0, math.inf
    counts = [number(row["replications"]) for row in (old, new)]
    totals = {count + number(row["failed"]) for count, row in zip(counts, (old, new), strict=True)}
    change, error = abs(number(new[measure]) - number(old[measure])), f"{measure}_mcse"
    if old[measure].isdigit() and new[measure].isdigit() and len(totals) == 1:  # a count of events
        mcse = math.sqrt(int(old[measure]) + int(new[measure]))
        return mcse, change / mcse
    if error not in old or error not in new or min(counts) < FEWEST:
        return math.nan, math.nan
    mcse, df = math.hypot(number(old[error]), number(new[error])), min(counts) - 1
    if not mcse or math.isnan(change):  # it did not vary, or it has come or gone
        return mcse, math.inf
    # From Student's t to a normal score, by the approximation of Wallace (1959).
    return mcse, math.sqrt(df * math.log1p((change / mcse) ** 2 / df)) * (8 * df + 1) / (8 * df + 3)


def write_changes(path: Path, old: Rows, new: Rows) -> list[str]:
    """Write a row for each number that moved, and return a few lines that sum them up."""
    moved: list[tuple[float, Row]] = []
    for key in (key for key in new if key in old):
        was, now = old[key], new[key]
        shared = [name for name in now if name in was and name not in (*NAMING, "note")]
        names = [name for name in shared if not is_rounding(name, was, now)]
        errors = [f"{name}_mcse" for name in names]  # which are bound to move with their measures
        for measure in (name for name in names if name not in errors):
            mcse, score = judged(measure, was, now)
            values = {"measure": measure, "old": was[measure], "new": now[measure], "mcse": mcse}
            moved.append((score, {name: now.get(name, "") for name in NAMING} | values))
    write_csv(path, [row for _, row in moved], [*NAMING, "measure", "old", "new", "mcse"])
    lines = account(moved, path) if moved else ["No number moved beyond rounding."]
    came, went = len(new.keys() - old.keys()), len(old.keys() - new.keys())
    return lines + [f"Rows of results: {came:,} came and {went:,} went."] * bool(came or went)


def account(moved: list[tuple[float, Row]], path: Path) -> list[str]:
    """Bonferroni's rule sets the limit, since among hundreds of scores a few pass 3 by chance."""
    known = [(score, row) for score, row in moved if not math.isnan(score)]
    limit = -NormalDist().inv_cdf(FALSE_ALARMS / 2 / max(len(known), 1))
    alarms = [(score, row) for score, row in known if score > limit]
    counts = f"Numbers that moved: {len(moved):,}, and {len(alarms) or 'none'}"
    lines = [f"{counts} by more than Monte Carlo error explains. See {path}"]
    if unknown := len(moved) - len(known):
        lines.append(f"  {unknown:,} of them have no Monte Carlo error to be judged by.")
    if alarms:
        _, row = max(alarms, key=lambda alarm: (alarm[0], relative_change(alarm[1])))
        where = ", ".join(f"{key}={row[key]}" for key in NAMING if row[key])
        old, new = (f"{number(row[key]):.8g}" for key in ("old", "new"))
        lines += [f"  The largest is {row['measure']}, from {old} to {new}, at", f"  {where}"]
    return lines


def relative_change(row: Row) -> float:
    old, new = number(row["old"]), number(row["new"])
    return math.inf if math.isnan(old - new) else abs(new - old) / max(abs(old), abs(new))
