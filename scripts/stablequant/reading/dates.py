"""Read dates and times, only as far as is needed to put rows in order.

The shape of a cell is its text with every digit turned into 1. It tells where the year, the month
and the rest stand, so each shape is examined once and all its cells are converted together.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array
from .grid import Cells, Lines

HOUR, DAY = 3600, 86400
PIVOT_YEAR = 1969  # Years of two digits fall in the century that starts here, as in POSIX.
_LONGEST = 100  # In characters. An interval with both time zones fits.
_LONGEST_SPAN = 10  # In years. 1234-5678 is a serial number.
_MOST_ZONES = 4  # With more different ones, the -03:00 of 02:00-03:00 is the end of an interval.
_BLOCK = 2**15  # Cells converted at once: few enough to stay in the processor's cache.
SHAPE = bytes.maketrans(b"0123456789", b"1" * 10)
_CLOCK = re.compile(
    r"(?:^|[T ,_])(?P<H>\d\d?):(?P<M>\d\d)(?::(?P<S>\d\d)(?:[.,](?P<f>\d{1,9})\d*)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>Z|UTC|GMT)?"
    r"(?:(?P<sign>[-+])(?P<h>\d\d):?(?P<n>\d\d)?)?\s*$",
    re.IGNORECASE,
)
_COMPACT = re.compile(
    r"(?P<y>1111)(?P<m>11)(?:(?P<d>11)(?:[T _-](?P<H>11)(?P<M>11)(?P<S>11)?Z?)?)?"
)
_NAMED_ZONE = r"(?: ?\([A-Z]{3,4}\))?"  # As in 02:00 (CEST) - 02:00 (CET).
_UNTIL = re.compile(rf"{_NAMED_ZONE} *(?:[-–—/~]| to | bis ) *")
# English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters of a name will do.
_MONTHS = (
    "january januari jänner janvier janeiro enero gennaio",
    "february februari février fevrier fevereiro febrero febbraio",
    "march märz maerz mrz mars marzo março maart mrt",
    "april aprile avril abril",
    "mayo maio maggio mei",
    "june junio junho juin giugno",
    "july julio julho juillet luglio",
    "augustus août aout agosto",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_FILLER = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|de")
# One letter a token: Y for four digits, n for one or two, M for a month's name.
_LAYOUTS = {
    "Ynn": "ymd", "YMn": "ymd", "nMY": "dmy", "MnY": "mdy", "nMn": "dmy", "Mnn": "mdy",
    "Yn": "ym", "nY": "my", "YM": "ym", "MY": "my", "Mn": "my", "Ymn": "y-m",
    "Yqn": "y-q", "qnY": "-qy", "nqY": "q-y", "Ywn": "y-w", "Y-Y": "yz",
}  # fmt: skip
# The days from 1970 to the start of each month, from the year 0 on.
_MONTH_STARTS = (np.arange(120_013) - 12 * 1970).astype("M8[M]").astype("M8[D]").astype(np.int32)

# Each field is the bytes that hold it or its value: y, m, d, q (quarter), w (week), H, M, S, f
# (fraction), half (12 after noon), the time zone's sign, h (hours) and n (minutes), and z, the
# last year of a span such as 1990-1995.
_Fields = dict[str, Any]


class UndatedError(ValueError):
    """Some rows have no time that can be read. The message gives the first, and no remedy."""

    def __init__(self, cause: str, rows: NDArray[np.bool_], cell: str) -> None:
        super().__init__(cause)
        self.rows, self.cell = rows, cell


def has_date_shape(shape: str) -> bool:
    return _fields(shape, "dmy") is not None


def is_clock(cell: str) -> bool:
    """Tell whether a cell is a time of day without a date."""
    return "H" in (fields := _fields_of(cell)) and "y" not in fields


def has_zone(cell: str) -> bool:
    return bool(_fields_of(cell).keys() & {"utc", "h"})


def _fields_of(cell: str) -> _Fields:
    return _fields(cell.encode().translate(SHAPE).decode(), "dmy") or {}


def readings(cells: Sequence[str]) -> Array:
    """Return two rows of times, with the day first and with the month first. NaN is no date."""
    column = np.array([cell[:_LONGEST].encode() for cell in cells], "S")
    return np.array([_seconds(column, order)[0] for order in ("dmy", "mdy")])


def count_dates(cells: Sequence[str]) -> int:
    return int(np.isfinite(readings(cells)).any(axis=0).sum())


def has_full_year(cell: str) -> bool:
    year = _fields_of(cell).get("y", slice(0, 0))
    return year.stop - year.start == 4


def month_number(word: str) -> int:
    """Return the month that a word names or abbreviates, or 0."""
    start = word.lower().rstrip(".")
    months = [k for k, names in enumerate(_MONTHS, 1) if f" {start}" in f" {names}"]
    return months[0] if months and len(start) >= 3 else 0


def timeline(cells: Cells, lines: Lines, order: str | None) -> Array:
    """Return each row's time in seconds, provided that day/month order cannot change the ranks."""

    def at(i: int | np.intp) -> str:
        return f"line {lines[i] + 1}: {cells[i].decode(errors='ignore').strip()[:40]!r}"

    ends = re.findall(rb"(?m)(?<![\d:])\d\d?:\d\d-(\d\d:\d\d)\s*$", b"\n".join(cells[:100]))
    if len(set(ends)) > _MOST_ZONES:
        cells = np.strings.rpartition(cells, b"-")[0].copy()
    times, either = _seconds(cells, order or "dmy")
    tried = [times, _seconds(cells, "mdy")[0]] if either and not order else [times]
    valid = [times for times in tried if not np.isnan(times).any()]
    if not valid:
        undated = min(map(np.isnan, tried), key=np.count_nonzero)
        how = f"under --dates {order}" if order else "that fits its column"
        cause = f"{at(i := undated.argmax())} is not a date {how}"
        other = "mdy" if order == "dmy" else "dmy"
        if order and np.isnan(_seconds(cells, other)[0]).sum() < undated.sum():
            raise ValueError(f"{cause}; give --dates {other}")
        raise UndatedError(cause, undated, cells[i].decode(errors="ignore").strip())
    if len(valid) == 2 and not np.array_equal(*np.argsort(valid, kind="stable")):
        raise ValueError(
            f"{at((valid[0] != valid[1]).argmax())} may be day/month or month/day, and the order "
            "of the rows depends on it; give --dates dmy or --dates mdy"
        )
    return valid[0]


def _seconds(cells: Cells, order: str) -> tuple[Array, bool]:
    """Return the times, with NaN for what is no date, and whether `order` made a difference."""
    times, either = np.full(len(cells), np.nan), False
    for start in range(0, len(cells), _BLOCK):
        text = cells[start : start + _BLOCK].view(np.uint8).reshape(-1, cells.itemsize)
        digits = text - np.uint8(ord("0"))
        # This is translate(SHAPE), which would add a tenth to the time that a file takes.
        shapes = (text - (digits - np.uint8(1)) * (digits < 10)).view(cells.dtype).ravel()
        for shape, rows in _groups(shapes):
            if fields := _fields(shape, order):
                times[start : start + _BLOCK][rows] = _convert(digits[rows], fields)
                either |= _fields(shape, "dmy") != _fields(shape, "mdy")
    return times, either


def _groups(shapes: Cells) -> Iterator[tuple[str, Lines | slice]]:
    """Yield each shape with the rows that have it."""
    import pandas as pd

    if shapes.tobytes() == shapes[:1].tobytes() * len(shapes):
        groups = {shapes[0]: slice(None)}
    else:
        groups = pd.Series(shapes).groupby(shapes.astype(object), sort=False).indices
    return ((shape.decode(errors="replace"), rows) for shape, rows in groups.items())


@lru_cache(maxsize=4096)
def _fields(shape: str, order: str) -> _Fields | None:
    """Locate the fields of a date, or of the start of an interval.

    `order` is that of three bare numbers with the year last.
    """
    if "1" not in shape or len(shape.strip()) >= _LONGEST:
        return None
    if fields := _moment(shape, order):
        return fields
    for until in _UNTIL.finditer(shape):
        end = re.sub(rf"{_NAMED_ZONE}\s*$", "", shape[until.end() :])
        if (fields := _moment(shape[: until.start()], order)) and _moment(end, order):
            return fields
    return None


def _moment(shape: str, order: str) -> _Fields | None:
    def span(match: re.Match[str], group: str | int) -> slice:
        return slice(*(len(shape[:k].encode()) for k in match.span(group)))

    match = _COMPACT.fullmatch(shape.rstrip()) or _CLOCK.search(shape)
    named = {name: text for name, text in match.groupdict().items() if text} if match else {}
    fields: _Fields = {name: span(match, name) for name in named if match}
    fields["sign"] = -1 if named.get("sign") == "-" else 1
    if "half" in named:
        fields["half"] = 12 * (named["half"] in "pP")
    if match and not match.start():
        return fields
    day, layout, places = shape[: match.start() if match else None], "", list[slice | int]()
    for token in re.finditer(r"1+|[^-1\s/.,'年月日]+", day):
        if token[0][0] == "1":
            layout += {1: "n", 2: "n", 4: "Y", 8: "8"}.get(len(token[0]), "?")
            places.append(span(token, 0))
        elif not _FILLER.fullmatch(word := token[0].lower()):
            places.append(month_number(word))
            layout += "M" if places[-1] else word if word in ("m", "q", "w") else "?"
    if layout == "8" and (compact := _COMPACT.search(day)):
        return fields | {name: span(compact, name) for name in "ymd"}
    if re.fullmatch(r"1111 ?[-/] ?1111\s*", day):
        layout = "Y-Y"
    names = order if layout in ("nnY", "nnn") else _LAYOUTS.get(layout)
    if not names or ("M" not in layout and re.search(r"1,|1\s+1+\.1", day)):
        return None
    return fields | {name: place for name, place in zip(names, places, strict=True) if name != "-"}


def _convert(digits: NDArray[np.uint8], fields: _Fields) -> Array:
    """Return the seconds since 1970 of cells that have one shape."""

    def field(name: str, default: int = 0) -> Any:
        if not isinstance(place := fields.get(name, default), slice):
            return place
        return reduce(lambda value, digit: 10 * value + digit, digits.T[place].astype("i4", "C"))

    year, day = field("y", 1970), field("d", 1)
    if "y" in fields and fields["y"].stop - fields["y"].start < 4:
        year = PIVOT_YEAR + (year - PIVOT_YEAR) % 100
    month = 3 * field("q") - 2 if "q" in fields else field("m", 1)
    months = 12 * year + np.clip(month, 1, 12)
    days = _MONTH_STARTS.take(months - 1) + day - 1
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (days < _MONTH_STARTS.take(months))
    if "z" in fields:
        valid &= (year < field("z")) & (field("z") <= year + _LONGEST_SPAN)
    if "w" in fields:  # Week 1 is the one that holds 4 January.
        days += 3 - (days + 6) % 7 + 7 * (field("w") - 1)
        valid &= field("w") <= 53
    hour, minute, second = field("H"), field("M"), field("S")
    valid &= (minute < 60) & (second <= 60)
    if "half" in fields:
        hour = hour % 12 + field("half")
    minutes = 60 * hour + minute - field("sign") * (60 * field("h") + field("n"))
    if "f" in fields:
        second = second + field("f") / 10 ** (fields["f"].stop - fields["f"].start)
    return np.where(valid, float(DAY) * days + (60 * minutes + second), np.nan)
