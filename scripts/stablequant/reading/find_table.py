"""Find the table: tell its header and data from titles, metadata, footers and other tables."""

import re
from collections.abc import Iterator
from itertools import accumulate, islice, pairwise
from typing import NamedTuple

import numpy as np

from .across import are_positions, heading_key, plain_name
from .cells import SAMPLE_ROWS, fold, is_comment, kind, listing, trend
from .decode import check_size
from .grid import Grid, Lines, Row
from .numbers import FLAGS, STORED, number
from .options import Options
from .pattern import Pattern, has_name, has_number, is_words
from .split import GAPS, SPACES

_SUMMARY = re.compile(r"(grand )?total|sum|summe|mean|average", re.IGNORECASE)
_YEARLY = ("annual", "ann", "year")  # The row below the months of a grid.
_STATUS = re.compile(f"[{FLAGS}]*|provisional|preliminary|estimated|revised", re.IGNORECASE)
_TABLE_ROWS = 10  # So many rows of numbers are a table, and not part of a preamble.
_PREAMBLE = 50  # A single row of numbers is looked for among fewer lines than this.
_HEADER_ROWS = 3  # Names come from rows that are closer than this to the header.
_PERIODS = 4  # So many years or dates in a row may be a header.


class FoundTable(NamedTuple):
    lines: Lines  # Those of the data.
    headings: list[Row]
    next_table: str  # The note on a table that follows, if there is one.


def _quote(row: Row) -> str:
    return repr(" | ".join(filter(None, row))[:50])


def find_table(grid: Grid, options: Options, separator: str | None, notes: list[str]) -> FoundTable:
    """Find the first table, or the first that has the column. A workbook has no separator."""
    column, aligned = options.column, separator in (GAPS, SPACES)
    header = _header_of_periods(grid, options)
    top, sample = _first_rows(grid, header + 1, column if header < 0 else None)
    pattern = Pattern(sample, options.missing)
    data = (i for i, row in _filled(grid, top) if pattern.is_data(row))
    start = next(data, top)
    if header < 0 and pattern.is_header(grid.row(start), column):
        start = next(data, start)
    rows = dict(_filled(grid, 0, start + 1))
    if header < 0:
        header, headings = _find_header(rows, start, pattern, column, separator)
    else:  # R writes no cell above the names of the rows.
        corner = [""] if len(rows[header]) == pattern.width - 1 and aligned else []
        headings = [(name.replace(STORED, "."),) for name in (*corner, *rows[header])]
    names = tuple(name for name, *_ in headings)
    first = _first_line(grid, header, pattern)
    lines, skipped, next_table = _body(grid, first, pattern, names, aligned, options, notes)
    notes += [next_table] if next_table else []
    check_size(cells=len(names) * len(lines))

    skipped = [i for i, _ in _filled(grid, 0, first) if i != header] + skipped
    if skipped:
        shown = [f"line {i + 1} {_quote(grid.row(i))}" for i in skipped[:5]] + skipped[5:]
        notes.append(f"Skipped titles, comments or footers: {listing(shown)}.")
    unsure = re.search(r"\b\d+\b", " ".join(names)) or (len(names) == 1 and header > min(rows))
    if header >= 0 and (unsure or len(rows[header]) < len(names)):
        notes.append(f"Took line {header + 1} {_quote(rows[header])} as the header.")
    between = range(lines[0], lines[-1] + 1)
    if empty := len(between) - len(lines) - sum(i in between for i in skipped):
        notes.append(f"Skipped {empty:,} empty line{'s' * (empty > 1)} among the data.")
    return FoundTable(lines, headings, next_table)


def stand_upright(grid: Grid, notes: list[str]) -> Grid:
    """Turn a single row of numbers, with no header above it, into a column."""
    head = [row for _, row in islice(_filled(grid), _PREAMBLE)]
    rows = [row for row in head if not is_comment(row[0])] if len(head) < _PREAMBLE else []
    longest = max(rows, key=len, default=())
    others = [row for row in rows if has_number(row) or len(row) + 1 >= len(longest)]
    if len(others) != 1 or [*map(kind, longest)].count("number") < 3:
        return grid
    notes.append("Read the single row of numbers as a column: line numbers count its cells.")
    return Grid.of([cell] for cell in longest)


def _filled(grid: Grid, start: int = 0, stop: int | None = None) -> Iterator[tuple[int, Row]]:
    return ((i, row) for i in range(len(grid))[start:stop] if any(row := grid.row(i)))


def _header_of_periods(grid: Grid, options: Options) -> int:
    """Return the line of a header such as Country,1960,1961,..., which looks like data, or -1."""
    column, widest = options.column, 0
    for (i, row), (_, below) in pairwise(islice(_filled(grid), SAMPLE_ROWS)):
        if is_comment(row[0]):
            continue
        for ends in options.ends:
            named = {*map(plain_name, ends)} <= {*map(plain_name, row)}
            if named and not are_positions(ends, len(row)) and not is_words(row):
                return i
        cornered = row[0] != "1" or len(below) > len(row)  # Or else 1, 2, 3, ... are data.
        wanted = column is None or column.strip().isdecimal() or fold(column) in map(fold, row)
        possible = cornered and wanted and len(row) > widest
        if possible and _count_periods(row) > widest and not _count_periods(below):
            return i
        widest = max(widest, len(set(row) - {""}))
    return -1


def _count_periods(row: Row) -> int:
    """Count the numbers or dates of a row, if they are all years, all dates, or 1, 2, 3, ..."""
    cells = [cell for cell in row if kind(cell) in ("number", "date")]
    if len(cells) < _PERIODS:
        return 0
    if key := heading_key(cells):
        steps = abs(np.diff(key.values))
        regular = key.role != "year" or np.median(steps) == 1 or np.ptp(steps) == 0
    else:
        regular = cells == [str(k + 1) for k in range(len(cells))]
    return len(cells) if regular else 0


def _first_rows(grid: Grid, start: int, column: str | None) -> tuple[int, list[Row]]:
    """Return a line above the first table that has the column, and its first rows of numbers."""
    top, after, row, sample = start, start, Row(), list[Row]()
    sought = column is not None and not column.strip().isdecimal()
    for i, row in _filled(grid, start):
        if sought and has_name(row, column):
            top, sample, sought = after, [], False
        if has_number(row) and not is_comment(row[0]):
            sample.append(row)
            after = i + 1
        ended = not sought and is_words(row) and _are_data(sample[-_TABLE_ROWS:])
        if ended or len(sample) >= SAMPLE_ROWS:
            break
    if not row:
        raise ValueError("the input is empty")
    if not sample:
        raise ValueError(f"found no numbers; the last line is {_quote(row)}")
    return top, sample


def _are_data(rows: list[Row]) -> bool:
    """Tell whether these are the rows of a table, as opposed to settings or prose."""
    settings = len({row[0] for row in rows if kind(row[0]) == "text"}) > _TABLE_ROWS / 2
    return len(rows) == _TABLE_ROWS and len({*map(len, rows)}) <= 2 and not settings


def _first_line(grid: Grid, header: int, pattern: Pattern) -> int:
    """Pass over the rules, units and metadata below the header, but over no row of data."""
    dated = pattern.kinds[0] == "date" or trend([*map(number, pattern.columns[0])])
    for i, row in _filled(grid, header + 1):
        stray = has_number(row) and not dated if pattern.width > 1 else re.search(r"\w", row[0])
        if not pattern.is_remark(row) or (header >= 0 and stray and not is_comment(row[0])):
            return i
    return len(grid)


def _body(
    grid: Grid,
    first: int,
    pattern: Pattern,
    names: Row,
    aligned: bool,
    options: Options,
    notes: list[str],
) -> tuple[Lines, list[int], str]:
    """Return the lines of data from `first` on, the others with text, and any next table's note."""

    def is_misfit(row: Row) -> bool:
        # Between spaces, an empty cell leaves no trace and could be in any column.
        short = aligned and len(row) < len(names) and has_number(row)
        long = not all(map(_STATUS.fullmatch, row[len(names) :]))
        return short or long or pattern.is_run_together(row)

    def is_footer(row: Row) -> bool:
        wanted = fold(row[0]) in (fold(value) for _, value in options.where)
        total = _SUMMARY.fullmatch(row[0]) or (options.way == "down" and fold(row[0]) in _YEARLY)
        return pattern.is_remark(row) or (bool(total) and not wanted)

    def is_usual(row: Row) -> bool:
        return any(row) and not pattern.is_remark(row) and not is_misfit(row)

    unusual = {i: grid.row(i) for i in grid.unusual(first, is_usual, len(names))}
    end = _end(unusual, pattern, names) or len(grid)
    kept = np.arange(end) >= first
    for i, row in unusual.items():
        if i < end and (not any(row) or is_comment(row[0]) or pattern.is_aside(row)):
            kept[i] = False
    for i in reversed(range(first, end)):
        if kept[i] and not is_footer(grid.row(i)):
            break
        kept[i] = False
    if not kept.any():
        raise ValueError("found no rows of numbers")
    lines = np.flatnonzero(kept)
    for i, row in unusual.items():
        if i >= end or not kept[i] or not is_misfit(row):
            continue
        across = options.ends and options.way == "across"
        if not (across and aligned and i == lines[-1] and len(row) < len(names)):
            # Skipping one faulty row in a sound table would lose all the rows above it.
            alone = i > lines[0] + 1 and i + 1 not in unusual
            raise ValueError(
                f"line {i + 1}: {_quote(row)} has {len(row)} cells where {len(names)} are "
                "expected; use one separator, quote cells that contain it, and mark missing values"
                + "; or if the table starts lower down, give --skip"
                * (i < first + SAMPLE_ROWS and not alone)
            )
        notes.append(f"Line {i + 1} is short. Took its cells to be those of the first columns.")
    left_out = (np.flatnonzero(~kept[first:]) + first).tolist()
    next_table = ""
    if any(has_number(row) for _, row in _filled(grid, end + 1)):
        next_table = (
            f"Read only the first table: another starts on line {end + 1} (--skip {end} reads it)."
        )
        if grid.row(end) == names and lines[-1] == end - 1:
            next_table += " If it continues the first, remove its header to read both."
    else:
        left_out += range(end, len(grid))
    return lines, [i for i in left_out if any(grid.row(i))], next_table


def _end(unusual: dict[int, Row], pattern: Pattern, names: Row) -> int | None:
    """Return the line on which the header is repeated, or another one follows an empty line."""
    gap = False
    for i, row in unusual.items():
        gap = not any(row) or (gap and i - 1 in unusual)
        heading = any(row) and pattern.is_remark(row) and not pattern.is_aside(row)
        if heading and (row == names or (gap and is_words(row) and names != ("",))):
            return i
    return None


def _find_header(
    rows: dict[int, Row], start: int, pattern: Pattern, column: str | None, separator: str | None
) -> tuple[int, list[Row]]:
    """Return the header's line, or -1, and each column's cells in it and in the rows next to it.

    `rows` are the lines that are not empty, up to the line `start` of the first row of data.
    """
    width, above = pattern.width, [i for i in rows if i < start]
    aligned = separator in (GAPS, SPACES)
    found: dict[int, Row] = {}
    for i in reversed(above):
        row = _join_date_and_time(rows[i], pattern) if aligned else rows[i]
        fits = len(row) == width or (len(row) > 1 and not aligned and not is_comment(row[0]))
        named = pattern.is_remark(row) or has_name(row, column) or pattern.is_header(row, column)
        if found and has_number(row) and (not named or i + 1 not in rows):
            break  # These numbers, and what is above them, are no part of the table.
        if named and fits:
            found[i] = tuple((cell.lstrip("# ") or cell).replace(STORED, ".") for cell in row)
    short = all(len(row) < width for row in found.values())
    if above and short and _lacks_row_names(rows[above[-1]], pattern, separator == ","):
        found = {above[-1]: ("", *rows[above[-1]])}
    elif rows and not found and rows[min(rows)] == ("", *map(str, range(width - 1))):
        found = {min(rows): rows[min(rows)]}  # An unnamed pandas frame.
    if not found:
        return -1, [("",)] * width

    def merit(i: int) -> tuple[int, ...]:
        row = found[i]
        words = {cell for cell in row[1:width] or row if re.search(r"[^\W\d]", cell)}
        units = width > 1 and any(re.search(r"[/%°]|^[(\[]", cell) for cell in row)
        return has_name(row, column), len(words), not is_comment(rows[i][0]), not units, i

    line = max(found, key=merit)
    names = found.pop(line)
    beside = [
        row
        for i, row in found.items()
        if abs(i - line) < _HEADER_ROWS and len(row) == len(names) > 1
    ]
    return line, [*zip(names, *map(_spread, reversed(beside)), strict=True)]


def _join_date_and_time(row: Row, pattern: Pattern) -> Row:
    """Join the names of a date and of the time after it, which between spaces make one cell."""
    for j, (cell, *_) in enumerate(pattern.columns):
        if len(row) == pattern.width + 1 and re.search(r" \d\d?:\d\d", cell):
            return (*row[:j], f"{row[j]} {row[j + 1]}", *row[j + 2 :])
    return row


def _spread(row: Row) -> Row:
    """Repeat names that stand for several columns and are written above the first of them."""
    return tuple(accumulate(row, lambda left, cell: cell or left)) if any(row[1:]) else row


def _lacks_row_names(row: Row, pattern: Pattern, commas: bool) -> bool:
    """Tell whether a row is a header like R's, which has no cell for the names of the rows."""
    first, *others = pattern.columns
    if len(row) != len(others) or has_number(row) or is_comment(row[0]) or not any(others[-1]):
        return False
    numbered = pattern.kinds[0] == "number"
    if len(set(first)) < len(first) or (numbered and not trend([*map(number, first)])):
        return False
    # In "date,x" over "2021-01-04,1,5", a decimal comma has made the extra cell.
    for pair in [*pairwise(others)][-1 if numbered else 0 :] if commas else ():
        if all(re.fullmatch(r"-?\d+,\d+", f"{a},{b}") for a, b in zip(*pair, strict=True)):
            return False
    if not re.search(r"date|time|^(t|n|id|index|obs|year)$", fold(row[0])):
        return True
    # A name such as "date" must then suit the second column, or else it belongs to the first.
    runs = len(set(others[0])) == 1 or trend([*map(number, others[0])], ties=True)
    return pattern.kinds[1] == "date" or (pattern.kinds[0] != "date" and bool(runs))
