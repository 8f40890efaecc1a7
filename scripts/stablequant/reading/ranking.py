"""Rank the rows in time, by those of the time columns that belong to the series."""

from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from .cells import direction, trend
from .dates import has_full_year, has_zone, is_clock, readings
from .grid import Cells, Lines
from .numbers import STORED
from .table import Table
from .times import Key, clock_changes, moments, read_key
from .type_columns import REVISION_NAME, Roles


class Ranking(NamedTuple):
    keys: dict[int, Key]  # The columns that it took to tell the rows apart.
    rank: Lines  # Each row's place in time. Tied rows have the same.
    repeated_hours: list[int]  # The lines on which clocks go back.

    @property
    def column(self) -> int:
        """The most significant of the columns."""
        return next(iter(self.keys))

    @property
    def role(self) -> str:
        return self.keys[self.column].role

    def has_century(self, table: Table) -> bool:
        """Tell whether the times are whole dates or years, with nothing left to guess."""
        if self.role == "date":
            return has_full_year(table.sample[self.column][0])
        return moments(list(self.keys.values())) is not None

    def written(self, table: Table, i: int | np.intp) -> str:
        """Return the time of row i as the file writes it, in quotation marks."""
        row = table.grid.row(table.lines[i])
        return repr(" ".join(row[k] for k in self.keys).replace(STORED, "."))


def best_ranking(
    table: Table, j: int, roles: Roles, cells: dict[int, Cells], dates: str | None
) -> Ranking:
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


def _ranking(table: Table, roles: Roles, cells: dict[int, Cells], dates: str | None) -> Ranking:
    """Rank the rows by these columns. Each further one counts only while rows are tied."""
    keys: dict[int, Key] = {}
    rank = rows = np.arange(len(table.lines))
    for k, role in roles.items():
        before = Ranking(keys, rank, [])
        keys = keys | {k: read_key(table, k, role, cells[k], dates)}
        if len(keys) == 1 and (runs := direction(keys[k].values)):
            return Ranking(keys, rows[::runs], [])
        runs, changes = clock_changes(list(keys.values()))
        if runs and not has_zone(table.sample[k][0]):
            return Ranking(keys, rows[::runs], (table.lines[changes] + 1).tolist())
        order = np.lexsort([key.values for key in reversed(keys.values())])
        later = np.any([np.diff(key.values[order]) != 0 for key in keys.values()], axis=0)
        rank = np.empty_like(rows)
        rank[order] = np.append(0, np.cumsum(later))
        if before.keys and table.is_named(k, REVISION_NAME) and not direction(rank):
            return before
        if later.all():
            break
    return Ranking(keys, rank, [])
