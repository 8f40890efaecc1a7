"""Order the rows from oldest to newest."""

import re
from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..core.arguments import Array
from .cells import direction, listing, trend
from .dates import DAY, KEEP_ORDER, has_full_year, has_zone, is_clock, readings
from .grid import Cells, Lines
from .options import Options
from .stacked import refuse_stacked
from .table import Table
from .times import Key, clock_changes, read_key
from .type_columns import DATE_NAME, REVISION_NAME, YEAR_NAME, Roles, time_name

_OVERRULE = f"give --time if another column tells the time, or {KEEP_ORDER}"
_YEAR_OR_CLOCK = re.compile(r"\b(19|20)\d\d|(?<!\d)\d\d?:\d\d(?!\d)")
_ADDRESS = re.compile(  # IPv6, a network card, IPv4, and a path or a link.
    r"(?i)\S*::|\[?(\w+:){7}|([\da-f]{2}:){5}|\d{1,3}(\.\d+){3}|(.* )?(\w+:/)?/\w"
)


class _Ranking(NamedTuple):
    keys: dict[int, Key]  # The columns that it took to tell the rows apart.
    rank: Lines  # Each row's place in time. Tied rows have the same.
    repeated_hours: list[int]  # The lines on which clocks go back.


def row_order(
    table: Table,
    series: list[int],
    values: Array,
    roles: Roles,
    cells: dict[int, Cells],
    options: Options,
    notes: list[str],
) -> tuple[Lines | slice, dict[int, Key]]:
    """Return the order of the rows, and the keys that gave it, in the file's order.

    `series` are the columns that `values` come from, and `cells` are those of the time columns.
    """
    if options.rows:
        return slice(None, None, 1 if options.rows == "oldest-first" else -1), {}
    if not roles:
        _refuse_unreadable_dates(table)
        refuse_stacked(table, series, values, None, False, notes)
        return slice(None), {}
    keys, rank, repeated_hours = _best_ranking(table, series[0], roles, cells, options.dates)
    k = next(iter(keys))
    name, role = repr(time_name(table, k)), keys[k].role
    ties, runs = len(rank) - 1 - int(rank.max()), direction(rank, ties=True)
    # Trades may share a Unix time or a second of the day, and the file's order is then the best.
    written_out = role in ("date", "clock", "season")
    ticks = bool(runs) and not written_out and not table.is_named(k, f"date|{YEAR_NAME}")
    asked = options.time is not None
    in_log = asked and (role != "date" or bool((keys[k].values % DAY).any()))
    refuse_stacked(table, [*series, *roles], values, rank, ticks or in_log, notes)
    if ties and not (ticks or asked):
        a, b = table.lines[rank == np.argmax(np.bincount(rank) > 1)][:2]
        raise ValueError(
            f"lines {a + 1} and {b + 1} have the same date, {table.grid.row(a)[k]!r}; give --time "
            f"with this column or a finer one to keep tied rows in their order, or {KEEP_ORDER}"
        )
    if ties:
        notes.append(
            f"In {ties:,} of the rows, {name} is the same as in the row before. Such rows "
            f"{'were reversed with the rest' if runs < 0 else 'keep their order'}."
        )
    if repeated_hours:
        lines = f"line{'s' * (len(repeated_hours) > 1)} {listing(repeated_hours)}"
        notes.append(f"Kept both of the hours that repeat when clocks go back ({lines}).")
    if role == "age":
        notes.append(f"Took {name} as an age, so the greatest is the oldest (--rows overrides).")
    if runs < 0:
        notes.append(f"Reversed the rows: {name} runs from newest to oldest.")
    if runs:
        return slice(None, None, runs), keys
    _refuse_unsafe_sort(table, k, role, series[0], asked)
    notes.append(f"Sorted the rows by {name}: they were out of order.")
    return np.argsort(rank, kind="stable"), keys


def _best_ranking(
    table: Table, j: int, roles: Roles, cells: dict[int, Cells], dates: str | None
) -> _Ranking:
    """Rank the rows by the times of column j.

    Dates to the right of it may say when each value was entered. So they do not reorder rows that
    dates to the left of it find in order, unless both have one name, as with series side by side.
    """
    own = _own_times(table, list(roles), j)
    left = {k: role for k, role in roles.items() if k < j}
    first = next(iter(left), None)
    by_own = partial(_ranking, table, {k: roles[k] for k in own}, cells, dates)
    if first is None or own[0] < j or _share_name(table, own[0], first):
        return by_own()
    side_by_side = len(own) < len(roles)
    if side_by_side and direction((ranking := by_own()).rank):
        return ranking
    with suppress(ValueError):
        ranking = _ranking(table, left, cells, dates)
        if ranking.keys[first].role in ("year", "date", "compact", "unix") and direction(
            ranking.rank
        ):
            return ranking
    return by_own()


def _own_times(table: Table, times: list[int], j: int) -> list[int]:
    """Return the time columns next to column j if series stand side by side, and else all."""
    proper = [k for k in times if not table.is_named(k, REVISION_NAME)] or times
    varying = [k for k, cells in enumerate(table.sample) if len(set(cells)) > 1]
    used = sorted({*proper, j, *(k for k in varying if table.kinds[k] == "number")})
    runs = [list(run) for _, run in groupby(used, lambda k: k in proper)]
    place = next(i for i, run in enumerate(runs) if j in run)
    side = place - 1 if used[0] in proper else place + 1
    own = [k for k in proper if side < len(runs) and k in runs[side]]
    if not own or proper[0] in own or is_clock(table.sample[own[0]][0]):
        return times
    cells = table.sample[own[0]]
    complete = all(cells) and any(map(trend, readings(cells)))
    return own if complete or _share_name(table, own[0], proper[0]) else times


def _share_name(table: Table, k: int, other: int) -> bool:
    return table.headings[k][0] == table.headings[other][0] != ""


def _ranking(table: Table, roles: Roles, cells: dict[int, Cells], dates: str | None) -> _Ranking:
    """Rank the rows by these columns. Each further one counts only while rows are tied."""
    keys: dict[int, Key] = {}
    rank = rows = np.arange(len(table.lines))
    for k, role in roles.items():
        before = _Ranking(keys, rank, [])
        keys = keys | {k: read_key(table, k, role, cells[k], dates)}
        if len(keys) == 1 and (runs := direction(keys[k].values)):
            return _Ranking(keys, rows[::runs], [])
        runs, changes = clock_changes(list(keys.values()))
        if runs and not has_zone(table.sample[k][0]):
            return _Ranking(keys, rows[::runs], (table.lines[changes] + 1).tolist())
        order = np.lexsort([key.values for key in reversed(keys.values())])
        later = np.any([np.diff(key.values[order]) != 0 for key in keys.values()], axis=0)
        rank = np.empty_like(rows)
        rank[order] = np.append(0, np.cumsum(later))
        if before.keys and table.is_named(k, REVISION_NAME) and not direction(rank):
            return before
        if later.all():
            break
    return _Ranking(keys, rank, [])


def _refuse_unsafe_sort(table: Table, k: int, role: str, j: int, asked: bool) -> None:
    cell, line = table.sample[k][0], table.lines[0] + 1
    if k > j and table.is_named(k, REVISION_NAME) and not asked:
        raise ValueError(
            f"{table.names[k]!r} is out of order, but may only say when a value was changed; "
            f"give --time {k + 1} to sort by it, or {KEEP_ORDER}"
        )
    # 31/12/68, 311268 and 2020.10 could each be sorted wrongly.
    if role == "date":
        safe = has_full_year(cell)
    elif asked and not table.is_named(k, DATE_NAME):
        safe = True
    else:  # Where the ages of a core are out of order, its depths are the better guide.
        safe = role != "age" and bool(re.fullmatch(r"\d{4}|(\d{5}|\d{9,})([.·]\d+)?", cell))
    if not safe:
        remedy = f"give --time {k + 1} to sort by size"
        if role == "date" or table.is_named(k, DATE_NAME):
            remedy = "write them as yyyy-mm-dd"
        raise ValueError(
            f"dates like {cell!r} (line {line}) are out of order and cannot be sorted safely; "
            f"{remedy}, or {KEEP_ORDER}"
        )


def _refuse_unreadable_dates(table: Table) -> None:
    for k, cells in enumerate(table.sample):
        timely = [c for c in cells if _YEAR_OR_CLOCK.search(c) and not _ADDRESS.match(c)]
        dated = table.is_named(k, DATE_NAME) or 2 * len(timely) > sum(map(bool, cells))
        pairs = [re.findall(r"\d+", c) for c in cells if re.fullmatch(r"\d\d?[-/]\d\d?", c)]
        parts = np.array(pairs, float).T  # Days such as 12/31 do harm only if they run backwards.
        backwards = len(pairs) == len(cells) and -1 in (trend(*parts), trend(*parts[::-1]))
        if table.kinds[k] == "text" and (dated or backwards) and len(set(cells)) > 1:
            raise ValueError(
                f"line {table.lines[0] + 1}: cannot read {cells[0][:40]!r} as a date; {_OVERRULE}"
            )
