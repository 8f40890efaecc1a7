"""From a file to a series: read, drop missing values, order by date, transform."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import chosen
from .cells import fold, kind
from .columns import choose_column, row_order, time_columns
from .delimited import GAPS, SINGLE, SPACES, text_rows
from .numbers import is_missing, marks, parse_numbers
from .source import check_size, decode, fetch
from .table import Table, find_table, listing
from .workbook import sheet_rows

_Column = tuple[str, NDArray[np.float64], NDArray[np.intp]]  # Name, values, line numbers.


@dataclass(frozen=True)
class Series:
    """Values from oldest to newest, their column's name, and what was dropped or reordered."""

    values: NDArray[np.float64]
    column: str
    notes: tuple[str, ...]


def read_series(
    source: str | Path,
    column: str | None = None,
    transform: str = "none",
    *,
    missing: Sequence[str] | None = None,
    where: Sequence[str] | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Series:
    """Read one column of a text or xlsx file, or of standard input if `source` is "-".

    Raises ValueError, naming the cause, for input that is unreadable, too large or ambiguous.
    docs/input-files.md describes the options.
    """
    chosen("--transform", transform, ("none", "diff", "log-returns"))
    if decimal is not None:
        chosen("--decimal", decimal, ("point", "comma"))
    if dates is not None:
        chosen("--dates", dates, ("dmy", "mdy", "ignore"))
    notes: list[str] = []
    data = fetch(source)
    if data.startswith(b"PK\x03\x04"):
        table = find_table(sheet_rows(data, sheet, notes), column, False, notes)
        table = _select(table, column, missing or (), where or ())
        found = _from_table(table, column, decimal, dates, False, notes)
    elif sheet is not None:
        raise ValueError("--sheet is for xlsx workbooks, and the input is not one")
    elif (
        not (encoding or missing or where)
        and decimal != "comma"
        and (bare := _from_bare_numbers(data, column, notes))
    ):
        found = bare
    else:
        rows, separator = text_rows(decode(data, encoding, notes), column, decimal)
        del data
        table = find_table(rows, column, separator in (GAPS, SPACES), notes)
        if separator == SINGLE and not decimal and any("," in row[0] for row in table.rows):
            notes.append("Read each line as one number: its commas do not separate columns.")
        plain = separator in (SINGLE, GAPS, SPACES, ",")
        table = _select(table, column, missing or (), where or ())
        found = _from_table(table, column, decimal, dates, plain, notes)
    name, values, lines = found
    return Series(_transform(values, lines, transform), name, tuple(notes))


def _select(
    table: Table, column: str | None, missing: Sequence[str], where: Sequence[str]
) -> Table:
    """Keep the rows that meet every condition, and empty the cells that hold a missing code."""
    for name, _, value in (condition.partition("=") for condition in where):
        keep = [cell == value for cell in table.cells(choose_column(table, name, []))]
        if not any(keep):
            raise ValueError(f"no row has {name}={value}")
        rows, lines = list(compress(table.rows, keep)), list(compress(table.lines, keep))
        table = replace(table, rows=rows, lines=lines)
    if not missing:
        return table
    j = choose_column(table, column, time_columns(table))
    rows = [
        tuple("" if k == j and c in missing else c for k, c in enumerate(row)) for row in table.rows
    ]
    return replace(table, rows=rows)


def _from_bare_numbers(data: bytes, column: str | None, notes: list[str]) -> _Column | None:
    """Read one plain number or missing mark a line without building a table, or return None."""
    stream = io.BytesIO(data)
    header = re.match(rb"([A-Za-z]\w{0,99})\r?\n", data)
    name, start = (header[1].decode(), header.end()) if header else ("column 1", 0)
    if kind(name) != "text" or (column is not None and fold(column) not in (fold(name), "1")):
        return None
    first = data[start : start + 4096].decode("latin-1").split()
    if b"." in data and not any(marks(cell) == {"point"} for cell in first):
        return None
    check_size(cells=data.count(b"\n"))
    stream.seek(start)
    try:
        values = np.fromiter(
            map(_bare_number, islice(stream, data.rstrip().count(b"\n", start) + 1)), float
        )
    except ValueError:
        return None
    missing = np.isnan(values)
    if missing.all() or np.isinf(values).any() or data.find(b"_", start) >= 0:
        return None
    lines = np.arange(values.size) + (2 if header else 1)
    _report_missing(lines[missing], notes)
    return name, values[~missing], lines[~missing]


def _bare_number(line: bytes) -> float:
    try:
        return float(line)
    except ValueError:
        if line.strip() and is_missing(line.decode().strip()):
            return np.nan
        raise


def _report_missing(lines: NDArray[np.intp], notes: list[str]) -> None:
    if lines.size:
        s = "s" * (lines.size > 1)
        notes.append(
            f"Dropped {lines.size:,} missing value{s} (line{s} {listing(lines.tolist())})."
        )


def _from_table(
    table: Table,
    column: str | None,
    decimal: str | None,
    dates: str | None,
    plain: bool,
    notes: list[str],
) -> _Column:
    times = time_columns(table)
    j = choose_column(table, column, times)
    cells, lines = table.cells(j), np.array(table.lines)
    unnamed = (
        table.names[j + 1 : j + 2] == [f"column {j + 2}"] and table.names[j] != f"column {j + 1}"
    )
    if (
        unnamed
        and decimal != "point"
        and all(
            re.fullmatch(r"-?\d+,\d+", f"{a},{b}")
            for a, b in zip(cells, table.cells(j + 1), strict=True)
        )
    ):
        raise ValueError(
            f"the unnamed column after {table.names[j]!r} may hold its decimals; quote numbers "
            "that have a decimal comma, or give --decimal point if they are two columns"
        )
    missing = np.fromiter(map(is_missing, cells), bool)
    if missing.all():
        raise ValueError(f"{table.names[j]!r} holds only missing values")
    _report_missing(lines[missing], notes)
    lines = lines[~missing]
    table = replace(
        table,
        rows=list(compress(table.rows, ~missing)),
        lines=list(compress(table.lines, ~missing)),
    )
    values = parse_numbers(table.cells(j), table.lines, decimal, plain, notes)
    if dates == "ignore":
        return table.names[j], values, lines
    order = row_order(table, [k for k in times if k != j], dates, notes)
    return table.names[j], values[order], lines[order]


def _transform(
    values: NDArray[np.float64], lines: NDArray[np.intp], transform: str
) -> NDArray[np.float64]:
    if transform == "none":
        return values
    if values.size < 2:
        raise ValueError(f"--transform {transform} needs at least two values")
    if transform == "log-returns":
        if values[i := int((values <= 0).argmax())] <= 0:
            raise ValueError(
                f"line {lines[i]}: log-returns need positive prices, not {values[i]:g}; "
                "give --transform diff or none"
            )
        values = np.log(values)
    with np.errstate(over="ignore"):
        steps = np.diff(values)
    if not (finite := np.isfinite(steps)).all():
        raise ValueError(f"line {lines[finite.argmin() + 1]}: the difference overflows")
    return steps
