"""Set each published number beside ours."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core.frames import read_frame
from .claims import claims
from .grid import DELTA, GAMMA, KEYS, REPLICATIONS, N
from .verdict import Agreement, verdict

STATISTICS = ("true_value", "mean", "sd", "n_variance", "asymptotic_variance")
Z_LIMIT, RELATIVE_LIMIT = 4, 0.01


def replication(summary: Path, curves: pd.DataFrame, published: pd.DataFrame) -> dict[str, Any]:
    """All that the report on the paper says: its numbers beside ours, and its claims judged."""
    cells = paper_cells(summary, published)
    comparison = compare(cells, published)
    return {
        "cells": cells,
        "conclusion": verdict(agreements(comparison)),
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
        twice = sum(each.is_rounded_twice for each in agreements(part))
        remark = f" ({twice} more if first rounded to four)" if twice else ""
        worst = form.format(part[column].abs().max())
        counts = {"count": len(part), "agree": part["agrees"].sum(), "remark": remark}
        rows.append({"statistic": statistic, "test": test, "worst": worst, **counts})
    return rows


def agreements(comparison: pd.DataFrame) -> list[Agreement]:
    rows = comparison[list(Agreement._fields)].itertuples(index=False)
    return [Agreement(*row) for row in rows]
