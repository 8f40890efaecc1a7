"""Choose the rows and the column that hold the series."""

import re
from dataclasses import replace

import numpy as np

from .cells import fold, listing
from .grid import distinct
from .numbers import number
from .options import Options
from .table import FIRST_ROWS, Table
from .type_columns import YEARS, Roles, role_of


def select_rows(table: Table, name: str, value: str) -> Table:
    """Keep the rows that have this value in the column of this name."""
    j = table.find(name, "--where", range(len(table.names)))
    index, cells = distinct(table.read([j])[j])
    all_lines = table.lines if table.all_lines is None else table.all_lines
    for form in (str, fold, number):
        if matches := [k for k, cell in enumerate(cells) if form(cell) == form(value)]:
            return replace(table, lines=table.lines[np.isin(index, matches)], all_lines=all_lines)
    held = listing([*map(repr, cells)], 10)
    raise ValueError(f"--where {name}={value} fits no row; {table.names[j]!r} holds {held}")


def choose_column(table: Table, options: Options, found: Roles, notes: list[str]) -> int:
    """Return the column that was asked for, or else the only one that can be the series."""
    everything = range(len(table.names))
    times = [*found, *([table.find(options.time, "--time", everything)] if options.time else [])]
    numeric = [j for j in everything if table.kinds[j] == "number" and j not in times]
    if options.column is None:
        j = _only_column(table, numeric, times, notes)
    else:
        j = table.find(options.column, "--column", numeric or everything)
    _refuse_split_decimals(table, j)
    return j


def chosen_times(table: Table, columns: list[int], found: Roles, options: Options) -> Roles:
    """Return the columns that are to order the series in `columns`, of those that were found."""
    if options.rows:
        return {}
    if options.time is not None:
        k = table.find(options.time, "--time", range(len(table.names)))
        if k in columns:
            raise ValueError(f"--time {options.time} names a column of the series itself")
        return {k: found.get(k) or role_of(table, k)}
    if options.ends and (years := [k for k in columns if found.get(k) == "year"]):
        raise ValueError(
            f"--{options.way} takes in {table.names[years[0]]!r}, which holds years; leave it out, "
            "or give --rows if it is part of the series"
        )
    return {k: role for k, role in found.items() if k not in columns}


def _only_column(table: Table, numeric: list[int], times: list[int], notes: list[str]) -> int:
    texts = [j for j, kind in enumerate(table.kinds) if kind == "text" and j not in times]
    unreadable = [j for j in texts if re.match(r"[-+.]*\d", table.sample[j][0])]
    # Beside a counter, a column of unreadable numbers is the series, and is refused later.
    others = numeric[1:] or unreadable
    if numeric and len(others) == 1 and _counts_rows(table, numeric[0]):
        notes.append(f"Passed over {table.names[numeric[0]]!r}, which only counts the rows.")
        return others[0]
    for j in unreadable:
        notes.append(f"Passed over {table.names[j]!r}: {table.sample[j][0][:40]!r} is no number.")
    if len(numeric) != 1:
        grid = "--across or --down FIRST:LAST if the series runs along rows or down columns, or "
        raise ValueError(
            f"{len(numeric) or 'no'} columns are numeric; give {grid * (len(numeric) > 2)}--column "
            f"with a name or number: {table.offer(numeric or range(len(table.names)))}"
        )
    return numeric[0]


def _refuse_split_decimals(table: Table, j: int) -> None:
    named = [bool(name) for name, *_ in table.headings[j : j + 2]]
    pairs = map(",".join, zip(*table.sample[j : j + 2], strict=True))
    split = named == [True, False] and all(re.fullmatch(r"-?\d+,\d+", pair) for pair in pairs)
    if split and table.decimal != "point":
        raise ValueError(
            f"the unnamed column after {table.names[j]!r} may hold its decimals; quote numbers "
            "that have a decimal comma, or give --decimal point if they are two columns"
        )


def _counts_rows(table: Table, j: int) -> bool:
    values = table.sample_numbers(j)[:FIRST_ROWS]
    start = values[0] in (0, 1) or YEARS[0] <= values[0] < YEARS[1]
    return len(values) > 2 and start and np.array_equal(values, values[0] + np.arange(len(values)))
