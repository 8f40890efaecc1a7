"""Split the binary formats through their libraries: workbooks, Stata, Parquet and NumPy files."""

import io
import re
import zipfile
from collections.abc import Iterable
from typing import Any
from xml.parsers import expat

import numpy as np
from python_calamine import CalamineWorkbook

from .cells import fold, kind
from .decode import ZIP, check_size, reading
from .grid import Grid
from .numbers import STORED
from .table import Table

WORKBOOK = (ZIP, b"\xd0\xcf\x11\xe0")
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")


def sheet_grid(data: bytes, sheet: str | None, notes: list[str]) -> Grid:
    """Return the named sheet of a workbook, or else the only one that holds numbers."""
    form = "xlsx, xls or ods workbook"
    with reading(form):
        area = _area(data) if data.startswith(ZIP) else 0
    check_size(sheet_cells=area)
    with reading(form):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        named = [n for n in names if fold(sheet or n) == fold(n)]
        numbered = [n for k, n in enumerate(names, 1) if sheet == str(k)]
        sheets = {n: book.get_sheet_by_name(n) for n in named or numbered}
    if not sheets:
        raise ValueError(f"no sheet is named {sheet!r}; give --sheet with one of {names}")
    check_size(sheet_cells=sum((s.end[0] + 1) * (s.end[1] + 1) for s in sheets.values() if s.end))
    with reading(form):
        rows = {
            n: [[*map(_text, row)] for row in s.to_python(skip_empty_area=False)]
            for n, s in sheets.items()
        }
    usable = [n for n in rows if any(kind(cell) == "number" for row in rows[n] for cell in row)]
    if not usable:
        raise ValueError(f"there are no numbers in the sheets {list(sheets)}")
    if len(usable) > 1:
        raise ValueError(f"several sheets hold numbers; give --sheet with one of {usable}")
    if len(sheets) > 1:
        notes.append(f"Read sheet {usable[0]!r}, the only one that holds numbers.")
    return Grid.of(rows[usable[0]])


def _area(data: bytes) -> int:
    """Return the area of the sheets of an xlsx or ods file: calamine allocates every cell in it."""
    cells = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(size=sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
            height, columns = 0, {b"A"}
            for address in _ADDRESS.finditer(content if b"sheetData" in content else b""):
                height = max(height, int(address[2]))
                columns.add(address[1].upper())
            last = max(columns, key=lambda letters: (len(letters), letters))[:5]
            width = sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(last[::-1]))
            cells += _ods_area(content) if member.filename == "content.xml" else height * width
    return cells


def _ods_area(content: bytes) -> int:
    """An ods file has no addresses, but repeats rows and cells. Empty ones at the end are free."""
    row, column, extents = 0, 0, [(0, 0)]

    def visit(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        if tag == "table:table":
            row = 0
            extents.append((0, 0))
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith(("office:", "table:formula")) for name in attributes):
                extents[-1] = row, max(column, extents[-1][1])

    parser = expat.ParserCreate()
    parser.StartElementHandler = visit
    parser.Parse(content, True)
    return sum(height * width for height, width in extents)


def _text(cell: object) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return repr(cell).removesuffix(".0").replace(".", STORED)
    return " ".join(str(cell).splitlines()).strip()


def typed_table(data: bytes) -> Table | None:
    """Return the table of a NumPy, Stata or Parquet file, or None for any other."""
    import pandas as pd

    if data.startswith(b"\x93NUMPY"):
        with reading("NumPy array"):
            array = np.atleast_1d(np.load(io.BytesIO(data), allow_pickle=False).squeeze())
            frame = pd.DataFrame(array.astype(array.dtype.newbyteorder("=")))
        frame.columns = array.dtype.names or [""] * frame.shape[1]
    elif re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        with reading("Stata file"):
            frame = pd.read_stata(io.BytesIO(data))
    elif data.startswith(b"PAR1") and b"\0" in data:
        frame = _parquet(data)
    else:
        return None
    if frame.empty:
        raise ValueError("the input is empty")
    grid = Grid.of(zip(*(_cells(column) for _, column in frame.items()), strict=True))
    return Table(grid, np.arange(len(frame)), [(str(name),) for name in frame.columns])


def _parquet(data: bytes) -> Any:
    try:
        from pyarrow.parquet import ParquetFile
    except ImportError as error:
        raise ValueError(
            "a Parquet file needs pyarrow: install it, or stablequant's extra named parquet"
        ) from error
    with reading("Parquet file"):
        about = (file := ParquetFile(io.BytesIO(data))).metadata
        size = sum(about.row_group(k).total_byte_size for k in range(about.num_row_groups))
        check_size(size=size, cells=about.num_rows * about.num_columns)
        frame = file.read().to_pandas()
        return frame.reset_index(drop=frame.index.dtype.kind == "i" and not frame.index.name)


def _cells(column: Any) -> Iterable[str]:
    if column.dtype.kind == "f":  # A year or a date may be stored as 2021.0.
        return (repr(float(x)).removesuffix(".0") for x in column.to_numpy(float, na_value=np.nan))
    return (" ".join(text.split()) for text in column.astype(str).fillna(""))
