"""Find the header and the data among titles, comments, empty rows and footers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from .cells import Row, fold, is_comment, kind
from .source import check_size

_SUMMARY = re.compile(r"(grand )?total|sum|summe|mean|average", re.IGNORECASE)
_MISTYPED = re.compile(r"[-+−.<>~]*\d(\S*( \d\S*)?|\d*[.,]\d+ .*)")


@dataclass(frozen=True)
class Table:
    names: list[str]
    kinds: list[str]
    rows: list[Row]
    lines: Sequence[int]

    def cells(self, j: int) -> list[str]:
        return [row[j] if j < len(row) else "" for row in self.rows]


def listing(items: Sequence[object], most: int = 5) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def find_table(rows: list[Row], column: str | None, aligned: bool, notes: list[str]) -> Table:
    """Row i is line i + 1. In an `aligned` file an empty cell leaves no trace."""
    filled = [i for i, row in enumerate(rows) if any(row)]
    if not filled:
        raise ValueError("the input is empty")
    numeric = (rows[i] for i in filled if not is_comment(rows[i][0]))
    sample = list(islice((row for row in numeric if "number" in map(kind, row)), 300))
    if not sample:
        raise ValueError(f"found no numbers; the last line is {_quote(rows[filled[-1]])}")
    width = Counter(map(len, reversed(sample))).most_common(1)[0][0]
    kinds = _kinds([row for row in sample if len(row) == width], width)
    typed = [j for j in range(width) if kinds[j] in ("number", "date")]

    def is_remark(row: Row) -> bool:
        j, first = next((j, cell) for j, cell in enumerate(row) if cell)
        found = [kind(row[k]) for k in typed if k < len(row)]
        if is_comment(first) or found.count("text") == len(found) > 1:
            return True
        if kind(first) != "text" or _MISTYPED.fullmatch(first):
            return False  # A mistyped number or date is data, and is refused later.
        return j in typed or not {"number", "date"} & set(found)

    def is_data(row: Row) -> bool:
        found = [(kind(row[j]), kinds[j]) for j in typed if j < len(row)]
        return ("number", "number") in found and not is_remark(row)

    def is_asked_for(row: Row) -> bool:
        return any(kind(c) == "text" and fold(c.lstrip("#")) == fold(column or "") for c in row)

    def merit(i: int) -> tuple[bool, int, bool, int]:
        texts = sum(any(map(str.isalpha, cell)) for cell in rows[i][:width])
        return is_asked_for(rows[i]), texts, not is_comment(rows[i][0]), i

    start = next((k for k, i in enumerate(filled) if is_data(rows[i])), 0)
    headers = [
        i
        for i in filled[:start]
        if (is_remark(rows[i]) or is_asked_for(rows[i]))
        and (len(rows[i]) == width if aligned else len(rows[i]) >= min(width, 2))
        and (len(rows[i]) == width or not is_comment(rows[i][0]))
    ]
    header = max(headers, key=merit, default=-1)
    if header < 0 and width > 1 and rows[filled[0]] == ("", *map(str, range(width - 1))):
        header = filled[0]  # An unnamed pandas frame.

    body = [i for i in filled if i > header and not is_comment(rows[i][0])]
    while body and is_remark(row := rows[body[0]]):
        # Below the header, only a rule or a row of units is skipped.
        stray = "number" in map(kind, row) if width > 1 else re.search(r"\w", row[0])
        if header >= 0 and stray:
            break
        del body[0]
    while body and (is_remark(rows[body[-1]]) or _SUMMARY.fullmatch(rows[body[-1]][0])):
        del body[-1]
    if not body:
        raise ValueError("found no rows of numbers")

    names = [cell.lstrip("# ") or cell for cell in rows[header]] if header >= 0 else []
    width = len(names) or width
    check_size(cells=width * len(body))
    for i in body:
        row = rows[i]
        if any(row[width:]) or (aligned and len(row) < width and "number" in map(kind, row)):
            raise ValueError(
                f"line {i + 1}: {_quote(row)} has {len(row)} cells where {width} are expected; "
                "quote cells that contain the separator, and mark missing values"
            )
    left_out = np.setdiff1d(filled, body, assume_unique=True)
    if skipped := [f"line {i + 1} {_quote(rows[i])}" for i in left_out if i != header]:
        notes.append(f"Skipped titles, comments or footers: {listing(skipped)}.")
    if header >= 0 and (
        (width == 1 and header != filled[0]) or any(re.search(r"\b\d+\b", c) for c in names)
    ):
        notes.append(f"Took line {header + 1} {_quote(rows[header])} as the header.")
    if empty := body[-1] - body[0] - (filled.index(body[-1]) - filled.index(body[0])):
        notes.append(f"Skipped {empty:,} empty line{'s' * (empty > 1)} among the data.")
    data = [rows[i] for i in body]
    names = [name or f"column {j + 1}" for j, name in enumerate(names or [""] * width)]
    return Table(names, _kinds(data, width), data, [i + 1 for i in body])


def _kinds(rows: list[Row], width: int) -> list[str]:
    """Classify each column. A quarter of its cells is enough, so strays cannot hide a column."""
    kinds = []
    for j in range(width):
        found = (kind(row[j]) for row in rows if j < len(row))
        counts = Counter(islice((name for name in found if name != "missing"), 300))
        best = max(("date", "number"), key=counts.__getitem__)
        kinds.append(best if 4 * counts[best] >= counts.total() > 0 else "text")
    return kinds


def _quote(row: Row) -> str:
    return repr(" | ".join(filter(None, row))[:50])
