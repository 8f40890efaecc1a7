"""Read a series that runs through a grid: across its rows, or down its columns."""

import re
from collections.abc import Sequence
from statistics import mode

import numpy as np

from .cells import direction, fold, kind, listing
from .dates import is_clock, readings
from .grid import Cells, distinct
from .options import Options, keep_order
from .stacked import told_apart
from .table import Table
from .times import Key, combined, season_key
from .type_columns import CALENDAR, MOST, YEARS, Roles, is_part_of_year, named_parts

_YEAR = re.compile(r"(?:[XYxy]|YR)?([12]\d{3})(?: \[.*\])?")  # Also X1960 and 1960 [YR1960].
_WAYS = {"across": "along one row after another", "down": "down one column after another"}
# Under headings of each kind, rows with these labels make the series run down the columns.
_WITHIN = {
    "year": {"quarter", "month", "week", "day"},
    "month": {"day"},
    "date": {"day", "hour", "time"},
}


def grid_columns(table: Table, options: Options) -> list[int]:
    """Return the columns from FIRST to LAST, which may run from right to left."""
    names, everything = [*map(plain_name, table.names)], range(len(table.names))
    ends = max(options.ends, key=lambda ends: sum(plain_name(end) in names for end in ends))
    if all(names.count(plain_name(end)) == 1 for end in ends):
        first, last = (names.index(plain_name(end)) for end in ends)
    elif are_positions(ends, len(names)):  # Under Year,1,2,...,12, both ends of 2:13 are.
        first, last = (int(end) - 1 for end in ends)
    else:
        first, last = (table.find(end, f"--{options.way}", everything) for end in ends)
    return list(range(first, last + 1) if first <= last else range(first, last - 1, -1))


def plain_name(name: str) -> str:
    return year[1] if (year := _YEAR.fullmatch(name)) else fold(name)


def are_positions(ends: tuple[str, str], width: int) -> bool:
    return all(end.strip().isdecimal() and 0 < int(end) <= width for end in ends)


def checked_way(
    table: Table, columns: list[int], found: Roles, options: Options, notes: list[str]
) -> Roles:
    """Refuse to read a grid against its labels, and return the columns that date its rows."""
    heading = _usual_period([table.names[j] for j in columns], notes)
    if len(table.lines) == 1 or len(columns) == 1:
        return found
    varying = [k for k in range(min(columns)) if len(set(table.sample[k])) > 1]
    labels = {k: found[k] for k in varying if k in found} | named_parts(table, varying, False)
    for k in varying:
        if table.kinds[k] != "number" and (period := _usual_period(table.sample[k], notes)):
            labels[k] = period
        elif heading == "month" and np.array_equal(table.sample_numbers(k), range(1, 32)):
            labels[k] = "year" if labels.get(k) == "year" else "day"
    if not labels and options.way == "across":
        labels = {k: "year" for k in varying if _are_years_with_repeats(table, k)}
        found = found | labels
    way, other = ("down", "across") if options.way == "down" else ("across", "down")
    periods = set(labels.values())
    dated = periods & {"year", "date", "stamp"} and heading not in ("year", "date")
    if periods & _WITHIN.get(heading, set()):
        shown = "down"
    elif dated or (periods and heading == "time"):
        shown = "across"
        names = [table.names[j] for j in columns]
        if way == shown and not heading and not any(re.search(r"\d", name) for name in names):
            notes.append(
                f"Took {listing([*map(repr, names)])} for successive values of one series, though "
                "they name no periods. If each is a series, choose one with --column."
            )
    else:
        shown = way
        notes.append(
            f"No labels show which way the grid runs, so assumed that all {len(table.lines):,} "
            f"rows are one series, {_WAYS[way]}. For the other way, give --{other}."
        )
    if shown != way:
        raise ValueError(
            f"the labels show that the grid runs {_WAYS[other]}; give --{other} in place of "
            f"--{way}, or choose one row with --where"
        )
    if way == "down" and "year" in periods and (options.rows or options.time):
        raise ValueError("each year of the rows is a grid of its own; leave out --rows and --time")
    return found | labels if way == "down" else found


def _are_years_with_repeats(table: Table, k: int) -> bool:
    """Unnamed years are known by rising one at a time, so a year given twice would hide them."""
    years = table.sample_numbers(k)
    steps = abs(np.diff(years))
    repeats = len(set(years)) < len(years) and np.mean(steps == 1) > MOST
    return bool(repeats and YEARS[0] <= years.min() <= years.max() < YEARS[1])


def _usual_period(labels: Sequence[str], notes: list[str]) -> str:
    """Return the period that most labels name, or "". Any other label may be that of a total."""
    usual = mode(map(_period, labels))
    if usual and (odd := [repr(label) for label in labels if _period(label) != usual]):
        notes.append(f"Unlike the other labels, {listing(odd)} is no {usual}. Leave out any total.")
    return usual


def _period(label: str) -> str:
    """Return "year", "month" for any part of a year, "time" for a time of day, "date" or ""."""
    if (year := _YEAR.fullmatch(label)) and YEARS[0] <= int(year[1]) < YEARS[1]:
        return "year"
    if kind(label) == "date" or CALENDAR.fullmatch(label):
        return "time" if is_clock(label) else "date"
    return "month" if is_part_of_year([label]) else ""


def heading_key(names: Sequence[str]) -> Key | None:
    """Return the times that the names of columns stand for, if they run one way."""
    years = [float(year[1]) for name in names if (year := _YEAR.fullmatch(name))]
    if len(years) == len(names):
        keys = [Key("year", np.array(years))]
    elif all(is_part_of_year([name]) for name in names):
        keys = [season_key(np.array([name.encode() for name in names]), np.arange(len(names)))]
    else:
        keys = [Key("clock" if is_clock(names[0]) else "date", row) for row in readings(names)]
    return next((key for key in keys if len(names) > 1 and direction(key.values)), None)


def refuse_several_rows(table: Table, columns: list[int], heading: Key | None, down: bool) -> None:
    """Under whole dates or years, each row is a series of its own, unless it may be a period."""
    others = [k for k in range(len(table.names)) if k not in columns]
    apart = [k for k in others if len(set(table.sample[k])) > 1]
    if down:
        apart = [k for k in apart if table.kinds[k] == "text" and not _period(table.sample[k][0])]
    if heading and heading.role in ("year", "date") and (apart if down else len(table.lines) > 1):
        found, remedy = f"{len(table.lines):,} rows cover the same period", "keep one"
        if_one = (
            ". If they are one series, give --down if it runs down the columns, and if need be "
            + keep_order()
        )
        if apart:
            labels = distinct(table.read([k := apart[0]])[k])[1]
            _, found, remedy = told_apart(table, k, labels)
            if len(labels) < len(table.lines):  # Seasons would come once each in one series.
                if_one = ""
        raise ValueError(f"the rows are stacked: {found}; {remedy}{if_one}")


def refuse_repeated_columns(table: Table, columns: list[int]) -> None:
    """Refuse a period that heads two columns. Months come round again, but not at once."""
    names = [plain_name(table.names[j]) for j in columns]
    if len(set(names)) <= len(names) / 2 + 1:  # Each year may stand above its quarters.
        return
    for place, (j, name) in enumerate(zip(columns, names, strict=True)):
        period = _period(table.names[j])
        earlier = {"year": 0, "date": 0, "month": max(place - 1, 0)}.get(period, place)
        if name in names[earlier:place]:
            raise ValueError(
                f"columns {columns[names.index(name, earlier)] + 1} and {j + 1} are both headed "
                f"{table.names[j]!r}; remove one of them, or correct its name"
            )


def cell_times(
    keys: list[Key], heading: Key | None, shape: tuple[int, ...], down: bool
) -> Cells | None:
    """Return the time of each cell, one row after another, given the keys of the ordered rows."""
    height, width = shape
    if width == 1:
        return combined(keys) if keys else None
    if heading and heading.role in ("year", "date") and not down:
        return combined([heading])
    if not (heading if down else keys):
        return None
    keys = [Key(role, values.repeat(width)) for role, values in keys]
    if heading:  # Running down, the heading counts for more than any label of a row but its year.
        place = sum(key.role == "year" for key in keys) if down else len(keys)
        keys.insert(place, Key(heading.role, np.tile(heading.values, height)))
    times = combined(keys)
    if times.dtype.kind == "f" and keys[0].role == "year":  # The cells share their year evenly.
        rows, columns = np.indices(shape).reshape(2, -1)
        return times + (rows / height if down else columns / width)
    return times
