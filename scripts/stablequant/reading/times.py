"""Read the columns that tell the time, and combine them into dates."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..core.arguments import Array
from .dates import DAY, HOUR, PIVOT_YEAR, UndatedError, count_dates, is_clock, timeline
from .grid import Cells, distinct
from .numbers import marks, number, parse_numbers
from .table import Table
from .type_columns import (
    CALENDAR,
    DATE_NAME,
    MOST,
    is_age,
    is_part_of_year,
    unix_unit,
    unwrap_years,
)

_SOME_YEAR = 2000  # Words such as Jan and Q1 are read as dates in this year, which has a leap day.
_CLOCK_PARTS = {"clock": 1, "hour": HOUR, "minute": 60, "second": 1}  # In seconds.
_LONGEST_DAY = 25  # In hours. A greater "hour" is written as hhmm or hhmmss.
# Clocks go back in the autumn of either hemisphere, in the night from Saturday to Sunday.
_AUTUMNS, _NIGHT = (2, 3, 4, 9, 10, 11), (-2 * HOUR, 4 * HOUR)


class Key(NamedTuple):
    """Numbers that rise with time, and their role: one of those in `time_columns`, or these.

    A "date" is in seconds since 1970, a "clock" in seconds since midnight, a "season" is a date in
    _SOME_YEAR, and an "age" has had its sign changed. A "compact" date, such as 2021010409, and a
    "unix" time are as written.
    """

    role: str
    values: Array


def read_key(table: Table, k: int, role: str, cells: Cells, dates: str | None) -> Key:
    if is_part_of_year(table.sample[k]):
        return season_key(cells, table.lines)
    if role not in _CLOCK_PARTS and _is_written_out(table, k):
        role = "clock" if is_clock(table.sample[k][0]) else "date"
        return Key(role, timeline(cells, table.lines, dates))
    values = _numbers(table, k, cells)
    if is_age(table, k):
        return Key("age", -values)
    if role == "stamp":
        compact = np.mean([bool(CALENDAR.fullmatch(cell)) for cell in table.sample[k]]) > MOST
        role = "compact" if compact else "unix" if unix_unit(values) else "count"
    return Key(role, unwrap_years(values) if role == "year" else values)


def season_key(cells: Cells, lines: Cells) -> Key:
    return Key("season", timeline(np.strings.add(b"%d " % _SOME_YEAR, cells), lines, None))


def _is_written_out(table: Table, k: int) -> bool:
    """Tell whether times are text, yyyymmdd, yyyymm or mm.yyyy, as opposed to a count."""
    cells = table.sample[k]
    if table.kinds[k] != "number":
        return True
    shaped = [cell for cell in cells if re.fullmatch(r"\d{8}|\d\d?\.\d{4}|(1[6-9]|20)\d{4}", cell)]
    if table.is_named(k, DATE_NAME) and all(len(cell) == 8 for cell in cells):
        return shaped == cells
    return count_dates(shaped) > MOST * len(cells) and not is_age(table, k)


def _numbers(table: Table, k: int, cells: Cells) -> Array:
    with suppress(ValueError, OverflowError):
        return cells.astype(np.int64).astype(float)
    fits = all(table.decimal in marks(cell) for cell in table.sample[k])
    try:
        values = parse_numbers(cells, table.lines, table.decimal if fits else None, True)[0]
    except ValueError as error:
        _refuse_other_than_numbers(table, k, cells)
        raise ValueError(f"in {table.names[k]!r}, {error}") from error
    if np.isnan(values).any():
        _refuse_other_than_numbers(table, k, cells)
    return values


def _refuse_other_than_numbers(table: Table, k: int, cells: Cells) -> None:
    index, texts = distinct(cells)
    if (undated := ~np.isfinite([*map(number, texts)])[index]).any():
        line, cell = table.lines[undated.argmax()] + 1, texts[index[undated.argmax()]]
        cause = f"line {line} has no date: in {table.names[k]!r}, {cell[:40]!r} is not a number"
        raise UndatedError(cause, undated, cell)


def combined(keys: list[Key]) -> Cells:
    """Return the times as datetime64 if the keys make dates, and else the first key as floats."""
    if (seconds := _seconds(keys)) is not None:
        return (1e6 * seconds).round().astype("M8[us]")
    role, values = keys[0]
    if role == "season":
        return _months(values) % 12 + 1.0
    return -values if role == "age" else values / HOUR if role == "clock" else values


def moments(keys: list[Key]) -> Array | None:
    """Return the seconds since 1970, or None if there is no year. A year alone is its start."""
    role, values = keys[0]
    if role == "year" and len(keys) == 1 and np.array_equal(values, values.round().clip(0, 9999)):
        return _month_start(12 * (values - 1970))
    return _seconds(keys)


def _months(seconds: Array) -> Cells:
    """Return the whole months since 1970."""
    return seconds.astype("M8[s]").astype("M8[M]").astype(int)


def _month_start(months: Array) -> Array:
    return months.astype("M8[M]").astype("M8[s]").astype(float)


def _seconds(keys: list[Key]) -> Array | None:
    """Return the seconds since 1970, or None if the keys do not make dates."""
    (role, first), parts = keys[0], dict(reversed(keys))
    if role == "compact":
        digits = first * 10.0 ** (13 - np.floor(np.log10(first.clip(1))))  # As yyyymmddhhmmss.
        units = {"month": 1e8, "day": 1e6, "hour": 1e4, "minute": 1e2, "second": 1}
        parts = {part: digits // unit % 100 for part, unit in units.items()}
        role, first = "year", digits // 1e10
    if role == "date":
        seconds = first
    elif role == "unix" and (unit := unix_unit(first)):
        seconds = first / unit
    elif role == "year" and parts.keys() & {"season", "quarter", "month", "week", "day"}:
        if not np.array_equal(first, first.round().clip(-99, 9999)):
            return None
        seconds = _start_of_day(first, parts)
    else:
        return None
    if "hour" in parts and (most := parts["hour"].max()) > _LONGEST_DAY:
        hhmmss = parts.pop("hour") * (100 if most <= 100 * _LONGEST_DAY else 1)
        parts["clock"] = hhmmss // 1e4 * HOUR + hhmmss // 100 % 100 * 60 + hhmmss % 100
    return seconds + sum(parts[part] * unit for part, unit in _CLOCK_PARTS.items() if part in parts)


def _start_of_day(years: Array, parts: dict[str, Array]) -> Array:
    if years.max() < 200:  # Years of two digits, which may have been unwrapped.
        years = years + (2000 if years.max() < PIVOT_YEAR % 100 else 1900)
    months, seconds = 12 * (years - 1970), np.zeros(len(years))
    if "season" in parts:
        months = months + _months(parts["season"]) - 12 * (_SOME_YEAR - 1970)
        seconds = parts["season"] - _month_start(_months(parts["season"]))
    elif "month" in parts:
        months = months + parts["month"] - 1
    elif "week" in parts:
        seconds = 7 * DAY * (parts["week"] - 1)
    elif "quarter" in parts and "day" not in parts:
        months = months + 3 * (parts["quarter"] - 1)
    return _month_start(months) + seconds + DAY * (parts.get("day", 1) - 1)


def clock_changes(keys: list[Key]) -> tuple[int, Cells]:
    """Return the direction of rows that are in order but for clocks going back, and where they do.

    The direction is 1 for oldest first, -1 for newest first, and 0 if there is more amiss.
    """
    seconds, nowhere = _seconds(keys), np.array([], int)
    if seconds is None or len(seconds) < 3 or keys[0].role == "unix":
        return 0, nowhere
    direction = 1 if np.median(np.diff(seconds)) > 0 else -1
    steps = direction * np.diff(seconds)
    back, usual = np.flatnonzero(steps <= 0), np.median(steps)
    # The true step is an hour longer than it looks. Irregular rows may be half an hour apart.
    true_steps = steps[back] + HOUR
    hourly = 0 < usual <= HOUR and (true_steps > 0) & (true_steps <= max(usual, HOUR / 2))
    since_sunday = (seconds[back] + 5 * DAY) % (7 * DAY) - DAY  # 1 January 1970 was a Thursday.
    at_night = (_NIGHT[0] <= since_sunday) & (since_sunday <= _NIGHT[1])
    in_autumn = np.isin(_months(seconds[back]) % 12 + 1, _AUTUMNS)
    once_a_night = (abs(np.diff(seconds[back])) > DAY).all()
    explained = back.size and once_a_night and (hourly & at_night & in_autumn).all()
    return (direction, back + 1) if explained else (0, nowhere)
