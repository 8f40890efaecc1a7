"""Read one of a study's CSV files, also after R or a spreadsheet has saved it again."""

import codecs
import csv
import io
import math
import re
from pathlib import Path
from typing import NamedTuple

NO_NUMBER = ("", "na", "nan", "#n/a")
TRUTH = {"true": 1.0, "false": 0.0}


class SavedTable(NamedTuple):
    columns: list[str]
    rows: list[dict[str, str]]  # with a decimal point in every number, whatever the file has


def read_saved(path: Path) -> SavedTable:
    """Fields may be parted by commas, semicolons or tabs.

    A column without a name is left out, since it holds the row numbers that R and pandas add. If
    the first column has text in place of those, it is called "row".
    """
    text = decoded(path.read_bytes())
    header = text.partition("\n")[0]
    separator = max(",;\t", key=header.count)
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True))
    except csv.Error as error:
        raise ValueError(f"it is not a CSV file: {error}") from None
    lines = [line for line in lines if any(field.strip() for field in line)]
    if not lines:
        raise ValueError("it is empty")
    names = [column_name(field) for field in lines[0]]
    if not names[0] and any(number_in(line[0]) is None for line in lines[1:]):
        names[0] = "row"
    columns = list(filter(None, names))
    if len(set(columns)) < len(columns):
        raise ValueError("two of its columns have the same name")
    rows = []
    for number, line in enumerate(lines[1:], 2):
        if len(line) != len(names):
            raise ValueError(f"row {number} has {len(line)} fields, and the header {len(names)}")
        rows.append(
            {name: with_point(field) for name, field in zip(names, line, strict=True) if name}
        )
    return SavedTable(columns, rows)


def decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def with_point(field: str) -> str:
    """A number such as 1,5 or 2,5E-07 with a decimal point. Other text is only stripped."""
    field = field.strip()
    return field.replace(",", ".") if re.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?", field) else field


def column_name(field: str) -> str:
    """The bins of distributions.csv are named by numbers, and R turns -3.75 into X.3.75."""
    name = with_point(field)
    if found := re.fullmatch(r"(X\.|X|-|)(\d+(\.\d+)?)", name):
        return f"{float(found[2]) * (-1 if found[1] in ('X.', '-') else 1) + 0.0:g}"
    return name


def number_in(field: str) -> float | None:
    """NaN for a field that is empty or says NA, 1 or 0 for a truth value, and None for text."""
    if (word := field.lower()) in NO_NUMBER:
        return math.nan
    try:
        return TRUTH[word] if word in TRUTH else float(field)
    except ValueError:
        return None
