"""Choose the rows and the column that hold the series."""

import re
from dataclasses import replace

import numpy as np

from .cells import fold, listing
from .grid import distinct
from .numbers import number
from .table import Table


def select_rows(table: Table, condition: str) -> Table:
    """Keep the rows that meet a condition of the form COLUMN=VALUE."""
    name, equals, value = map(str.strip, condition.partition("="))
    if not equals:
        raise ValueError(f"--where {condition} must have the form COLUMN=VALUE")
    j = table.find(name, "--where", range(len(table.names)))
    index, cells = distinct(table.read([j])[j])
    for form in (str, fold, number):
        if matches := [k for k, cell in enumerate(cells) if form(cell) == form(value)]:
            return replace(table, lines=table.lines[np.isin(index, matches)])
    held = listing([*map(repr, cells)], 10)
    raise ValueError(f"--where {condition} fits no row; {table.names[j]!r} holds {held}")


def choose_column(table: Table, column: str | None, times: list[int], notes: list[str]) -> int:
    """Return the column that was asked for, or else the only one that can be the series."""
    everything = range(len(table.names))
    numeric = [j for j in everything if table.kinds[j] == "number" and j not in times]
    if column is not None:
        return table.find(column, "--column", numeric or everything)
    texts = [j for j in everything if table.kinds[j] == "text" and j not in times]
    unreadable = [j for j in texts if re.match(r"[-+.]*\d", table.sample[j][0])]
    # Beside a counter, a column of unreadable numbers is the series, and is refused later.
    if (
        numeric
        and _counts_rows(table, numeric[0])
        and len(others := numeric[1:] or unreadable) == 1
    ):
        notes.append(f"Passed over {table.names[numeric[0]]!r}, which only counts the rows.")
        return others[0]
    for j in unreadable:
        notes.append(f"Passed over {table.names[j]!r}: {table.sample[j][0][:40]!r} is no number.")
    if len(numeric) != 1:
        raise ValueError(
            f"{len(numeric) or 'no'} columns are numeric; give --column with a name or number: "
            + table.offer(numeric or everything)
        )
    return numeric[0]


def refuse_split_decimals(table: Table, j: int) -> None:
    named = [bool(name) for name, *_ in table.headings[j : j + 2]]
    pairs = map(",".join, zip(*table.sample[j : j + 2], strict=True))
    split = named == [True, False] and all(re.fullmatch(r"-?\d+,\d+", pair) for pair in pairs)
    if split and table.decimal != "point":
        raise ValueError(
            f"the unnamed column after {table.names[j]!r} may hold its decimals; quote numbers "
            "that have a decimal comma, or give --decimal point if they are two columns"
        )


def _counts_rows(table: Table, j: int) -> bool:
    values = table.sample_numbers(j)[:200]
    start = values[0] in (0, 1) or 1600 <= values[0] < 2100
    return len(values) > 2 and start and np.array_equal(values, values[0] + np.arange(len(values)))
