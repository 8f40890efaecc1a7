"""A table: the lines of a grid that hold data, the names of its columns, and their types."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .cells import column_kind, fold, kind, listing
from .grid import Cells, Grid, Lines, Row
from .numbers import MISSING, number, parse_numbers, settled_mark


@dataclass(frozen=True)
class Table:
    grid: Grid
    lines: Lines
    headings: list[Row]  # For each column, its cell in the header and those in other header rows.
    decimal: str | None = "point"
    plain: bool = True  # Whether 1.234 may be taken to have a decimal point.
    codes: Collection[str] = ()  # What the user says marks a missing value, without letter case.

    @cached_property
    def names(self) -> list[str]:
        """The names in the header, lengthened from other header rows where they are alike."""
        counts = Counter(own for own, *_ in self.headings)
        parts = [h if counts[h[0]] > 1 or not h[0] else h[:1] for h in self.headings]
        return [" ".join(filter(None, h)) or f"column {j + 1}" for j, h in enumerate(parts)]

    @cached_property
    def sample(self) -> list[list[str]]:
        """Each column's cells in the first rows and in rows spread over the rest, in file order."""
        spread = np.linspace(0, len(self.lines) - 1, 100).astype(int)
        chosen = np.union1d(np.arange(min(len(self.lines), 200)), spread)
        rows = [self.grid.row(i) for i in self.lines[chosen].tolist()]
        return [[row[j] if j < len(row) else "" for row in rows] for j in range(len(self.names))]

    @cached_property
    def kinds(self) -> list[str]:
        return [column_kind(cells, self.codes) for cells in self.sample]

    def sample_numbers(self, j: int) -> NDArray[np.float64]:
        return np.array([*map(number, self.sample[j])])

    def is_named(self, j: int, pattern: str) -> bool:
        name = next(filter(None, self.headings[j]), "")
        return bool(re.fullmatch(pattern, fold(name).strip("<>")))

    def find(self, name: str, option: str, offered: Iterable[int]) -> int:
        """Return the column that has this name, this position, or this word in a header row."""
        words = sorted(fold(name).split())
        matches = (
            [j for j, own in enumerate(self.names) if own == name]
            or [j for j, own in enumerate(self.names) if sorted(fold(own).split()) == words]
            or [j for j in range(len(self.names)) if name.strip() == str(j + 1)]
            or [j for j, own in enumerate(self.headings) if fold(name) in map(fold, own) and words]
        )
        if len(matches) == 1:
            return matches[0]
        garbled = not matches and not (name + "".join(self.names)).isascii()
        raise ValueError(
            f"{len(matches) or 'no'} columns are named {name!r}"
            + " (if the names are garbled, give --encoding)" * garbled
            + f"; give {option} with a name or number: {self.offer(matches or offered)}"
        )

    def offer(self, columns: Iterable[int]) -> str:
        return listing([f"{self.names[j]!r} ({j + 1})" for j in columns], 30)

    def read(self, texts: Iterable[int], numbers: int | None = None) -> dict[int, Cells]:
        """Read columns as bytes, and one more as numbers if pandas can do that without doubt."""
        sizes = {j: 1 + max(len(cell[:250].encode()) for cell in self.sample[j]) for j in texts}
        if numbers is None:
            return self.grid.read(self.lines, sizes)
        cells = (cell for cell in self.sample[numbers] if cell.casefold() not in self.codes)
        mark = self.decimal or settled_mark(cells)
        words = {"NaN", *MISSING, *(code for code in self.codes if kind(code) != "number")}
        spellings = {spell(word) for word in words for spell in (str, str.upper, str.title)}
        columns = self.grid.read(
            self.lines, sizes | {numbers: 0}, "," if mark == "comma" else ".", spellings
        )
        if (values := columns[numbers]).dtype.kind == "f":
            doubtful = not mark and not (self.plain and not (abs(values) >= 100).any())
            if doubtful or np.isinf(values).any():
                columns |= self.read([numbers])
        return columns

    def numbers(self, column: Cells, lines: Lines, notes: list[str]) -> tuple[Cells, bool]:
        """Return a column that was read as floats, and whether they are percentages."""
        if column.dtype.kind != "S":
            return column.astype(float, copy=False), False
        values, cells = parse_numbers(column, lines, self.decimal, self.plain, self.codes)
        if any(cell.endswith("*") for cell in cells):
            notes.append("Read the numbers that have a * after them like any others.")
        return values, bool(cells) and "%" in cells[0]
