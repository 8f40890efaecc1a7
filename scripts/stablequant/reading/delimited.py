"""Find the separator of a text file and split the file into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .cells import Row, is_comment, kind
from .numbers import marks
from .source import check_size

MAX_LINE = 100_000
SINGLE, GAPS, SPACES = "\0", "  ", " "
_WORDS = {
    GAPS: re.compile(r'"([^"]*)"|(\S+(?:[^\S\t]\S+)*)'),
    SPACES: re.compile(r'"([^"]*)"|([^ \t]+(?: \d\d?:\d\d\S*(?: [AP]M)?)?)'),
}


def text_rows(text: str, column: str | None, decimal: str | None) -> tuple[list[Row], str]:
    """Return one row for each line, and the separator."""
    check_size(cells=text.count("\n"))
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_LINE:
        raise ValueError(f"a line is over the limit of {MAX_LINE:,} characters")
    if declared := re.fullmatch(r'"?sep=([^"])"?[,;]*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    else:
        separator = _separator(lines, column, decimal)
    if separator not in _WORDS:
        check_size(cells=text.count("\n") + text.count(separator))
    rows, cells = [], 0
    for row in _split(lines, separator):
        rows.append(row)
        if separator in _WORDS:
            check_size(cells=(cells := cells + len(row)))
    return rows, separator


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    if separator in _WORDS:
        yield from (_cells(line, separator) for line in lines)
        return
    reader, start = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for record in reader:
            yield tuple(map(str.strip, record))
            if reader.line_num > start + 1:  # A stray quote must not swallow the rows after it.
                spanned = lines[start : reader.line_num]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
                yield from [()] * (len(spanned) - 1)
            start = reader.line_num
    except csv.Error as error:
        raise ValueError(f"line {start + 1}: a quotation mark is not closed") from error


def _cells(line: str, separator: str) -> Row:
    if separator in _WORDS:
        return tuple(a or b for a, b in _WORDS[separator].findall(line.replace("# ", "#", 1)))
    record = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return tuple(map(str.strip, record))


def _separator(lines: list[str], column: str | None, decimal: str | None) -> str:
    head = list(islice((s for s in lines if s.strip() and not is_comment(s.lstrip())), 300))
    sample = [line for line in head if re.search(r"\d", line)]
    whole = [line for line in sample if kind(_cells(line, SINGLE)[0]) == "number"]
    if 2 * len(whole) > len(sample):
        return _single_or_split(whole, head[: head.index(whole[0])], column, decimal)

    def merit(separator: str) -> tuple[bool, bool, float]:
        rows = [[kind(cell) for cell in _cells(line, separator)] for line in sample]
        splits = 2 * sum(
            len(row) > 1 and not {"number", "date"}.isdisjoint(row) for row in rows
        ) > len(rows)
        counts = Counter(name for row in rows for name in row)
        if separator in "\t;|":  # These never occur within a number or a date.
            return splits, True, counts["number"] + counts["date"]
        # Spaces also cut dates and labels into pieces, so each piece of text counts against.
        return splits, False, -counts["text"]

    best = max(("\t", ";", "|", ",", GAPS, SPACES), key=merit)
    return best if merit(best)[0] else SINGLE


def _single_or_split(
    numbers: list[str], above: list[str], column: str | None, decimal: str | None
) -> str:
    """Decide whether lines such as 100,5 or 1 234 hold one number or several."""
    for separator in (",", SPACES):
        rows = [_cells(line, separator) for line in numbers]
        width = Counter(map(len, rows)).most_common(1)[0][0]
        if width == 1 or any(kind(cell) != "number" for row in rows for cell in row):
            continue
        fits = all(decimal in marks(_cells(line, SINGLE)[0]) for line in numbers)
        headed = bool(above) and len(_cells(above[-1], separator)) == width
        if headed and separator == "," and ", " not in above[-1] and decimal != "comma":
            return separator
        padded = any(re.match(r"0\d", row[-1]) for row in rows)
        if not headed and (above or padded or any(len(row) != width for row in rows)):
            continue
        if column and column.isdecimal() and int(column) > 1:
            return separator
        if decimal is None:
            raise ValueError(
                f"{numbers[0].strip()!r} may be one number or {width} columns; give --decimal "
                "point or --decimal comma for one number, or a header line for columns"
            )
        if not fits:
            return separator
    return SINGLE
