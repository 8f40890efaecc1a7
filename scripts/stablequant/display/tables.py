"""The tables of a study, laid out for any grid."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

import pandas as pd

from ..distribution.parameters import SYMBOLS
from .results import plain
from .typeset import MISSING, Sheet, figures_of

MAX_WIDTH, MAX_LINES = 92, 28  # of a sheet, in characters and lines: two fit on a page
STUBS = {"title": "estimator", "process": "process", "n": "n", "alpha": "α", "beta": "β"}


class Column(NamedTuple):
    header: str
    top: str  # the field on a row's first line
    bottom: str | None = None  # and on its second, in `brackets`
    brackets: str = "()"
    precision: str | None = None  # a field whose size says how many decimals matter
    decimals: int = 3


def study_table(name: str, results: pd.DataFrame, as_published: bool) -> list[Sheet]:
    """The table of this name, from the rows of its own CSV file, or else of summary.csv."""
    if name == "coverage":
        return list(coverage_table(results))
    if name == "tests":
        return list(tests_table(results))
    if name == "efficiency":
        return list(efficiency_table(results))
    return list(parameter_table(results, name, as_published))


def parameter_table(summary: pd.DataFrame, parameter: str, as_published: bool) -> Iterator[Sheet]:
    """The paper's Tables 1-4: laws down the side, processes across, two columns for each."""
    rows, symbol = summary[summary["parameter"] == parameter], SYMBOLS[parameter]
    if as_published and parameter in ("gamma", "delta"):  # the paper leaves out θ = 0.2 there
        rows = rows[(rows["ma"] != "0.2") | (rows["ar"] != "")]
    columns = [
        Column("(i)", "mean", "sd", precision="sd"),
        Column("(ii)", "n_variance", "asymptotic_variance", "[]", precision="n_variance"),
    ]
    caption = (
        f"Estimates of {symbol}. For each process, (i) is their mean, with their standard "
        "deviation in ( ), and (ii) is n times their variance, with the asymptotic variance "
        "in [ ]."
    )
    if parameter in ("gamma", "delta") or (rows["true_value"] != rows[parameter]).any():
        columns.insert(0, Column(f"true {symbol}", "true_value", precision="sd"))
    if rows["failed"].any():
        columns.append(Column("failed", "failed", decimals=0))
        caption += " Failed replications are counted, and are in no other column."
    for part in by_estimator(rows, "process", lines=2):
        yield from pivot(part, "process", columns, caption + remarks(part))


def remarks(rows: pd.DataFrame) -> str:
    text = ""
    if count := rows["below_table"].sum():
        text += f" In {count} replications, α was held at the lowest value that is searched."
    if rows["fewer_levels"].any():
        text += " Short series used fewer quantile levels than the asymptotic variance assumes."
    return text + dashes(rows)


def dashes(rows: pd.DataFrame) -> str:
    if "true_value" in rows:  # the lack of one empties the most columns, so its reason comes first
        rows = pd.concat([rows[rows["true_value"].isna()], rows])
    notes = list(filter(None, rows["note"].unique()))
    return "".join(f" A dash can mean that {note}." for note in notes[:4])


def by_estimator(frame: pd.DataFrame, across: str, lines: int) -> list[pd.DataFrame]:
    """All rows together if they fit on one sheet, and otherwise each estimator's."""
    if len(frame) <= rows_per_sheet(lines) * frame[across].nunique():
        return [frame]
    return [rows for _, rows in frame.groupby("title", sort=False)]


def rows_per_sheet(lines: int) -> int:
    return MAX_LINES // (lines + (lines > 1))


def at_most(errors: pd.Series, decimals: int) -> str:
    """The largest Monte Carlo standard error, for a caption."""
    largest = errors.max()
    return f" (Monte Carlo standard error at most {largest:.{decimals}f})" if largest >= 0 else ""


def coverage_table(coverage: pd.DataFrame) -> Iterator[Sheet]:
    columns = [Column("cover", "percent", decimals=1), Column("se/sd", "stderr_ratio", decimals=2)]
    coverage = coverage.assign(percent=100 * coverage["coverage"], symbol=symbols(coverage))
    for (_, cov), rows in coverage.groupby(["estimator", "cov"], sort=False):
        caption = (
            f"Coverage of 95% intervals with cov = {cov}, in percent"
            f"{at_most(100 * rows['coverage_mcse'], 1)}, and the median standard error over "
            "the standard deviation of the estimates."
        )
        if count := rows["failed"].sum() // rows["parameter"].nunique():
            caption += f" The {count} fits that failed count as misses."
        yield from pivot(rows, "symbol", columns, caption + dashes(rows))


def tests_table(tests: pd.DataFrame) -> Iterator[Sheet]:
    columns = [Column("rejected", "percent", decimals=1), Column("s.e.", "error", decimals=1)]
    tests = tests.assign(percent=100 * tests["rejected"], error=100 * tests["rejected_mcse"])
    caption = (
        "The percentage of series that each test rejects at the 5% level, with its Monte Carlo "
        "standard error: gof is the test of fit, and drift that for a wandering centre or scale."
    )
    if tests["failed"].any():
        caption += " Series for which a test gave no p-value are left out."
    for part in by_estimator(tests, "test", lines=1):
        yield from pivot(part, "test", columns, caption)


def efficiency_table(summary: pd.DataFrame) -> Iterator[Sheet]:
    """Each estimator against the first, then each against the Cramér-Rao bound."""
    summary = summary.assign(symbol=symbols(summary))
    first, *others = summary["title"].unique()
    columns = [
        Column("n·MSE", "n_mse", precision="n_mse", decimals=2),
        Column("ratio", "mse_ratio", decimals=2),
    ]
    caption = (
        f"n times the mean squared error, and its ratio to that of the {first} estimator on the "
        f"same series{at_most(summary['mse_ratio_mcse'], 2)}."
    )
    caption += dashes(summary[summary["true_value"].isna()])
    for part in by_estimator(summary[summary["title"].isin(others)], "symbol", lines=1):
        yield from pivot(part, "symbol", columns, caption)
    bounded = summary[summary["cramer_rao"].notna()]
    columns = [
        Column("bound", "cramer_rao", precision="cramer_rao", decimals=2),
        Column("eff.", "percent", decimals=1),
    ]
    caption = "The Cramér-Rao bound on n times the variance, and asymptotic efficiency in percent."
    percent = 100 * bounded["cramer_rao"] / bounded["asymptotic_variance"]
    yield from pivot(bounded.assign(percent=percent), "symbol", columns, caption)


def symbols(frame: pd.DataFrame) -> pd.Series:
    return frame["parameter"].map(SYMBOLS)


def pivot(
    frame: pd.DataFrame, across: str, columns: Sequence[Column], caption: str
) -> Iterator[Sheet]:
    """Pages with `columns` under each value of `across`, and a row for each of the rest."""
    if frame.empty:
        return
    lines = 2 if any(column.bottom for column in columns) else 1
    stubs = [s for s in STUBS if s != across and (s in SYMBOLS or frame[s].nunique() > 1)]
    first = frame.iloc[0]
    fixed = [f"{first['title']} estimator"] * ("title" not in stubs)
    fixed += [first["process"]] * ("process" not in [*stubs, across])
    fixed += [f"n = {first['n']}"] * ("n" not in stubs)
    fixed += [f"{(frame['replications'] + frame['failed']).max():,} series a cell"]
    caption += (
        f" Setting: {', '.join(fixed)}; innovations S0(α, β, {plain(first['gamma'])}, "
        f"{plain(first['delta'])})."
    )
    groups = list(frame[across].unique())
    ranks = frame[stubs].apply(lambda column: column.factorize()[0])
    keys = list(
        frame.loc[ranks.sort_values(stubs).index, stubs]
        .drop_duplicates()
        .itertuples(index=False, name=None)
    )
    room = MAX_WIDTH - sum(width(map(plain, frame[stub])) for stub in stubs)
    needed = sum(width(chain([c.header], *column_cells(frame, c, lines))) for c in columns)
    wide = max(1, room // max(needed, width(groups)))
    tall = math.ceil(len(keys) / math.ceil(len(keys) / rows_per_sheet(lines)))  # sheets are even
    indexed = frame.set_index([across, *stubs], drop=False).sort_index()
    for left, top in product(range(0, len(groups), wide), range(0, len(keys), tall)):
        shown, page = groups[left : left + wide], keys[top : top + tall]
        blocks = [indexed.reindex([(group, *key) for key in page]) for group in shown]
        cells = [column_cells(block, column, lines) for block in blocks for column in columns]
        rows = [
            [
                [plain(value) if line == 0 else "" for value in key] + [c[line][k] for c in cells]
                for line in range(lines)
            ]
            for k, key in enumerate(page)
        ]
        notes = dict.fromkeys(filter(None, pd.concat(blocks)["process_note"].dropna()))
        yield Sheet(
            " ".join([caption, *notes, *["(Continued.)"] * (left + top > 0)]),
            [STUBS[stub] for stub in stubs],
            [(group, [column.header for column in columns]) for group in shown],
            rows,
        )


def width(texts: Iterable[str]) -> int:
    return max(map(len, texts)) + 2


def column_cells(block: pd.DataFrame, column: Column, lines: int) -> list[list[str]]:
    """For each line of a row, the text of the column's cells."""
    values = [*block[column.top], *(block[column.bottom] if column.bottom else [])]
    sizes = block[column.precision] if column.precision else [10.0] * len(values)
    texts = figures_of(values, sizes, column.decimals)
    opening, closing = column.brackets[0], column.brackets[1]
    bottom = [text if text == MISSING else opening + text + closing for text in texts[len(block) :]]
    return [texts[: len(block)], bottom or [""] * len(block)][:lines]
