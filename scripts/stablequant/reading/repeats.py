"""Tell rows that are given twice from the rows of a log, which may share a time."""

import numpy as np

from ..core.arguments import Array
from .cells import direction
from .dates import DAY
from .grid import Cells, Lines, distinct
from .options import keep_order
from .ranking import Ranking
from .stacked import Parting, column_that_marks, where
from .table import Table
from .times import moments

_STRETCH = 5  # So many successive times that all come twice, when no others do, are no chance.
_FEWEST_MARKED = 3  # With fewer repeated rows, any column may seem to tell them from the others.
_DAYS_IN_A_MONTH = 31
# The days in a period, with the numbers of cells that fill it.
_WHOLE_PERIODS = {365: (4, 12), 30: (_DAYS_IN_A_MONTH,), 1: (24, 48, 96)}


def twins(rank: Cells) -> tuple[Lines, Lines]:
    """Return the rows that repeat a time, in the file's order, after the rows that they repeat."""
    _, first, index = np.unique(rank, return_index=True, return_inverse=True)
    later = np.flatnonzero(first[index] != np.arange(len(rank)))
    return first[index][later], later


def refuse_repeats(
    table: Table, series: list[int], values: Array, ranking: Ranking, allowed: bool
) -> None:
    """Refuse tied times, unless they are `allowed` and nothing shows that rows are given twice."""
    times = moments(list(ranking.keys.values()))
    # A log's times are finer than days, or only counted.
    log = ranking.role in ("clock", "count", "age") if times is None else np.ptp(times % DAY) > 0
    counts, runs = np.bincount(ranking.rank), direction(ranking.rank, ties=True)
    if len(series) == _DAYS_IN_A_MONTH or (len(series) > 1 and not log):
        twice = not _continue_each_other(times, counts, len(series))
    else:
        twice = _is_stretch(counts) and not (allowed and log and runs)
    if allowed and not twice:
        return
    earlier, later = twins(ranking.rank)
    cause = (
        f"lines {table.lines[earlier[0]] + 1} and {table.lines[later[0]] + 1} have the same date, "
        + ranking.written(table, later[0])
        + f", and {len(later):,} rows in all repeat a date" * (len(later) > 1)
    )
    remedy = "keep one row for each date"
    if marked := marked_repeats(table, [*series, *ranking.keys], ranking.rank):
        raise ValueError(f"{cause}; {remedy}, or as {marked.found}, {marked.remedy}")
    if len(series) == 1 and np.array_equal(values[earlier], values[later]):
        raise ValueError(f"{cause}; the values are the same too, so {remedy}")
    # In a file that is out of order, a lone tie is more likely a slip than a log's.
    if not twice and (runs or log or len(later) > len(values) / 10):
        remedy += (
            f". If these are successive values, as in a log, give --time {ranking.column + 1} or "
            "name a finer column" + f", or {keep_order(runs)}" * bool(runs)
        )
    raise ValueError(f"{cause}; correct the date if it is wrong, or {remedy}")


def refuse_hours_of_a_month(table: Table, ranking: Ranking, width: int) -> None:
    """Where a row holds the days of a month, rows for 07:00 and 17:00 are two series."""
    times = moments(list(ranking.keys.values()))
    if times is None or not (times % DAY).any() or width != _DAYS_IN_A_MONTH:
        return
    earlier, later = twins(days := times // DAY)
    later = later[times[later] != times[earlier]]
    if len(later) and _fill_a_period(DAY * days, width):
        k = list(ranking.keys)[-1]
        hours = distinct(table.read([k])[k])[1]
        raise ValueError(
            f"line {table.lines[later[0]] + 1}: {ranking.written(table, later[0])} repeats a month "
            "at another hour, so the rows are several series; keep one hour"
            + f", as with {where(table, k, hours[0])}"
            * (len(ranking.keys) > 1)
        )


def marked_repeats(table: Table, used: list[int], rank: Lines) -> Parting | None:
    """Find a column that marks the repeated rows, as one of "raw" and "revised" does."""
    earlier, later = twins(rank)
    if len(later) < _FEWEST_MARKED:
        return None
    return column_that_marks(table, used, later, earlier)


def _is_stretch(counts: Lines) -> bool:
    """Tell whether one stretch of the times comes twice, as where two downloads overlap."""
    tied = np.flatnonzero(counts > 1)
    together = tied[-1] - tied[0] + 1 == len(tied) and counts.max() == 2
    return bool(together and _STRETCH <= len(tied) < len(counts) - 2)


def _continue_each_other(times: Array | None, counts: Lines, width: int) -> bool:
    """Tell whether every period of a grid takes several rows, since one row cannot hold it."""
    return bool((counts[1:-1] > 1).all()) and (times is None or not _fill_a_period(times, width))


def _fill_a_period(times: Array, width: int) -> bool:
    """Tell whether so many cells are the whole of a step in time, as 12 are of a year."""
    if not len(steps := np.diff(np.unique(times))):
        return False
    periods = (days for days, cells in _WHOLE_PERIODS.items() if width in cells)
    return any(abs(np.median(steps) / (days * DAY) - 1) < 0.1 for days in periods)
