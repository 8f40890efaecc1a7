"""Rows and columns of cells. Python looks at single rows, and pandas reads whole columns."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .decode import check_size

Row = tuple[str, ...]
Lines = NDArray[np.intp]  # Positions of rows, from 0.
Cells = NDArray[Any]  # Numbers, or cells as UTF-8 bytes.

BLOCK = 2**18  # Rows that pandas reads at once.
_MOST_BYTES = 256  # A column is not read again for cells that are longer than this.
_UNQUOTED = "\x1f"  # The separator of text that was joined here, which needs no quotation marks.


class Grid:
    """Delimited text with one row on each line."""

    def __init__(self, text: bytes, separator: str) -> None:
        self.text, self.separator = text, separator
        self.starts = _line_starts(text)
        self.skeletons = text.translate(None, b"0123456789.+-eE")

    @staticmethod
    def of(rows: Iterable[Iterable[str]]) -> "Grid":
        text = io.BytesIO()
        text.writelines(_UNQUOTED.join(row).replace("\n", " ").encode() + b"\n" for row in rows)
        return Grid(text.getvalue(), _UNQUOTED)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def row(self, i: int) -> Row:
        line = self.text[self.starts[i] : self.starts[i + 1] - 1].decode()
        return split_line(line, self.separator)

    def runs(self, start: int = 0) -> Iterator[tuple[bytes, range]]:
        """Yield each run of lines that have one skeleton, which is a line without its numbers."""
        line = 0
        for run in re.finditer(rb"([^\n]*\n)\1*+", self.skeletons):
            first, line = line, line + (run.end() - run.start()) // len(run[1])
            yield run[1], range(max(first, start), line)

    def unusual(self, start: int, is_usual: Callable[[Row], bool], width: int) -> list[int]:
        """Return the lines from `start` on that are not usual.

        A usual line vouches for all that have its skeleton, and so its words and separators.
        Lines without numbers may be empty, and cells beyond `width` may not be: each is checked.
        """
        bare = np.flatnonzero(np.diff(self.starts - _line_starts(self.skeletons)) == 0)
        found = {i for i in bare[bare >= start].tolist() if not is_usual(self.row(i))}
        vouched: set[bytes] = set()
        for skeleton, lines in self.runs(start):
            for i in lines:
                if skeleton in vouched:
                    break
                if not is_usual(row := self.row(i)):
                    found.add(i)
                elif len(row) <= width:
                    vouched.add(skeleton)
        return sorted(found)

    def read(
        self, lines: Lines, sizes: dict[int, int], decimal: str = ".", missing: Collection[str] = ()
    ) -> dict[int, Cells]:
        """Read columns, given the bytes expected in a cell of each, or 0 for plain numbers.

        A column that turns out to hold more than plain numbers comes back as bytes.
        """
        from ..core.frames import read_frame  # pandas is slow to import

        parts: dict[int, list[Cells]] = {j: [] for j in sizes}
        header = self.separator.join(map(str, range(max(sizes) + 1))).encode() + b"\n"
        for start in range(0, len(lines), BLOCK):
            frame = read_frame(
                io.BytesIO(header + self._excerpt(block := lines[start : start + BLOCK])),
                sep=self.separator,
                usecols=list(sizes),
                dtype={str(j): f"S{size}" for j, size in sizes.items() if size},
                decimal=decimal,
                na_values=list(missing),
                keep_default_na=False,
                quoting=csv.QUOTE_NONE if self.separator == _UNQUOTED else csv.QUOTE_MINIMAL,
                skipinitialspace=True,
                skip_blank_lines=False,
                index_col=False,
                low_memory=False,
            )
            if len(frame) != len(block):
                raise ValueError(f"a quotation mark on or after line {block[0] + 1} is not closed")
            for j, size in sizes.items():
                parts[j].append(part := frame[str(j)].to_numpy(f"S{size}" if size else None))
                # A cell that reaches its last byte may have been cut short.
                cut = 0 < size < _MOST_BYTES and part.view(np.uint8)[size - 1 :: size].any()
                if cut or part.dtype.kind not in "Sif":
                    return self.read(lines, sizes | {j: max(2 * size, 32)}, decimal, missing)
        return {j: np.concatenate(parts.pop(j)) for j in sizes}

    def _excerpt(self, lines: Lines) -> memoryview:
        starts = self.starts[lines[0] : lines[-1] + 2]
        text = memoryview(self.text)[starts[0] : starts[-1]]
        if len(lines) == len(starts) - 1:
            return text
        wanted = np.isin(np.arange(lines[0], lines[-1] + 1), lines)
        return np.frombuffer(text, np.uint8)[np.repeat(wanted, np.diff(starts))].data


def split_line(line: str, separator: str) -> Row:
    if separator == _UNQUOTED or '"' not in line:
        return tuple(map(str.strip, line.split(separator)))
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"cannot split the line {line[:40]!r}: {error}") from error
    return tuple(map(str.strip, cells))


def distinct(cells: Cells) -> tuple[Lines, list[str]]:
    """Return the different cells of a column in order of appearance, after each cell's index."""
    heads = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
    found: dict[str, int] = {}
    codes = [
        found.setdefault(cell.decode(errors="ignore").strip(), len(found))
        for cell in cells[heads].tolist()
    ]
    return np.repeat(codes, np.diff(heads, append=len(cells))), list(found)


def _line_starts(text: bytes) -> Lines:
    data, step, starts = np.frombuffer(text, np.uint8), 2**20, [np.zeros(1, np.intp)]
    for k in range(0, len(data), step):
        starts.append(np.flatnonzero(data[k : k + step] == ord("\n")) + (k + 1))
        check_size(cells=sum(map(len, starts)) - 1)
    return np.concatenate(starts)
