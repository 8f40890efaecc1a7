"""Refuse several series that are stacked in one table, and name the column that parts them."""

import shlex

import numpy as np

from ..core.arguments import Array
from .cells import direction, listing
from .dates import KEEP_ORDER
from .grid import Lines, distinct
from .table import Table
from .type_columns import IDENTIFIER

_FEW_TIES = 0.05  # A smaller share of repeated dates is a slip, and not a second series.
_MOST_LABEL_COLUMNS = 20  # Each is read in full, so this bounds the time.
_LEFT_TIED = 0.1  # Labels account for ties wholly if they leave at most this share of them,
_LABELS_A_DATE = 1.5  # and in good part if a date has more labels than this on average.
_LEAP = 10  # A step between series is so many times the usual step within one.
_MANY_CHANGES = 10  # The leaps at an unnamed label count only if it changes so often.
_LONG_BLOCK = 10  # The least average length of unlabelled series, in rows.
_INTERLEAVED = 0.25  # Blocks overlap if this share of steps in time passes from one to another.


def refuse_stacked(
    table: Table, used: list[int], values: Array, rank: Lines | None, ticks: bool, notes: list[str]
) -> None:
    """Raise ValueError if a column that is not `used` tells several series apart.

    `rank` orders the rows in time, if they have one. With `ticks`, one series may have ties.
    """
    in_order = rank is None or bool(direction(rank))
    colliding = rank is not None and int(rank.max()) + 1 < (1 - _FEW_TIES) * len(rank)
    for k in _label_columns(table, used, in_order):
        index, labels = distinct(table.read([k])[k])
        if not 1 < len(labels) <= len(index) / 2 or "" in labels:
            continue
        named = table.is_named(k, IDENTIFIER)
        if rank is not None and colliding:
            stacked = _resolve_ties(index, rank, named, ticks)
        else:
            stacked = _alternate_or_leap(index, values, rank, named, table.kinds[k] == "text")
        found, remedy = told_apart(table, k, labels)
        if stacked:
            raise ValueError(
                f"the rows are stacked: {found}; {remedy}, or if they are one series, {KEEP_ORDER}"
            )
        if named:
            notes.append(f"Read the rows as one series. If {found}, {remedy}.")
    if rank is not None and not in_order:
        _refuse_restarts(table.lines, values, rank, colliding)


def told_apart(table: Table, k: int, labels: list[str]) -> tuple[str, str]:
    """Say which series column k tells apart, and how to choose one."""
    name = table.names[k] if any(table.headings[k]) else k + 1
    found = f"{table.names[k]!r} tells apart {len(labels):,} series ({listing(labels)})"
    return found, f"choose one with --where {shlex.quote(f'{name}={labels[0]}')}"


def _refuse_restarts(lines: Lines, values: Array, rank: Lines, colliding: bool) -> None:
    """Refuse long blocks of rows that cover the same period, though no column names them."""
    steps = np.sign(np.diff(rank))
    blocks = np.append(0, np.cumsum(steps == (-1 if steps.sum() > 0 else 1)))
    in_time = blocks[np.argsort(rank, kind="stable")]
    overlap = np.count_nonzero(np.diff(in_time)) > _INTERLEAVED * len(rank)
    few = blocks[-1] < len(rank) / _LONG_BLOCK
    # Months or quarters that were sorted as text also come in blocks, but in four or more.
    if few and overlap and (colliding or blocks[-1] < 3 or _leap(blocks, values, rank)):
        raise ValueError(
            f"the dates start again on line {lines[np.argmax(blocks > 0)] + 1}, as if several "
            f"series were stacked; keep one, with --where if a column names them, or {KEEP_ORDER}"
        )


def _label_columns(table: Table, used: list[int], in_order: bool) -> list[int]:
    """Return the likeliest first. Whole numbers count only if something is wrong with the dates."""
    found = []
    for k, cells in enumerate(table.sample):
        named, text = table.is_named(k, IDENTIFIER), table.kinds[k] == "text"
        repeated = (named or text) and 1 < len(set(cells)) <= len(cells) / 2
        possible = named or text or all(map(str.isdecimal, cells))
        if k not in used and (repeated if in_order else possible):
            found.append((not named, not text, k))
    return [k for *_, k in sorted(found)[:_MOST_LABEL_COLUMNS]]


def _resolve_ties(labels: Lines, rank: Lines, named: bool, ticks: bool) -> bool:
    """Tell whether the labels account for the rows that share a time, or for a good part."""
    kinds, times = labels.max() + 1, rank.max() + 1
    pairs = len(np.unique(rank * kinds + labels))
    if not named and kinds > 2 * np.bincount(rank).max():
        return False  # A column of counts tells any rows apart.
    wholly = len(rank) - pairs <= _LEFT_TIED * (len(rank) - times)
    return bool(wholly or (pairs > _LABELS_A_DATE * times and (named or not ticks)))


def _alternate_or_leap(
    labels: Lines, values: Array, rank: Lines | None, named: bool, text: bool
) -> bool:
    """Tell whether labelled rows overlap in time, or the values leap where the label changes.

    Weekdays and flags alternate too, so overlap counts only for blocks of rows or an identifier.
    """
    kinds = labels.max() + 1
    blocks = np.count_nonzero(np.diff(labels)) < kinds <= len(labels) / 3
    changes = np.count_nonzero(np.diff(labels if rank is None else labels[np.argsort(rank)]))
    if rank is not None and changes >= 2 * kinds and (named or blocks):
        return True
    return bool(named or (text and changes >= _MANY_CHANGES)) and _leap(labels, values, rank)


def _leap(labels: Lines, values: Array, rank: Lines | None) -> bool:
    """Tell whether the steps from label to label are far longer than those within a label."""
    order = slice(None) if rank is None else np.argsort(rank, kind="stable")
    labels, values = labels[order], values[order] / 4  # So that no step or median overflows.
    within = np.median(abs(np.diff(values[np.argsort(labels, kind="stable")])))
    return bool(0 < within < np.median(abs(np.diff(values))[np.diff(labels) != 0]) / _LEAP)
