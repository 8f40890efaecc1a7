"""Find the header among the rows above the data."""

import re
from itertools import accumulate, pairwise

from .cells import fold, is_comment, kind, trend
from .grid import Row
from .numbers import STORED, number
from .rows import Pattern, has_number
from .split import GAPS, SPACES


def find_header(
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
        named = pattern.is_remark(row) or has_name(row, column)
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
    beside = [row for i, row in found.items() if abs(i - line) < 3 and len(row) == len(names) > 1]
    return line, [*zip(names, *map(_spread, reversed(beside)), strict=True)]


def has_name(row: Row, column: str | None) -> bool:
    words = (fold(cell.lstrip("#")) for cell in row if kind(cell) == "text")
    return column is not None and fold(column) in words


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
