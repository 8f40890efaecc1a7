"""Set each published number beside ours."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core.frames import read_frame
from .claims import claims
from .grid import DELTA, GAMMA, KEYS, REPLICATIONS, N

STATISTICS = ("true_value", "mean", "sd", "n_variance", "asymptotic_variance")
Z_LIMIT, RELATIVE_LIMIT = 4, 0.01


def replication(summary: Path, curves: pd.DataFrame, published: pd.DataFrame) -> dict[str, Any]:
    """All that the report on the paper says: its numbers beside ours, and its claims judged."""
    cells = paper_cells(summary, published)
    comparison = compare(cells, published)
    return {
        "cells": cells,
        "conclusion": conclusion(comparison),
        "overview": overview(comparison),
        "claims": claims(cells, curves),
        "rows": comparison.to_dict("records"),
    }


def paper_cells(summary_path: Path, published: pd.DataFrame) -> pd.DataFrame:
    """The rows of summary.csv for the paper's 27 cells, with the column `theta`."""
    summary = read_frame(summary_path, dtype={"ma": str, "ar": str})
    summary["theta"] = pd.to_numeric(summary["ma"].fillna("0"), errors="coerce")
    wanted = (summary["estimator"] == "mcculloch") & (summary["n"] == N) & summary["ar"].isna()
    cells = summary[wanted].merge(published[KEYS[1:]].drop_duplicates())
    if len(cells) < len(published) or (cells[["gamma", "delta"]] != [GAMMA, DELTA]).any(axis=None):
        raise ValueError("this study lacks some of the paper's cells, or McCulloch's estimator")
    return cells


def compare(cells: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """A row for each published number.

    The standard error of a difference has three parts: our simulation's, the paper's (the same
    spread over its 2,000 series), and the paper's rounding.
    """
    ours = published[["table", *KEYS]].merge(cells, on=KEYS, how="left", validate="one_to_one")
    both = np.sqrt(1 + ours["replications"] / REPLICATIONS)
    mcse = {
        "mean": ours["mean_mcse"],
        "sd": ours["n_variance_mcse"] / (2 * N * ours["sd"]),
        "n_variance": ours["n_variance_mcse"],
    }
    parts = []
    for statistic in STATISTICS:
        theirs = published[statistic]
        part = ours[["table", *KEYS]].assign(
            statistic=statistic, published=theirs, ours=ours[statistic]
        )
        part["difference"] = difference = part["ours"] - theirs
        last_digit = 10.0 ** (np.floor(np.log10(theirs.abs().clip(lower=1))) - 3)
        part["standard_error"] = np.hypot(both * mcse.get(statistic, np.nan), last_digit / 12**0.5)
        part["z"] = difference / part["standard_error"]
        part["relative_difference"] = difference / theirs.where(theirs != 0)
        part["agrees"] = {
            "true_value": difference.abs() <= last_digit / 2,
            "asymptotic_variance": part["relative_difference"].abs() <= RELATIVE_LIMIT,
        }.get(statistic, part["z"].abs() <= Z_LIMIT)
        parts.append(part[theirs.notna()])
    return pd.concat(parts).sort_index(kind="stable")


def overview(comparison: pd.DataFrame) -> list[dict[str, object]]:
    """For each statistic: how many numbers agree, by what test, and the worst of them."""
    tests = {
        "true_value": ("equal to three decimals", "difference", "{:.5f}"),
        "asymptotic_variance": (f"within {RELATIVE_LIMIT:.0%}", "relative_difference", "{:.2%}"),
    }
    rows = []
    for statistic in STATISTICS:
        part = comparison[comparison["statistic"] == statistic]
        test, column, form = tests.get(statistic, (f"z within ±{Z_LIMIT}", "z", "{:.2f}"))
        twice = rounded_twice(part)
        remark = f" ({twice.sum()} more if first rounded to four)" if twice.any() else ""
        worst = form.format(part[column].abs().max())
        counts = {"count": len(part), "agree": part["agrees"].sum(), "remark": remark}
        rows.append({"statistic": statistic, "test": test, "worst": worst, **counts})
    return rows


def rounded_twice(comparison: pd.DataFrame) -> pd.Series:
    """The paper seems to have rounded some true values to four decimals, and then to three."""
    close = comparison["difference"].abs() <= 0.00055
    return ~comparison["agrees"] & (comparison["statistic"] == "true_value") & close


def conclusion(comparison: pd.DataFrame) -> str:
    """Whether the paper's tables were reproduced, in one sentence."""
    count = len(comparison)
    if misses := (~comparison["agrees"] & ~rounded_twice(comparison)).sum():
        return (
            f"The paper is NOT reproduced: {misses} of its {count} numbers are too far from ours."
        )
    twice = rounded_twice(comparison).sum()
    rest = f", and the other {twice} do if they were rounded twice" if twice else ""
    return f"The paper is reproduced: {count - twice} of its {count} numbers agree{rest}."
