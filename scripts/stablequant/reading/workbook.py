"""Read one sheet of an xlsx workbook as rows of cells."""

import io
import re
import zipfile

from python_calamine import CalamineWorkbook

from . import source
from .cells import Row, fold
from .numbers import Stored, marks

_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")


def sheet_rows(data: bytes, sheet: str | None, notes: list[str]) -> list[Row]:
    try:
        size, cells = _extent(data)
    except Exception as error:  # Each decompressor has error types of its own.
        raise ValueError(f"the input is not a readable xlsx workbook: {error}") from error
    source.check_size(size=size, cells=cells)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        sheets = {name: _rows(book, name) for name in names if fold(sheet or name) == fold(name)}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        raise ValueError(f"the input is not a readable xlsx workbook: {error}") from error
    if not sheets:
        raise ValueError(f"no sheet is named {sheet!r}; give --sheet with one of {names}")
    usable = [name for name, rows in sheets.items() if any(marks(c) for r in rows for c in r)]
    if not usable:
        raise ValueError(f"there are no numbers in the sheets {list(sheets)}")
    if len(usable) > 1:
        raise ValueError(f"several sheets hold numbers; give --sheet with one of {usable}")
    if len(sheets) > 1:
        notes.append(f"Read sheet {usable[0]!r}, the only one that holds numbers.")
    return sheets[usable[0]]


def _extent(data: bytes) -> tuple[int, int]:
    """Return the unpacked size and the area of the sheets: calamine allocates every cell in it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size, cells = sum(member.file_size for member in archive.infolist()), 0
        if size > source.MAX_BYTES:
            return size, cells
        if "xl/workbook.xml" not in archive.namelist():
            raise ValueError("it is another kind of zip archive")
        for member in archive.infolist():
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
            height, columns = 0, {b"A"}
            for address in _ADDRESS.finditer(content if b"sheetData" in content else b""):
                height = max(height, int(address[2]))
                columns.add(address[1].upper())
            last = max(columns, key=lambda letters: (len(letters), letters))[:5]
            cells += height * sum((letter - 64) * 26**i for i, letter in enumerate(last[::-1]))
    return size, cells


def _rows(book: CalamineWorkbook, name: str) -> list[Row]:
    grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    return [tuple(map(_text, row)) for row in grid]


def _text(cell: object) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Stored(repr(cell).removesuffix(".0"))
    return str(cell).strip()
