"""Find the table among titles, metadata, comments, empty rows, footers and further tables."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from .cells import is_comment, kind, listing, trend
from .grid import Grid, Lines, Row
from .header import find_header, has_name
from .numbers import number
from .rows import Pattern, has_number, is_words, quote, unstarred
from .source import check_size
from .split import GAPS, SPACES

_SUMMARY = re.compile(r"(grand )?total|sum|summe|mean|average", re.IGNORECASE)


def find_table(
    grid: Grid, column: str | None, codes: Collection[str], separator: str | None, notes: list[str]
) -> tuple[Lines, list[Row]]:
    """Return the lines of data and the headings. A workbook has no separator."""
    top, sample = _first_rows(grid, column)
    pattern = Pattern(sample, codes)
    start = next((i for i, row in _filled(grid, top) if pattern.is_data(row)), top)
    rows = dict(_filled(grid, 0, start + 1))
    header, headings = find_header(rows, start, pattern, column, separator)
    names = tuple(name for name, *_ in headings)
    first = _first_line(grid, header, pattern)
    lines, skipped = _body(grid, first, pattern, names, separator in (GAPS, SPACES), notes)
    check_size(cells=len(names) * len(lines))

    skipped = [i for i, _ in _filled(grid, 0, first) if i != header] + skipped
    if skipped:
        shown = [f"line {i + 1} {quote(grid.row(i))}" for i in skipped[:5]] + skipped[5:]
        notes.append(f"Skipped titles, comments or footers: {listing(shown)}.")
    unsure = re.search(r"\b\d+\b", " ".join(names)) or (len(names) == 1 and header > min(rows))
    if header >= 0 and (unsure or len(rows[header]) < len(names)):
        notes.append(f"Took line {header + 1} {quote(rows[header])} as the header.")
    between = range(lines[0], lines[-1] + 1)
    if empty := len(between) - len(lines) - sum(i in between for i in skipped):
        notes.append(f"Skipped {empty:,} empty line{'s' * (empty > 1)} among the data.")
    return lines, headings


def stand_upright(grid: Grid, notes: list[str]) -> Grid:
    """Turn a single row of numbers, with no header above it, into a column."""
    rows = [row for _, row in _filled(grid) if not is_comment(row[0])] if len(grid) < 50 else []
    longest = max(rows, key=len, default=())
    others = [row for row in rows if has_number(row) or len(row) + 1 >= len(longest)]
    if len(others) != 1 or [*map(kind, longest)].count("number") < 3:
        return grid
    notes.append("Read the single row of numbers as a column: line numbers count its cells.")
    return Grid.of([cell] for cell in longest)


def _filled(grid: Grid, start: int = 0, stop: int | None = None) -> Iterator[tuple[int, Row]]:
    return ((i, row) for i in range(len(grid))[start:stop] if any(row := grid.row(i)))


def _first_rows(grid: Grid, column: str | None) -> tuple[int, list[Row]]:
    """Return a line above the first table that has the column, and its first rows of numbers."""
    top, after, row, sample = 0, 0, Row(), list[Row]()
    sought = column is not None and not column.strip().isdecimal()
    for i, row in _filled(grid):
        if sought and has_name(row, column):
            top, sample, sought = after, [], False
        if has_number(row) and not is_comment(row[0]):
            sample.append(row)
            after = i + 1
        if len(sample) >= 300 or (not sought and is_words(row) and _are_data(sample[-10:])):
            break
    if not row:
        raise ValueError("the input is empty")
    if not sample:
        raise ValueError(f"found no numbers; the last line is {quote(row)}")
    return top, sample


def _are_data(rows: list[Row]) -> bool:
    """Tell whether there are ten rows of a table here, as opposed to settings or prose."""
    settings = len({row[0] for row in rows if kind(row[0]) == "text"}) > 5
    return len(rows) == 10 and len({*map(len, rows)}) <= 2 and not settings


def _first_line(grid: Grid, header: int, pattern: Pattern) -> int:
    """Pass over the rules, units and metadata below the header, but over no row of data."""
    dated = pattern.kinds[0] == "date" or trend([*map(number, pattern.columns[0])])
    for i, row in _filled(grid, header + 1):
        stray = has_number(row) and not dated if pattern.width > 1 else re.search(r"\w", row[0])
        if not pattern.is_remark(row) or (header >= 0 and stray and not is_comment(row[0])):
            return i
    return len(grid)


def _body(
    grid: Grid, first: int, pattern: Pattern, names: Row, aligned: bool, notes: list[str]
) -> tuple[Lines, list[int]]:
    """Return the lines of data from `first` on, and the other lines that are not empty."""

    def is_misfit(row: Row) -> bool:
        # Between spaces, an empty cell leaves no trace and could be in any column.
        short = aligned and len(row) < len(names) and has_number(row)
        return short or any(unstarred(row)[len(names) :]) or pattern.is_run_together(row)

    def is_usual(row: Row) -> bool:
        return any(row) and not pattern.is_remark(row) and not is_misfit(row)

    unusual = {i: grid.row(i) for i in grid.unusual(first, is_usual, len(names))}
    end = _end(unusual, pattern, names) or len(grid)
    kept = np.arange(end) >= first
    for i, row in unusual.items():
        if i < end and (not any(row) or is_comment(row[0]) or pattern.is_aside(row)):
            kept[i] = False
    for i in reversed(range(first, end)):
        if kept[i] and not (pattern.is_remark(row := grid.row(i)) or _SUMMARY.fullmatch(row[0])):
            break
        kept[i] = False
    if not kept.any():
        raise ValueError("found no rows of numbers")
    for i, row in unusual.items():
        if i < end and kept[i] and is_misfit(row):
            raise ValueError(
                f"line {i + 1}: {quote(row)} has {len(row)} cells where {len(names)} are expected; "
                "use one separator, quote cells that contain it, and mark missing values"
            )
    left_out = (np.flatnonzero(~kept[first:]) + first).tolist()
    if any(has_number(row) for _, row in _filled(grid, end + 1)):
        notes.append(f"Read only the first table: another starts on line {end + 1}.")
    else:
        left_out += range(end, len(grid))
    return np.flatnonzero(kept), [i for i in left_out if any(grid.row(i))]


def _end(unusual: dict[int, Row], pattern: Pattern, names: Row) -> int | None:
    """Return the line on which the header is repeated, or another one follows an empty line."""
    gap = False
    for i, row in unusual.items():
        gap = not any(row) or (gap and i - 1 in unusual)
        heading = any(row) and pattern.is_remark(row) and not pattern.is_aside(row)
        if heading and (row == names or (gap and is_words(row) and names != ("",))):
            return i
    return None
