"""A table: the lines of a grid that hold data, the names of its columns, and their types."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..core.arguments import Array
from .cells import SAMPLE_ROWS, column_kind, fold, kind, listing
from .grid import Cells, Grid, Lines, Row, distinct
from .missing import present
from .numbers import FLAGS, LONGEST_CELL, MISSING, number, parse_numbers, settled_mark

FIRST_ROWS = 200  # So many of the sampled rows are consecutive. The rest are spread evenly.


@dataclass(frozen=True)
class Table:
    grid: Grid
    lines: Lines
    headings: list[Row]  # For each column, its cell in the header and those in other header rows.
    decimal: str | None = "point"
    plain: bool = True  # Whether 1.234 may be taken to have a decimal point.
    codes: Collection[str] = ()  # What the user says marks a missing value, without letter case.
    all_lines: Lines | None = None  # The lines before --where chose among them.

    @cached_property
    def names(self) -> list[str]:
        """The names in the header, lengthened from other header rows where they are alike."""
        counts = Counter(own for own, *_ in self.headings)
        parts = [h if counts[h[0]] > 1 or not h[0] else h[:1] for h in self.headings]
        return [" ".join(filter(None, h)) or f"column {j + 1}" for j, h in enumerate(parts)]

    @cached_property
    def sample(self) -> list[list[str]]:
        """Each column's cells in the first rows and in rows spread over the rest, in file order."""
        spread = np.linspace(0, len(self.lines) - 1, SAMPLE_ROWS - FIRST_ROWS).astype(int)
        chosen = np.union1d(np.arange(min(len(self.lines), FIRST_ROWS)), spread)
        rows = [self.grid.row(i) for i in self.lines[chosen].tolist()]
        return [[row[j] if j < len(row) else "" for row in rows] for j in range(len(self.names))]

    @cached_property
    def kinds(self) -> list[str]:
        return [column_kind(cells, self.codes) for cells in self.sample]

    def excerpt(self) -> "Table":
        """Return a table of the sampled rows alone. Its lines are not those of the file."""
        grid = Grid.of(zip(*self.sample, strict=True))
        return replace(self, grid=grid, lines=np.arange(len(grid)), all_lines=None)

    def sample_numbers(self, j: int) -> Array:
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
            + " (if the header was missed, give --skip with the lines above it)" * (not matches)
            + f"; give {option} with a name or number: {self.offer(matches or offered)}"
        )

    def offer(self, columns: Iterable[int]) -> str:
        return listing([f"{self.names[j]!r} ({j + 1})" for j in columns], 30)

    def read(self, columns: Iterable[int]) -> dict[int, Cells]:
        """Read columns as bytes."""
        return self.grid.read(self.lines, self._sizes(columns))

    def values(
        self, columns: list[int], texts: Collection[int], notes: list[str]
    ) -> tuple[Array, dict[int, Cells]]:
        """Read `columns` as a matrix with NaN for missing values, and `texts` as bytes."""
        if len(columns) == 1:
            cells = self._read_with_numbers(texts, columns[0])
        else:
            cells = self.read([*texts, *columns])
        matrix = np.column_stack([cells.pop(j) for j in columns])
        lines, written = self.lines.repeat(len(columns)), list[str]()
        if matrix.dtype.kind == "S":
            whole = partial(self._all_cells, columns)
            plain = self.plain and not self._has_decimal_commas()
            values, written = parse_numbers(
                matrix.ravel(), lines, self.decimal, plain, self.codes, whole
            )
        else:
            values = matrix.ravel().astype(float, copy=False)
        text = "".join(written)
        if flag := " or ".join(flag for flag in FLAGS if flag in text):
            notes.append(f"Read the numbers that have a {flag} after them like any others.")
        values[~present(values, lines, self.codes, notes)] = np.nan
        if written and "%" in written[0].partition(" # ")[0]:
            notes.append("Divided the percentages by 100.")
            values /= 100
        return values.reshape(matrix.shape), cells

    def _sizes(self, columns: Iterable[int]) -> dict[int, int]:
        """Return the bytes to expect in a cell of each column."""
        return {j: 1 + max(len(c[:LONGEST_CELL].encode()) for c in self.sample[j]) for j in columns}

    def _all_cells(self, columns: list[int]) -> list[str]:
        """Return the different cells of these columns, also in the rows that --where left out."""
        whole = self if self.all_lines is None else replace(self, lines=self.all_lines)
        cells = whole.read(columns)
        return distinct(np.concatenate(list(cells.values())))[1]

    def _has_decimal_commas(self) -> bool:
        numeric = (cells for j, cells in enumerate(self.sample) if self.kinds[j] == "number")
        return "comma" in map(settled_mark, numeric)

    def _read_with_numbers(self, texts: Iterable[int], j: int) -> dict[int, Cells]:
        """Read `texts` as bytes, and column j as numbers if pandas can do that without doubt."""
        cells = (cell for cell in self.sample[j] if cell.casefold() not in self.codes)
        mark = self.decimal or settled_mark(cells)
        words = {"NaN", *MISSING, *(code for code in self.codes if kind(code) != "number")}
        spellings = {spell(word) for word in words for spell in (str, str.upper, str.title)}
        point = "," if mark == "comma" else "."
        columns = self.grid.read(self.lines, self._sizes(texts) | {j: 0}, point, spellings)
        if (values := columns[j]).dtype.kind == "f":
            # 1.002 might have a thousands separator if 998 is here, or in a row that was left out.
            small = self.all_lines is None and not (abs(values) >= 100).any()
            sure = mark or (self.plain and small and not self._has_decimal_commas())
            if not sure or np.isinf(values).any():
                columns |= self.read([j])
        return columns
