"""Choose the column of values, and order the rows by the columns that tell the time."""

import re

import numpy as np
from numpy.typing import NDArray

from .cells import fold, kind
from .dates import KEEP_ORDER, TIME, has_full_year, is_date, timeline
from .numbers import parse_numbers
from .table import Table, listing

_DATE_NAME = re.compile(r"(.*[ _])?(date|datum|fecha)|datetime|timestamp")
_YEAR_NAME = re.compile(r"year|yr|jahr|année|año|anno")
_YEAR_PARTS = ("quarter", "month", "week", "day", "hour", "minute", "second")


def time_columns(table: Table) -> list[int]:
    """Return the columns that tell the time, the most significant first."""
    names = [fold(name) for name in table.names]
    numeric = [j for j, name in enumerate(table.kinds) if name == "number"]
    found = [j for j, name in enumerate(table.kinds) if name == "date"]
    if len(numeric) > 1:
        found += [j for j in numeric if _counts_time(names[j], table.cells(j))]
    found.sort(key=lambda j: _is_clock(table, j))
    if any(_YEAR_NAME.fullmatch(names[j]) for j in found):
        found += [j for part in _YEAR_PARTS for j in numeric if names[j] == part]
    return list(dict.fromkeys(found))


def choose_column(table: Table, column: str | None, times: list[int]) -> int:
    everything = range(len(table.names))
    numeric = [j for j in everything if table.kinds[j] == "number" and j not in times]
    if column is None:
        matches, problem = numeric, f"{len(numeric) or 'no'} columns are numeric"
    else:
        matches = [j for j in everything if table.names[j] == column]
        matches = matches or [j for j in everything if fold(table.names[j]) == fold(column)]
        matches = matches or [j for j in everything if str(j + 1) == column.strip()]
        problem = f"{len(matches) or 'no'} columns are named {column!r}"
        if not matches and not (column + "".join(table.names)).isascii():
            problem += " (if the names are garbled, give --encoding)"
    if len(matches) == 1:
        return matches[0]
    choices = [f"{table.names[j]!r} ({j + 1})" for j in matches or numeric or everything]
    raise ValueError(f"{problem}; give --column with a name or number: {listing(choices, 30)}")


def row_order(
    table: Table, times: list[int], dates: str | None, notes: list[str]
) -> NDArray[np.intp]:
    """Return the indices of the rows, oldest first."""
    if not times:
        for j, name in enumerate(table.names):
            cell = table.cells(j)[0]
            dated = _DATE_NAME.fullmatch(fold(name)) or re.search(r"\b(19|20)\d\d|\d:\d\d", cell)
            if table.kinds[j] == "text" and dated and len(set(table.cells(j))) > 1:
                raise ValueError(
                    f"line {table.lines[0]}: cannot read {cell[:40]!r} as a date; {KEEP_ORDER}"
                )
        return np.arange(len(table.rows))
    keys = [_key(table, times[0], dates)]
    for j in times[1:]:  # A further column counts only while rows are tied.
        if np.unique(keys, axis=1).shape[1] < len(table.rows):
            keys.append(_key(table, j, dates))
    order = np.lexsort(keys[::-1])
    tied = (np.diff(np.array(keys)[:, order]) == 0).all(axis=0)
    if tied.any():
        a, b = order[tied.argmax() :][:2]
        raise ValueError(
            f"lines {table.lines[a]} and {table.lines[b]} have the same date, "
            f"{table.rows[a][times[0]]!r}; remove one, or {KEEP_ORDER}"
        )
    if (backwards := np.diff(order) < 0).any():
        name, cell = repr(table.names[times[0]]), table.rows[0][times[0]]
        if not backwards.all() and not has_full_year(cell):
            raise ValueError(
                f"dates like {cell!r} (line {table.lines[0]}) are out of order and cannot be "
                f"sorted safely; write them as yyyy-mm-dd, or {KEEP_ORDER}"
            )
        notes.append(
            f"Reversed the rows: {name} runs from newest to oldest."
            if backwards.all()
            else f"Sorted the rows by {name}: they were out of order."
        )
    return order


def _key(table: Table, j: int, dates: str | None) -> NDArray[np.float64]:
    cells = table.cells(j)
    if table.kinds[j] == "date" or all(re.fullmatch(r"\d{8}|\d\d?\.\d{4}", c) for c in cells):
        return timeline(cells, table.lines, dates)
    try:
        return parse_numbers(cells, table.lines, None, True, [])
    except ValueError as error:
        raise ValueError(f"in the dates, {error}; {KEEP_ORDER}") from error


def _is_clock(table: Table, j: int) -> bool:
    return any(TIME.match(cell) for row in table.rows[:9] for cell in row[j : j + 1])


def _counts_time(name: str, cells: list[str]) -> bool:
    """Tell whether numbers are years, yyyymmdd, yyyymm, serial days or the like."""
    if _DATE_NAME.fullmatch(name) or _YEAR_NAME.fullmatch(name):
        return True
    head = [cell for cell in cells[:300] if kind(cell) == "number"]
    if len(head) < 3 or not all(re.fullmatch(r"\d+(\.\d+)?", cell) for cell in head):
        return False
    if all(re.fullmatch(r"(1[89]|20)\d{6}", cell) and is_date(cell) for cell in head):
        return True
    steps = np.diff([float(cell) for cell in head])
    if not ((steps > 0).all() or (steps < 0).all()):
        return False
    years = (abs(steps) == 1).all() and all(re.fullmatch(r"(1[6-9]|20)\d\d", c) for c in head)
    months = all(re.fullmatch(r"(1[89]|20)\d\d(0[1-9]|1[0-2])", cell) for cell in head)
    return bool(years) or months or name in ("time", "t", "period", *_YEAR_PARTS)
