"""Split: find the separator of a text, and turn the text into a grid of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .cells import SAMPLE_ROWS, is_comment, kind
from .grid import Grid, Row, split_line
from .numbers import marks
from .options import Options

SINGLE, GAPS, SPACES = "\x1e", "  ", " "  # No separator, two or more spaces, any blanks.
_WORDS = {
    GAPS: re.compile(r'"([^"]*)"(?!\S)|(\S+(?:[^\S\t]\S+)*)'),
    SPACES: re.compile(r'"([^"]*)"(?!\S)|([^ \t]+(?: \d\d?:\d\d\S*(?: [AP]M)?)?)'),
}
_LOOSE_HASH = re.compile(r"(?<=\d) *#(?: +[^-+.\d\s].*$|(?!\S))")  # With any comment after it.
_LINE_SAMPLE = 10_000  # The separator is judged from so many characters of a line.


def split(text: bytes, options: Options) -> tuple[Grid, str]:
    """Return the grid, whose row i is line i + 1, and the separator."""
    filled = (s[:_LINE_SAMPLE] for s in _lines(text) if s.strip() and not is_comment(s.lstrip()))
    head = list(islice(filled, SAMPLE_ROWS))
    if declared := re.match(rb'(?i)(\n*)"?sep=([\t !#-~])"?[,;]*(?=\r?\n)', text):
        separator, text = declared[2].decode(), declared[1] + text[declared.end() :]
    else:
        separator = _separator(head, options)
    if separator in _WORDS:
        return Grid.of(_cells(line, separator) for line in _lines(text)), separator
    if separator == "\t" and (width := _width_between_blanks(head)) and _has_blanks(text):
        return Grid.of(_between_tabs_or_blanks(line, width) for line in _lines(text)), separator
    grid = Grid(text, separator)
    if b'"' in text and any(skeleton.count(b'"') % 2 for skeleton, _ in grid.runs()):
        grid = Grid.of(_records(text, separator))
    return grid, separator


def _lines(text: bytes) -> Iterator[str]:
    return (line.rstrip(b"\r\n").decode() for line in io.BytesIO(text))


def _cells(line: str, separator: str) -> Row:
    if separator in _WORDS:
        if "#" in line:  # Join it to the number that it follows, or else to the word after it.
            line = re.sub(r"(?<![\d.])# ", "#", _LOOSE_HASH.sub("#", line), count=1)
        return tuple(a or b for a, b in _WORDS[separator].findall(line))
    return split_line(line, separator)


def _records(text: bytes, separator: str) -> Iterator[list[str]]:
    """Yield a row for each line. If a quoted cell runs on, the further lines give empty rows."""
    lines = list(_lines(text))
    reader, start = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for record in reader:
            yield record
            if reader.line_num > start + 1:  # A stray quote must not swallow the rows after it.
                spanned = lines[start : reader.line_num]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
                yield from [[]] * (len(spanned) - 1)
            start = reader.line_num
    except csv.Error as error:
        raise ValueError(f"line {start + 1}: a quotation mark is not closed") from error


def _separator(head: list[str], options: Options) -> str:
    if [line.partition(",")[0] for line in head[:4]] == ["", "0", "1", "2"] and head[0] == ",0":
        return ","  # An unnamed pandas series, whose lines 0,5 and 1,7 look like single numbers.
    sample = [line for line in head if re.search(r"\d", line)]
    whole = [line for line in sample if marks(_cells(line, SINGLE)[0])]
    if 2 * len(whole) > len(sample):
        return _single_or_split(whole, head[: head.index(whole[0])], options)

    candidates = [s for s in ("\t", ";", "|", ",", GAPS) if s in "".join(sample)] + [SPACES]
    counts = {separator: _count_kinds(sample, separator) for separator in candidates}
    fitting = [s for s in candidates if counts[s]["number"] and 2 * counts[s]["rows"] > len(sample)]
    # A table of years as columns may have fewer rows than it has notes.
    fitting = fitting or [
        s for s in candidates if s not in _WORDS and counts[s]["number"] > len(sample)
    ]
    if firm := [s for s in fitting if s in "\t;|"]:  # These never occur within a number or a date.
        best = max(firm, key=lambda s: counts[s]["number"] + counts[s]["date"])
    else:  # Spaces also cut dates and labels into pieces, so each piece of text counts against.
        best = min(fitting, key=lambda s: counts[s]["text"], default=SINGLE)
    rival = (
        SPACES in fitting and best not in ";|" and counts[SPACES]["text"] <= counts[best]["text"]
    )
    return SPACES if rival and not _misfits(head, SPACES) and _misfits(head, best) else best


def _count_kinds(lines: list[str], separator: str) -> Counter[str]:
    """Count the cells of each kind, and the "rows" of several cells with a number or a date."""
    counts: Counter[str] = Counter()
    for line in lines:
        counts.update(row := [*map(kind, _cells(line, separator))])
        counts["rows"] += len(row) > 1 and ("number" in row or "date" in row)
    return counts


def _misfits(head: list[str], separator: str) -> int:
    """Count the lines of numbers, and the line above them, that lack the usual number of cells."""
    rows = [_cells(line.rstrip(), separator) for line in head]
    numeric = [i for i, row in enumerate(rows) if "number" in map(kind, row)] or [0]
    widths = Counter(len(row) for row in rows[max(numeric[0] - 1, 0) : numeric[-1] + 1])
    return widths.total() - max(widths.values(), default=0)


def _width_between_blanks(head: list[str]) -> int:
    """Return the width of a table between tabs whose cells have no spaces in them, or else 0."""
    pairs = [(len(_cells(s.strip(), "\t")), len(_cells(s, SPACES))) for s in head if "\t" in s]
    between_tabs, between_blanks = Counter(pairs).most_common(1)[0][0] if pairs else (0, 1)
    return between_tabs if between_tabs == between_blanks else 0


def _has_blanks(text: bytes) -> bool:
    return b"\t\t" in text or bool(re.search(rb" (?!\d\d?:\d\d)", text))


def _between_tabs_or_blanks(line: str, width: int) -> Row:
    """Split a line at its tabs, or at spaces too if only that gives a full row."""
    cells = _cells(line, "\t")
    if len(cells) == width and (all(cells) or "text" not in map(kind, cells)):
        return cells
    return words if len(words := _cells(line, SPACES)) == width else cells


def _single_or_split(numbers: list[str], above: list[str], options: Options) -> str:
    """Decide whether lines such as 100,5 or 1 234 hold one number or several."""
    column, decimal = options.column, options.decimal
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
        if options.ends or (column and column.isdecimal() and int(column) > 1):
            return separator
        if decimal is None:
            raise ValueError(
                f"{numbers[0].strip()!r} may be one number or {width} columns; give --decimal "
                "point or --decimal comma for one number, or --column 2 for the second column"
            )
        if not fits:
            return separator
    return SINGLE
