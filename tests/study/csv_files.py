"""Compare a CSV file, as text, with the rows that it should hold."""

import csv
import gzip
import math

import numpy as np


def read_rows(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def assert_holds(path, expected, rel, rel_by_column=None):
    """The file has these rows in this order, and no column that they lack."""
    rows = read_rows(path)
    assert len(rows) == len(expected) > 0
    for line, (row, wanted) in enumerate(zip(rows, expected, strict=True), 2):
        assert set(row) == set(wanted), f"every column of {path.name} needs a calculation by hand"
        wrong = {
            column: (row[column], value)
            for column, value in wanted.items()
            if not agrees(row[column], value, (rel_by_column or {}).get(column, rel))
        }
        assert not wrong, f"line {line} of {path.name} has (found, expected) {wrong}"


def agrees(text, value, rel):
    """Text and counts must be exact, and a number that does not exist must be empty."""
    if isinstance(value, str | int | np.integer | np.bool_):
        return text == str(value)
    if math.isnan(value) or not text:
        return math.isnan(value) and not text
    return math.isclose(float(text), value, rel_tol=rel, abs_tol=1e-12)
