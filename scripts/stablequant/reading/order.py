"""Order the rows from oldest to newest, if they are one series and their dates can be trusted."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array
from ..core.strays import FEW
from .cells import direction, listing
from .dates import DAY, UndatedError
from .grid import Cells, Lines
from .options import Options
from .ranking import Ranking, best_ranking
from .repeats import refuse_hours_of_a_month, refuse_repeats
from .sorting import refuse_mistyped, refuse_past_midnight, refuse_unsafe_sort, strays_of
from .stacked import StackedError, refuse_restarts, refuse_stacked
from .table import Table
from .times import Key
from .type_columns import YEAR_NAME, Roles, time_name
from .undated import check_blank_hours, refuse_undated_rows, refuse_unreadable_dates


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
        refuse_unreadable_dates(table, series, values)
        refuse_stacked(table, series, values, None, False, notes)
        return slice(None), {}

    def direction_of(rows: NDArray[np.bool_]) -> int:
        part, own = replace(table, lines=table.lines[rows]), {k: cells[k][rows] for k in roles}
        order, _ = row_order(part, series, values[rows], roles, own, options, [])
        return order.step if isinstance(order, slice) else 0

    try:
        ranking = best_ranking(table, series[0], roles, cells, options.dates)
    except UndatedError as error:
        refuse_undated_rows(error, table, series, list(roles), values, direction_of)
    return _checked_order(table, series, values, roles, ranking, options, notes), ranking.keys


def note_stacked(
    table: Table, series: list[int], found: Roles, options: Options, notes: list[str]
) -> None:
    """With --rows nothing is refused, but say so if the sampled rows show several series."""
    sample, roles = table.excerpt(), {k: role for k, role in found.items() if k not in series}
    values = np.nan_to_num(table.sample_numbers(series[0]))
    try:
        cells = sample.read(roles) if roles else {}
        row_order(sample, series, values, roles, cells, replace(options, rows=None), [])
    except StackedError as error:
        notes.append(
            f"Read all the rows as one series, though {error.parting.name!r} may tell several "
            "apart. If it does, choose one with --where."
        )
    except ValueError:
        pass  # Any other fault is in the dates, which the user has overruled.


def _checked_order(
    table: Table,
    series: list[int],
    values: Array,
    roles: Roles,
    ranking: Ranking,
    options: Options,
    notes: list[str],
) -> Lines | slice:
    """Make the checks, the gravest first, so that no remedy for a lesser fault can hide it."""
    k, role, rank = ranking.column, ranking.role, ranking.rank
    name, asked = repr(time_name(table, k)), options.time is not None
    ties, runs = len(rank) - 1 - int(rank.max()), direction(rank, ties=True)
    # Trades may share a Unix time or a second of the day, and the file's order is then the best.
    written_out = role in ("date", "clock", "season")
    ticks = bool(runs) and not written_out and not table.is_named(k, f"date|{YEAR_NAME}")
    in_log = asked and (role != "date" or bool((ranking.keys[k].values % DAY).any()))
    refuse_stacked(table, [*series, *roles], values, rank, ticks or in_log, notes)
    if len(series) > 1:
        refuse_hours_of_a_month(table, ranking, len(series))
    if role == "date":
        check_blank_hours(table, series, k, runs, notes)
    if not runs:
        refuse_past_midnight(table, ranking)
        refuse_restarts(table, values, ranking, len(series) == 1 and not ranking.has_century(table))
    if not runs and (asked or not ties):  # Without --time, ties are refused below.
        refuse_unsafe_sort(table, ranking, series[0], asked)
    if strays := None if runs else strays_of(table, values, ranking):
        refuse_mistyped(table, series, values, ranking, strays, options)
    if ties:
        refuse_repeats(table, series, values, ranking, ticks or asked)
        notes.append(
            f"In {ties:,} of the rows, {name} is the same as in the row before. Such rows "
            f"{'were reversed with the rest' if runs < 0 else 'keep their order'}."
        )
    if hours := ranking.repeated_hours:
        lines = f"line{'s' * (len(hours) > 1)} {listing(hours)}"
        notes.append(f"Kept both of the hours that repeat when clocks go back ({lines}).")
    if role == "age":
        notes.append(f"Took {name} as an age, so the greatest is the oldest (--rows overrides).")
    if runs < 0:
        notes.append(f"Reversed the rows: {name} runs from newest to oldest.")
    if runs:
        return slice(None, None, runs)
    notes.append(f"Sorted the rows by {name}: they were out of order.")
    if strays and not (asked and len(strays.rows) > FEW):  # A log has many late entries.
        moved = (table.lines[strays.rows] + 1).tolist()
        notes.append(
            f"Check the date on line{'s' * (len(moved) > 1)} {listing(moved)}: "
            "the other rows were in order."
        )
    return np.argsort(rank, kind="stable")
