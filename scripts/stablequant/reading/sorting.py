"""Refuse to sort rows where the dates are more likely to be wrong than the order."""

import re

import numpy as np

from ..core.arguments import Array
from ..core.strays import Strays, find_strays
from .cells import direction, listing, trend
from .dates import DAY, has_full_year
from .options import Options, keep_order
from .ranking import Ranking
from .repeats import marked_repeats
from .table import Table
from .times import moments
from .type_columns import DATE_NAME, REVISION_NAME

_CYCLES = ("clock", "season", "quarter", "month", "week", "day", "hour")  # These roles go round.


def strays_of(table: Table, values: Array, ranking: Ranking) -> Strays | None:
    """Return the few rows that are out of order, or None if the rows are shuffled."""
    if ranking.role == "date" and not has_full_year(table.sample[ranking.column][0]):
        return None  # The century is in doubt.
    keys = list(ranking.keys.values())
    if (seconds := moments(keys)) is not None:
        return find_strays(seconds, values, in_seconds=True)
    counts = keys[0].values if len(keys) == 1 else ranking.rank.astype(float)
    return find_strays(counts, values, in_seconds=False)


def refuse_mistyped(
    table: Table,
    series: list[int],
    values: Array,
    ranking: Ranking,
    strays: Strays,
    options: Options,
) -> None:
    """Offer the file's order only if the mistyped dates are all that is wrong with it."""
    rank, wrong, asked = ranking.rank, strays.mistyped, options.time is not None
    if not len(wrong) or (not asked and marked_repeats(table, [*series, *ranking.keys], rank)):
        return
    i, others = wrong[0], np.delete(np.arange(len(rank)), wrong)
    place = int(np.searchsorted(others, i))
    side, beside = ("after", others[place - 1]) if place else ("before", others[0])
    cause = (
        f"line {table.lines[i] + 1}: {ranking.written(table, i)} comes {side} "
        f"{ranking.written(table, beside)} in rows that are otherwise in order, "
        "so it may be mistyped"
    )
    if len(wrong) > 1:
        more = (table.lines[wrong[1:]] + 1).tolist()
        cause += f", like line{'s' * (len(more) > 1)} {listing(more)}"
    remedy, copied = "correct it, or move the row if its date is right", False
    if len(same := others[rank[others] == rank[i]]) == 1:
        remedy = f"correct it, or remove the row if it gives line {table.lines[same[0]] + 1} again"
        copied = values[same[0]] == values[i]
    by_year = options.way == "down" and ranking.role == "year"  # Such grids take no --rows.
    if direction(rank[others], ties=asked or ranking.role == "unix") and not (copied or by_year):
        remedy += f". If only the date is wrong, you may {keep_order(strays.direction)}"
    raise ValueError(f"{cause}; {remedy}")


def refuse_past_midnight(table: Table, ranking: Ranking) -> None:
    """Sorting by a time of day would put the hours after midnight first."""
    steps = np.diff(ranking.keys[ranking.column].values)
    leaps = np.flatnonzero(abs(steps) > DAY / 2)
    if (
        ranking.role == "clock"
        and len(leaps) == 1
        and abs(np.delete(steps, leaps)).max(initial=0) < DAY / 8
    ):
        runs = 1 if steps[leaps[0]] < 0 else -1
        if runs * np.delete(steps, leaps).sum() > 0:
            raise ValueError(
                f"the times pass midnight on line {table.lines[leaps[0] + 1] + 1}, and have no "
                f"date; add one, or {keep_order(runs)}"
            )


def refuse_unsafe_sort(table: Table, ranking: Ranking, j: int, asked: bool) -> None:
    """Refuse to sort the series in column j by times whose order is in doubt."""
    k, role, rank = ranking.column, ranking.role, ranking.rank
    cell, steps = table.sample[k][0], np.sign(np.diff(rank))
    if k > j and table.is_named(k, REVISION_NAME) and not asked:
        raise ValueError(
            f"{table.names[k]!r} is out of order, but may only say when a value was changed; "
            f"give --time {k + 1} to sort by it, or {keep_order()}"
        )
    # 31/12/68, 311268 and 2020.10 could each be sorted wrongly.
    if role == "date":
        safe = has_full_year(cell)
    elif asked and not table.is_named(k, DATE_NAME):
        safe = True
    else:  # Where the ages of a core are out of order, its depths are the better guide.
        safe = role != "age" and bool(re.fullmatch(r"\d{4}|(\d{5}|\d{9,})([.·]\d+)?", cell))
    if safe:
        return
    runs = 1 if steps.sum() >= 0 else -1
    back = np.flatnonzero(steps == -runs) + 1
    remedy = f"if the times are right and the rows are not, give --time {k + 1} to sort by size"
    if role == "date" or table.is_named(k, DATE_NAME):
        remedy = "write them as yyyy-mm-dd"
    elif role in _CYCLES and len(back) == 1 and runs * (rank[0] - rank[-1]) > 0:
        remedy = "they seem only to go round, as from December to January"
    # Dates that were understood show whether the rows are anywhere near an order.
    if role != "date" or len(back) == 1 or trend(rank, ties=True):
        remedy += f". If the rows are in order, {keep_order(runs if role == 'date' else 0)}"
    raise ValueError(
        f"dates like {ranking.written(table, back[0])} (line {table.lines[back[0]] + 1}) are out "
        f"of order and cannot be sorted safely; {remedy}"
    )
