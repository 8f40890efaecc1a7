"""Refuse several series that are stacked in one table, and name the column that parts them."""

import shlex
from typing import NamedTuple

import numpy as np

from ..core.arguments import Array
from .cells import direction, listing
from .grid import Lines, distinct
from .options import keep_order
from .ranking import Ranking
from .table import Table
from .type_columns import IDENTIFIER

_FEW_TIES = 0.05  # A smaller share of repeated dates is a slip, and not a second series.
_MOST_LABEL_COLUMNS = 20  # Each is read in full, so this bounds the time.
_FEW_LABELS = 20  # A column with more different values is taken for labels only on other grounds.
_LEFT_TIED = 0.1  # Labels account for ties wholly if they leave at most this share of them,
_LABELS_A_DATE = 1.5  # and in good part if a date has more labels than this on average.
_LEAP = 10  # A step between series is so many times the usual step within one.
_MANY_CHANGES = 10  # The leaps at an unnamed label count only if it changes so often.
_LONG_BLOCK = 10  # The least average length of unlabelled series, in rows.
_INTERLEAVED = 0.25  # Blocks overlap if this share of steps in time passes from one to another.


class Parting(NamedTuple):
    """A column that tells series apart, and the two halves of a message about it."""

    name: str
    found: str
    remedy: str


class StackedError(ValueError):
    """A column tells several series apart. Unless `runs` is None, they may yet be one."""

    def __init__(self, parting: Parting, runs: int | None) -> None:
        if_one = "" if runs is None else f", or if they are one series, {keep_order(runs)}"
        super().__init__(f"the rows are stacked: {parting.found}; {parting.remedy}{if_one}")
        self.parting = parting


def refuse_stacked(
    table: Table, used: list[int], values: Array, rank: Lines | None, ticks: bool, notes: list[str]
) -> None:
    """Raise ValueError if a column that is not `used` tells several series apart.

    `rank` orders the rows in time, if they have one. With `ticks`, one series may have ties.
    """
    in_order = rank is None or bool(direction(rank))
    colliding = rank is not None and _collide(rank)
    likely = _label_columns(table, used, in_order)
    regular = rank is not None and colliding and _are_tied_alike(rank)
    unlikely = [k for k in _columns_of_few_values(table, used) if k not in likely and regular]
    partings = []
    for k in likely + unlikely:
        index, labels = distinct(table.read([k])[k])
        if not 1 < len(labels) <= len(index) / 2:
            continue
        named = table.is_named(k, IDENTIFIER)
        if "" in labels or k in unlikely:  # These are more often flags or measurements.
            stacked = rank is not None and regular and _are_balanced(index, rank)
        elif rank is not None and colliding:
            stacked = _resolve_ties(index, rank, named, ticks)
        else:
            stacked = _alternate_or_leap(index, values, rank, named, table.kinds[k] == "text")
        if stacked:
            partings.append(told_apart(table, k, labels))
        elif named and "" not in labels:
            _, found, remedy = told_apart(table, k, labels)
            notes.append(f"Read the rows as one series. If {found}, {remedy}.")
    if partings:
        first, *others = partings
        if others:  # The first may only name the halves of a day, and the next the stations.
            names = listing([repr(other.name) for other in others])
            first = first._replace(found=f"{first.found}, and so may {names}")
        raise StackedError(first, 0 if rank is None else direction(rank, ties=True))


def column_that_marks(table: Table, used: list[int], these: Lines, those: Lines) -> Parting | None:
    """Find a column with one label for `these` rows and others for `those`."""
    for k in _columns_of_few_values(table, used):
        index, labels = distinct(table.read([k])[k])
        label = np.bincount(index[these]).argmax()
        marked, others = np.sum(index[these] == label), np.sum(index[those] == label)
        if marked > len(these) / 2 and others <= _LEFT_TIED * marked and len(labels) > 1:
            return told_apart(table, k, labels)
    return None


def told_apart(table: Table, k: int, labels: list[str]) -> Parting:
    """Say which series column k tells apart, and how to choose one."""
    shown = listing([label or "an empty cell" for label in labels])
    found = f"{table.names[k]!r} tells apart {len(labels):,} series ({shown})"
    return Parting(table.names[k], found, f"choose one with {where(table, k, labels[0])}")


def where(table: Table, k: int, label: str) -> str:
    """Return the option that keeps the rows with this label, as it is typed in a shell."""
    name = table.names[k]
    usable = any(table.headings[k]) and table.names.count(name) == 1 and "=" not in name
    return f"--where {shlex.quote(f'{name if usable else k + 1}={label}')}"


def refuse_restarts(table: Table, values: Array, ranking: Ranking, may_go_round: bool) -> None:
    """Refuse long blocks of rows that cover the same period, though no column names them."""
    rank = ranking.rank
    steps = np.sign(np.diff(rank))
    runs = 1 if steps.sum() > 0 else -1
    blocks = np.append(0, np.cumsum(steps == -runs))
    in_time = blocks[np.argsort(rank, kind="stable")]
    overlap = np.count_nonzero(np.diff(in_time)) > _INTERLEAVED * len(rank)
    few = blocks[-1] < len(rank) / _LONG_BLOCK
    # Months or quarters that were sorted as text also come in blocks, but in four or more.
    if few and overlap and (_collide(rank) or blocks[-1] < 3 or _leap(blocks, values, rank)):
        i = np.argmax(blocks > 0)
        raise ValueError(
            f"the dates start again on line {table.lines[i] + 1} ({ranking.written(table, i)}), "
            "as if several series were stacked or rows were given twice; keep one of each, with "
            "--where if a column names them"
            + f". If the times only go round, as hours do, {keep_order(runs)}"
            * may_go_round
        )


def _collide(rank: Lines) -> bool:
    return int(rank.max()) + 1 < (1 - _FEW_TIES) * len(rank)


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


def _columns_of_few_values(table: Table, used: list[int]) -> list[int]:
    """Return those that may hold labels, even depths or a flag that is often empty."""
    few = [k for k, cells in enumerate(table.sample) if len(set(cells)) <= _FEW_LABELS]
    found = sorted((k for k in few if k not in used), key=lambda k: table.kinds[k] != "text")
    return found[:_MOST_LABEL_COLUMNS]


def _are_tied_alike(rank: Lines) -> bool:
    """Tell whether most times have the same number of rows, and more than one, unlike a log's."""
    times_with = np.bincount(np.bincount(rank))
    return bool(times_with[2:].max(initial=0) > times_with.sum() / 2)


def _are_balanced(labels: Lines, rank: Lines) -> bool:
    """Tell whether nearly every time has every label, and has it once."""
    kinds, times = labels.max() + 1, rank.max() + 1
    pairs = len(np.unique(rank * kinds + labels))
    return bool(pairs >= (1 - _LEFT_TIED) * max(kinds * times, len(rank)))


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
