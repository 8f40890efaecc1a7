"""Fetch the bytes of a file or of standard input, within the size limit, and decode them."""

import codecs
import re
import sys
from contextlib import nullcontext
from pathlib import Path

MAX_BYTES = 300_000_000
MAX_CELLS = 12_000_000

_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}


def check_size(*, size: int = 0, cells: int = 0) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"the input is over the limit of {MAX_BYTES / 1e6:g} MB (uncompressed)")
    if cells > MAX_CELLS:
        raise ValueError(f"the input is over the limit of {MAX_CELLS:,} cells")


def fetch(source: str | Path) -> bytes:
    if source == "-" and sys.stdin is None:
        raise ValueError("standard input is closed")
    try:
        if source != "-":
            check_size(size=Path(source).stat().st_size)
        with nullcontext(sys.stdin.buffer) if source == "-" else Path(source).open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {source}: {error.strerror or error}") from error
    check_size(size=len(data))
    return data


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Return the text, with every line ending turned into a line feed."""
    if data.startswith((b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")):
        raise ValueError("the input is compressed; unpack it first")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("the input is an xls or encrypted workbook; save it as plain xlsx or CSV")
    name = encoding or _evident_encoding(data)
    try:
        text = data.decode(name or "utf-8")
    except LookupError as error:
        raise ValueError(f"--encoding {name} is not a known text encoding") from error
    except UnicodeError as error:
        if name:
            raise ValueError(f"the input is not valid {name}; give its --encoding") from error
        # Code pages agree on digits and separators, so a wrong one garbles only the names.
        text = data.decode("cp1252", errors="replace")
        notes.append("The input is not UTF-8; read it as Windows-1252 (--encoding overrides).")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\0" in text or re.search(r"[\x01-\x08\x0e-\x1f]", text[:65536]):
        raise ValueError("the input is binary data, not text or xlsx (if text, give --encoding)")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _evident_encoding(data: bytes) -> str | None:
    for marks, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return name
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > len(data[:4096]) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
