"""Read dates and times, only as far as is needed to put rows in order."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

KEEP_ORDER = "give --dates ignore to keep the file's row order"
TIME = re.compile(
    r"(?:^|[T ,_])(\d\d?):([0-5]\d)(?::([0-6]\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)?"
    r" ?(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE,
)
# English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = (
    *("jan|jän|ene|gen", "f[eé][bv]", "m[aä]r|mrz|mrt|maa", "a[pvb]r", "ma[yig]|mei"),
    *("jun|juin|giu", "jul|juil|lug", "aug|ao[uû]|ago", "se[pt]", "o[cktu]t", "nov", "d[eéi][czs]"),
)
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\bde\b")
# One letter a token: Y for four digits, n for one or two, M for a month's name.
_LAYOUTS = {
    "Ynn": "ymd", "YMn": "ymd", "nMY": "dmy", "MnY": "mdy", "nMn": "dmy", "Mnn": "mdy",
    "Yn": "ym", "nY": "my", "YM": "ym", "MY": "my", "Mn": "my", "Ymn": "y-m",
    "Yqn": "y-q", "qnY": "-qy", "nqY": "q-y", "Ywn": "y-w",
}  # fmt: skip


def is_date(cell: str) -> bool:
    return len(cell) < 60 and any(_moment(cell, order) is not None for order in ("dmy", "mdy"))


def has_full_year(cell: str) -> bool:
    """Tell whether the year has four digits and is not part of a number such as 2020.10."""
    return "Y" in _tokens(TIME.sub("", cell))[0] and not re.fullmatch(r"\d{4}\.\d+", cell)


def timeline(cells: Sequence[str], lines: Sequence[int], order: str | None) -> NDArray[np.float64]:
    """Return each row's time in seconds, provided that day/month order cannot change the ranks."""
    readings: list[NDArray[np.float64]] = []
    failures = []
    either = any(_tokens(TIME.sub("", cell))[0] in ("nnY", "nnn") for cell in cells)
    for name in [order] if order else ["dmy", "mdy"] if either else ["dmy"]:
        times = np.array([_moment(cell, name) for cell in cells], float)
        if np.isnan(times).any():
            failures.append(int(np.isnan(times).argmax()))
        else:
            readings.append(times)
    if not readings:
        i, how = max(failures), f" under --dates {order}" if order else " that fits its column"
        raise ValueError(f"line {lines[i]}: {cells[i][:40]!r} is not a date{how}; {KEEP_ORDER}")
    first, last = (np.argsort(readings[k], kind="stable") for k in (0, -1))
    if (first != last).any():
        i = int((readings[0] != readings[-1]).argmax())
        raise ValueError(
            f"line {lines[i]}: {cells[i]!r} may be day/month or month/day, and the order of the "
            "rows depends on it; give --dates dmy or --dates mdy"
        )
    return readings[0]


def _moment(cell: str, order: str) -> float | None:
    if not (time := TIME.search(cell)):
        return _midnight(cell, order)
    hour, minute, second, half, sign, zone_hour, zone_minute = time.groups("0")
    hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half in "pP")
    offset = (60 * int(zone_hour) + int(zone_minute)) * (-1 if sign == "-" else 1)
    seconds = 60 * (60 * hours + int(minute) - offset) + float(second.replace(",", "."))
    day = _midnight(cell[: time.start()], order) if time.start() else 0
    return None if day is None else day + seconds


@lru_cache(maxsize=4096)
def _tokens(text: str) -> tuple[str, list[int]]:
    text = _FILLER.sub("", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text.lower()))
    layout, numbers = "", []
    for token in re.findall(r"\d+|[^-\d\s/.,'年月日]+", text[:60]):
        if token.isdecimal():
            layout += {1: "n", 2: "n", 4: "Y"}.get(len(token), "?")
            numbers.append(int(token))
        else:
            month = next((i for i, name in enumerate(_MONTHS, 1) if re.match(name, token)), 0)
            layout += "M" if month else token if len(token) == 1 else "?"
            numbers.append(month)
    return layout, numbers


@lru_cache(maxsize=4096)
def _midnight(text: str, order: str) -> float | None:
    layout, numbers = _tokens(text)
    fields = order if layout in ("nnY", "nnn") else _LAYOUTS.get(layout)
    if not fields or ("M" not in layout and re.search(r",|\d\s+\d+\.\d", text)):
        return None
    part = dict(zip(fields, numbers, strict=True))
    year = part["y"] if "Y" in layout else 1969 + (part["y"] - 69) % 100
    try:
        if "w" in part:
            day = date.fromisocalendar(year, part["w"], 1)
        else:
            day = date(year, part.get("m", 3 * part.get("q", 0)), part.get("d", 1))
    except ValueError:
        return None
    return (day - date(1970, 1, 1)).total_seconds()
