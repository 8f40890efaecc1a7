"""Decode: fetch the bytes of a file within the size limit, unpack them, and make text UTF-8."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

MAX_BYTES = 1_000_000_000
MAX_CELLS = 100_000_000
MAX_SHEET_CELLS = 12_000_000
ZIP = b"PK\x03\x04"

_COMPRESSORS = {b"\x1f\x8b": gzip, b"BZh[1-9]1AY": bz2, b"\xfd7zXZ": lzma}
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
_FOREIGN = {
    rb"\x80[\x02-\x05]": "a pickle, which is never opened because it could run code",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar": "an archive to be unpacked first",
    rb"%PDF-": "a PDF document",
    rb"\s*<(?i:!doctype|html|\?xml|table)": "a web page or XML",
}
_REMEDY = "save the table as CSV or xlsx"


def check_size(*, size: int = 0, cells: int = 0, sheet_cells: int = 0) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"the input is over the limit of {MAX_BYTES / 1e6:,g} MB (uncompressed)")
    if cells > MAX_CELLS:
        raise ValueError(f"the input is over the limit of {MAX_CELLS:,} cells")
    if sheet_cells > MAX_SHEET_CELLS:
        raise ValueError(f"the workbook is over the limit of {MAX_SHEET_CELLS:,} cells")


@contextmanager
def reading(form: str) -> Iterator[None]:
    """Report as a ValueError whatever a library raises on a damaged file of this form."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        raise ValueError(f"the input is not a readable {form} ({error}); {_REMEDY}") from error


def fetch(source: str | Path | IO[Any]) -> bytes:
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise ValueError(f"the source must be a path or an open file, not {type(source).__name__}")
    if source == "-" and sys.stdin is None:
        raise ValueError("standard input is closed")
    try:
        if not isinstance(source, str | os.PathLike):
            data = _drain(source)
        elif source == "-":
            data = _drain(sys.stdin.buffer)
        elif Path(source).is_file():
            check_size(size=Path(source).stat().st_size)
            data = Path(source).read_bytes()
        else:  # A pipe or a device has no size.
            with Path(source).open("rb") as stream:
                data = _drain(stream)
    except OSError as error:
        raise ValueError(f"cannot read {source}: {error.strerror or error}") from error
    check_size(size=len(data))
    return data


def unpack(data: bytes) -> bytes:
    """Return the content of a compressed file, or of a zip archive that is not a workbook."""
    for magic, module in _COMPRESSORS.items():
        if re.match(magic, data):
            with reading("compressed file"), module.open(io.BytesIO(data)) as stream:
                data = _drain(stream)
    if data.startswith(ZIP):
        with reading("xlsx, ods or zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [n for n in archive.namelist() if not re.search(r"/$|__MACOSX|\.DS_Store", n)]
            if len(names) == 1 and names != ["xl/workbook.xml"]:
                data = _drain(archive.open(names[0]))
            elif not any(re.fullmatch(r"xl/workbook\.\w+|content\.xml", name) for name in names):
                raise ValueError(f"it holds {len(names)} files, {names[:5]}; unpack one of them")
    check_size(size=len(data))
    return data


def _drain(stream: IO[Any]) -> bytes:
    """Read to the end, or to just past the size limit."""
    content = io.BytesIO()
    while content.tell() <= MAX_BYTES and (piece := stream.read(2**20)):
        content.write(piece.encode() if isinstance(piece, str) else piece)
    return content.getvalue()


def decode(data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """Return the text in UTF-8, with a line feed at the end of every line."""
    for magic, form in _FOREIGN.items():
        if re.match(magic, data[:1000].removeprefix(codecs.BOM_UTF8)):
            raise ValueError(f"the input is {form}; {_REMEDY}")
    name = encoding or _evident_encoding(data)
    try:
        if name or not data.isascii():
            data = data.decode(name or "utf-8").lstrip("\ufeff").encode()
    except LookupError as error:
        raise ValueError(f"--encoding {name} is not a known text encoding") from error
    except UnicodeError as error:
        if name:
            raise ValueError(f"the input is not valid {name}; give its --encoding") from error
        # Code pages agree on digits and separators, so a wrong one garbles only the names.
        data = data.decode("cp1252", errors="replace").encode()
        notes.append("The input is not UTF-8; read it as Windows-1252 (--encoding overrides).")
    data = data.removesuffix(b"\x1a")
    if b"\0" in data or re.search(rb"[\x01-\x08\x0e-\x1f]", data[:65536]):
        raise ValueError(
            f"the input is binary data of an unknown kind; {_REMEDY} (if text, give --encoding)"
        )
    if b"\r" in data and _count(data, "\r") != _count(data, "\n"):  # Plain CR LF may stay.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data if data.endswith(b"\n") else data + b"\n"


def skip_lines(text: bytes, count: int) -> bytes:
    """Empty the first lines, so that the others keep their numbers."""
    start = 0
    for _ in range(count):
        start = text.index(b"\n", start) + 1
        if start == len(text):
            raise ValueError(f"--skip {count} leaves no lines")
    return b"\n" * count + text[start:] if count else text


def _count(data: bytes, character: str) -> int:
    codes, step = np.frombuffer(data, np.uint8), 2**20  # Five times as fast as bytes.count.
    blocks = (codes[k : k + step] for k in range(0, len(codes), step))
    return sum(int(np.count_nonzero(block == ord(character))) for block in blocks)


def _evident_encoding(data: bytes) -> str | None:
    for marks, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return name
    # In UTF-16, digits and Latin letters have a zero in every other byte, and few in the rest.
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
