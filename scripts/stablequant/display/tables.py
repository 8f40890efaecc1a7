"""The tables of a study: which numbers each one shows, and what its caption says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from ..distribution.parameters import SYMBOLS
from . import captions
from .layout import Group, Row, Stub, Table, lay_out
from .results import INTERVALS, TESTS, counted, plain
from .typeset import DEFAULTS, MISSING, Sheet, TableOptions, figures_of, with_decimals

STUBS = {  # the fields that can name a row, the slowest first
    "estimate": Stub("estimate of", "Estimates of {}", is_text=True),
    "title": Stub("estimator", "{}", is_text=True),
    "process": Stub("process", "{}", is_text=True),
    "n": Stub("n", "n = {}"),
    "alpha": Stub("α"),
    "beta": Stub("β"),
}


class Column(NamedTuple):
    header: str
    top: str  # the field on a row's first line
    precision: str | None = None  # for an estimate, a field whose size says what decimals matter
    decimals: int = 3
    under: str = ""  # its title, in a table that has no field across
    bottom: str | None = None  # the field on a second line, in `brackets`
    brackets: str = "()"


def study_table(
    name: str,
    results: pd.DataFrame,
    as_published: bool,
    summary: pd.DataFrame | None = None,
    options: TableOptions = DEFAULTS,
) -> list[Sheet]:
    """The table of this name, from the rows of its own CSV file, or else of the `summary`."""
    tables = Tables(results if summary is None else summary, options)
    if name in SYMBOLS:
        rows = results[results["parameter"] == name]
        make = tables.published if as_published else tables.parameter
        made = make(rows, name) if len(rows) else iter([])
    else:
        made = {
            "error": tables.error,
            "efficiency": tables.efficiency,
            "coverage": tables.coverage,
            "tests": tables.tests,
        }[name](results)
    return [sheet for table in made for sheet in lay_out(table, options.bare)]


@dataclass
class Tables:
    """The kinds of table, with what all of one study's share."""

    summary: pd.DataFrame
    options: TableOptions

    def published(self, rows: pd.DataFrame, name: str) -> Iterator[Table]:
        """The paper's Tables 1-4: laws down the side, processes across, two columns for each."""
        symbol = SYMBOLS[name]
        columns = [
            Column("(i)", "mean", "sd", bottom="sd"),
            Column("(ii)", "n_variance", "n_variance", bottom="asymptotic_variance", brackets="[]"),
        ]
        if name in ("gamma", "delta"):  # the paper leaves out θ = 0.2 there
            rows = rows[(rows["ma"] != "0.2") | (rows["ar"] != "")]
            columns.insert(0, Column(f"true {symbol}", "true_value", "sd"))
        caption = [
            f"Estimates of {symbol}. For each process, (i) is their mean, with their standard "
            "deviation in ( ), and (ii) is n times their variance, with the asymptotic variance "
            "in [ ].",
            *captions.troubles(rows.assign(gaussian=0, beta_edge=0)),  # which the paper omits
            *captions.dashes(rows),
        ]
        table = self.pivot(rows, "process", columns, f"Estimates of {symbol}", caption)
        yield table._replace(caption=[*caption, *captions.setting(rows, ["process"], self.summary)])

    def parameter(self, rows: pd.DataFrame, name: str) -> Iterator[Table]:
        """A row for each estimator and cell."""
        symbol, variance = SYMBOLS[name], "n × variance"
        columns = [
            Column("mean", "mean", "sd", under="estimates"),
            Column("s.d.", "sd", "sd", under="estimates"),
            Column("simulated", "n_variance", "n_variance", under=variance),
            Column("asymptotic", "asymptotic_variance", "n_variance", under=variance),
        ]
        if name in ("gamma", "delta") or (rows["true_value"] != rows[name]).any():
            columns.insert(0, Column(f"true {symbol}", "true_value", "sd"))
        edges = {"alpha": {"gaussian": "at 2"}, "beta": {"beta_edge": "at ±1"}}
        for flag, header in (edges.get(name, {}) | {"failed": "failed"}).items():
            if rows[flag].any():
                columns.append(Column(header, flag, decimals=0, under="count"))
        caption = [
            f"Estimates of {symbol}: their mean and standard deviation (s.d.), and n times their "
            "variance beside its asymptotic value.",
            *captions.monte_carlo(
                (rows["mean_mcse"], " for a mean"),
                (100 * rows["n_variance_mcse"] / rows["n_variance"], "% of a variance"),
            ),
            *captions.troubles(rows),
        ]
        if rows["fewer_levels"].any():
            caption.append(
                "Short series used fewer quantile levels than the asymptotic variance assumes."
            )
        caption += captions.dashes(rows)
        yield self.pivot(rows, None, columns, f"Estimates of {symbol}", caption)

    def error(self, rows: pd.DataFrame) -> Iterator[Table]:
        """Bias and root mean squared error, with the estimators side by side."""
        columns = [Column("bias", "bias", "rmse"), Column("RMSE", "rmse", "rmse")]
        errors = rows[["bias_mcse", "rmse_mcse"]].max(axis="columns")
        caption = [
            "Bias and root mean squared error (RMSE) of each estimator, on the same series.",
            *captions.monte_carlo(*captions.for_each_parameter(rows, errors)),
        ]
        if share := captions.at_most(100 * errors / rows["rmse"]):
            caption.append(f"None is more than {share}% of its RMSE.")
        caption += captions.troubles(rows)
        caption += captions.dashes(rows[rows["true_value"].isna()], *captions.unestimated(rows))
        rows = rows.assign(estimate=symbols(rows))
        yield self.pivot(rows, "title", columns, "Bias and root mean squared error", caption)

    def efficiency(self, rows: pd.DataFrame) -> Iterator[Table]:
        """Each estimator against the first, then each against the Cramér-Rao bound."""
        rows = rows.assign(symbol=estimates(rows))
        columns = [
            Column("n·MSE", "n_mse", "n_mse", decimals=2),
            Column("ratio", "mse_ratio", decimals=2),
        ]
        caption = [
            "n times the mean squared error (MSE), and its ratio to that of the "
            f"{rows['title'].iloc[0]} estimator on the same series.",
            *captions.monte_carlo(
                (100 * rows["n_mse_mcse"] / rows["n_mse"], "% of an MSE"),
                (rows["mse_ratio_mcse"], " for a ratio"),
            ),
            *captions.dashes(rows[rows["true_value"].isna()], *captions.unestimated(rows)),
        ]
        yield self.pivot(rows, "symbol", columns, "Mean squared error", caption)

        if (rows := rows[rows["cramer_rao"].notna()]).empty:
            return
        rows = rows.assign(
            asymptotic=100 * rows["cramer_rao"] / rows["asymptotic_variance"],
            simulated=100 * rows["cramer_rao"] / rows["n_mse"],
        )
        columns = [
            Column("bound", "cramer_rao", "cramer_rao", decimals=2),
            Column("simul.", "simulated", decimals=1),
            Column("asympt.", "asymptotic", decimals=1),
        ]
        caption = [
            "The Cramér-Rao bound on n times the variance for independent values, and efficiency "
            "in percent: the bound over n times the simulated mean squared error, and over the "
            "asymptotic variance.",
            *captions.monte_carlo(
                (100 * rows["n_mse_mcse"] / rows["n_mse"], "% of a simulated efficiency")
            ),
            *captions.dashes(rows, *captions.unestimated(rows)),
        ]
        yield self.pivot(rows, "symbol", columns, "Efficiency", caption)

    def coverage(self, rows: pd.DataFrame) -> Iterator[Table]:
        """Each estimator's intervals of each kind, side by side."""
        kinds, is_one_kind = rows["cov"].map(INTERVALS), rows["cov"].nunique() == 1
        rows = rows.assign(percent=100 * rows["coverage"], estimate=symbols(rows))
        columns = [
            Column("cover", "percent", decimals=1),
            Column("width", "median_width", "median_width", decimals=2),
            Column("se/sd", "stderr_ratio", decimals=2),
        ]
        subject = f"Coverage of 95% {f'{kinds.iloc[0]} ' * is_one_kind}intervals"
        caption = [
            f"{subject} in percent, their median width, and the median standard error over the "
            "standard deviation of the estimates (se/sd).",
            *(captions.ON_INTERVALS.get(cov, "") for cov in rows["cov"].unique()),
            *captions.monte_carlo((100 * rows["coverage_mcse"], " for a coverage")),
        ]
        if count := captions.each_fit(rows)["failed"].sum():
            caption.append(f"A fit that fails counts as a miss, as {counted(count, 'fit')} did.")
        caption += captions.dashes(rows, *captions.unestimated(rows))
        if rows["title"].nunique() > 1:
            method = rows["title"] if is_one_kind else rows["title"] + ", " + kinds
            yield self.pivot(rows.assign(title=method), "title", columns, subject, caption)
        elif not is_one_kind:
            yield self.pivot(rows.assign(kind=kinds), "kind", columns, subject, caption)
        else:
            rows = rows.drop(columns="estimate").assign(symbol=estimates(rows))
            yield self.pivot(rows, "symbol", columns, subject, caption)

    def tests(self, rows: pd.DataFrame) -> Iterator[Table]:
        columns = [Column("rejected", "percent", decimals=1), Column("s.e.", "error", decimals=1)]
        caption = [
            "The percentage of series that each test rejects at the 5% level, with its Monte Carlo "
            "standard error (s.e.).",
            *(captions.ON_TESTS[test] for test in rows["test"].unique()),
        ]
        if rows["failed"].any():
            caption.append("Series for which a test gave no p-value are left out.")
        rows = rows.assign(
            percent=100 * rows["rejected"],
            error=100 * rows["rejected_mcse"],
            test=rows["test"].map(TESTS),
        )
        yield self.pivot(rows, "test", columns, "Rejections by the tests", caption)

    def pivot(
        self,
        rows: pd.DataFrame,
        across: str | None,
        columns: Sequence[Column],
        subject: str,
        caption: Sequence[str],
    ) -> Table:
        """`columns` under each value of `across`, and a row for each of the rest."""
        fields = [field for field in STUBS if field in rows and field != across]
        whole = self.summary if self.options.bare else rows  # with no caption, show what could vary
        fields = [f for f in fields if f in ("estimate", *SYMBOLS) or whole[f].nunique() > 1]
        if across:
            titles, under = rows[across].tolist(), dict.fromkeys(rows[across], columns)
        else:
            under = {c.under: [d for d in columns if d.under == c.under] for c in columns}
        texts = {column: self.cells(rows, column, across) for column in columns}
        ranks = list(zip(*(rows[field].factorize()[0].tolist() for field in fields), strict=True))
        places: dict[tuple[int, ...], dict[str, int]] = defaultdict(dict)  # of each row's numbers
        for k, rank in enumerate(ranks):
            places[rank] |= {titles[k]: k} if across else dict.fromkeys(under, k)

        keys = list(zip(*(map(plain, rows[field].tolist()) for field in fields), strict=True))
        row_notes, group_notes = notes(rows, fields), notes(rows, [across])
        lines = []
        for rank in sorted(places):
            place = places[rank]
            cells = [[texts[c][place[t]] for c in under[t]] if t in place else None for t in under]
            first = next(iter(place.values()))
            lines.append(Row(keys[first], cells, row_notes[first]))
        groups = [
            Group(t, [c.header for c in under[t]], group_notes[titles.index(t)] if across else ())
            for t in under
        ]
        setting = [
            *captions.setting(rows, [*fields, across], self.summary),
            *captions.coefficients(rows),
        ]
        return Table(subject, [*caption, *setting], [STUBS[f] for f in fields], groups, lines)

    def cells(self, rows: pd.DataFrame, column: Column, across: str | None) -> list[list[str]]:
        """Each row's lines in this column. One parameter's numbers under one title share a form."""
        blocks = defaultdict(list)
        fields = [rows[field].tolist() for field in ("parameter", across) if field in rows]
        for k, block in enumerate(zip(*fields, strict=True)):
            blocks[block].append(k)
        lines: list[list[str]] = [[] for _ in range(len(rows))]
        numbers = [rows[field].to_numpy(float) for field in (column.top, column.bottom) if field]
        sizes = rows[column.precision].to_numpy(float) if column.precision else None
        for places in blocks.values():
            values = [value for line in numbers for value in line[places]]
            if sizes is None:
                texts = figures_of(values, [10.0] * len(values), column.decimals)
            elif self.options.decimals is None:
                texts = figures_of(values, sizes[places], column.decimals)
            else:
                texts = with_decimals(values, sizes[places], self.options.decimals)
            for k, text in zip(places * len(numbers), texts, strict=True):
                is_bracketed = lines[k] and text != MISSING
                lines[k].append(text.join(column.brackets) if is_bracketed else text)
        return lines


def symbols(rows: pd.DataFrame) -> pd.Series:
    return rows["parameter"].map(SYMBOLS)


def estimates(rows: pd.DataFrame) -> pd.Series:
    return symbols(rows) + "\N{COMBINING CIRCUMFLEX ACCENT}"


def notes(rows: pd.DataFrame, fields: Sequence[str | None]) -> list[list[str]]:
    """For each row, the sentences on its estimator and its process, if those are `fields`."""
    columns = [rows[f"{field}_note"].tolist() for field in ("title", "process") if field in fields]
    return [[column[k] for column in columns] for k in range(len(rows))]
