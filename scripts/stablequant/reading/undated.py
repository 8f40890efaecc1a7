"""Refuse rows whose dates cannot be read, after looking for a graver fault behind them."""

import re
from collections.abc import Callable
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array
from .cells import kind, trend
from .dates import UndatedError
from .grid import distinct
from .options import keep_order
from .repeats import twins
from .stacked import StackedError, column_that_marks, refuse_stacked, where
from .table import Table
from .type_columns import DATE_NAME

_MANY = 3  # So many rows without a time may be a series of their own.
_YEAR_OR_CLOCK = re.compile(r"\b(19|20)\d\d|(?<!\d)\d\d?:\d\d(?!\d)")
_ADDRESS = re.compile(  # IPv6, a network card, IPv4, and a path or a link.
    r"(?i)\S*::|\[?(\w+:){7}|([\da-f]{2}:){5}|\d{1,3}(\.\d+){3}|(.* )?(\w+:/)?/\w"
)


def refuse_undated_rows(
    error: UndatedError,
    table: Table,
    series: list[int],
    times: list[int],
    values: Array,
    direction_of: Callable[[NDArray[np.bool_]], int],
) -> NoReturn:
    """Say what is wrong, and advise --rows only if the rows that have dates are sound.

    `direction_of` makes every check on the chosen rows, and returns 0 if they need sorting.
    """
    undated, dated = np.flatnonzero(error.rows), np.flatnonzero(~error.rows)
    if len(dated) < 2:
        _refuse_column(table, series, times[0], values, str(error))
    many, empty = len(undated) >= _MANY, kind(error.cell) == "missing"
    cause = f"{error}" + f" ({len(undated):,} rows have none)" * (len(undated) > 1)
    if many and (marked := column_that_marks(table, [*series, *times], undated, dated)):
        found = f"{marked.found}, one of which has no time on line {table.lines[undated[0]] + 1}"
        raise StackedError(marked._replace(found=found), None) from error
    try:
        runs = direction_of(~error.rows)
    except StackedError:
        raise
    except ValueError as other:
        raise ValueError(f"{cause}; correct or remove it. Besides, {other}") from error
    remedy = "correct it, or remove the row if it is no part of the series, as a total is not"
    row = table.grid.row(table.lines[undated[0]])
    if many and empty and (hours := [k for k in times[1:] if row[k : k + 1] == (error.cell,)]):
        remedy = (
            f"if such rows are a series of their own, as daily means are, keep only them with "
            f"{where(table, hours[0], error.cell)}, or remove them"
        )
    if runs and (empty or kind(error.cell) == "date"):
        remedy += f". If all the rows are one series, {keep_order(runs)}"
    raise ValueError(f"{cause}; {remedy}") from error


def check_blank_hours(table: Table, series: list[int], k: int, runs: int, notes: list[str]) -> None:
    """Look for a label on the dates of column k that lack an hour, where other dates have one."""
    timed = np.array([":" in cell for cell in table.sample[k]])
    these, those = np.flatnonzero(~timed), np.flatnonzero(timed)
    if min(len(these), len(those)) < _MANY:
        return
    if marked := column_that_marks(table.excerpt(), [*series, k], these, those):
        if not runs:
            raise StackedError(marked, None)
        # Some programs leave out the hour at midnight, and the label may only say "night".
        notes.append(f"Read the rows as one series. If {marked.found}, {marked.remedy}.")


def refuse_unreadable_dates(table: Table, series: list[int], values: Array) -> None:
    """Refuse a column of text that seems to hold dates, in a table that has no others."""
    for k, cells in enumerate(table.sample):
        timely = [c for c in cells if _YEAR_OR_CLOCK.search(c) and not _ADDRESS.match(c)]
        dated = table.is_named(k, DATE_NAME) or 2 * len(timely) > sum(map(bool, cells))
        pairs = [re.findall(r"\d+", c) for c in cells if re.fullmatch(r"\d\d?[-/]\d\d?", c)]
        parts = np.array(pairs, float).T  # Days such as 12/31 do harm only if they run backwards.
        backwards = len(pairs) == len(cells) and -1 in (trend(*parts), trend(*parts[::-1]))
        if table.kinds[k] == "text" and (dated or backwards) and len(set(cells)) > 1:
            cause = f"line {table.lines[0] + 1}: cannot read {cells[0][:40]!r} as a date"
            _refuse_column(table, series, k, values, cause)


def _refuse_column(table: Table, series: list[int], k: int, values: Array, cause: str) -> NoReturn:
    """Dates that are not understood cannot be ordered, but they still show which rows are tied."""
    index, _ = distinct(table.read([k])[k])
    try:
        refuse_stacked(table, [*series, k], values, index, False, [])
    except StackedError as error:  # Which way the dates run is not known.
        raise StackedError(error.parting, 0) from error
    earlier, later = twins(index)
    if len(later):
        a, b = table.lines[[earlier[0], later[0]]] + 1
        cause += f", and lines {a} and {b} have the same, so check that no rows are given twice"
    raise ValueError(
        f"{cause}; give --time if another column tells the time, or if the rows are one series "
        f"and in order, {keep_order()}"
    )
