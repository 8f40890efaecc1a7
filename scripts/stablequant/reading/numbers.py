"""Read numbers as people write them, under one decimal mark for the whole column."""

import re
from collections.abc import Collection, Iterable

import numpy as np
from numpy.typing import NDArray

from .grid import Cells, Lines, distinct

MISSING = frozenset(
    {"", *". .. ... - -- --- – — ? na n/a n.a. nan -nan <na> null \\n none nil missing".split()}  # noqa: SIM905
    | {"nd", "#n/a", "#na", "#n/a n/a", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#name?"}
)
STORED = "·"  # The decimal mark given to a workbook's numbers, which suits either convention.
_SIGNS = str.maketrans("−–\u00a0\u202f\u2009’", "--   '")
_UNIT = re.compile(r" ?(%|(?:US|[ACR])?[$€£¥₹₽₩]|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|kr|zł) ?")
_SYNTAX = {
    name: re.compile(
        rf"[-+]?(?:(?:\d+(?:[{mark}{STORED}]\d*)?|[{mark}]\d+)(?:[eEdD][-+]?\d+)?|(?i:inf|infinity)"
        rf"|[1-9](?:\d{{0,2}}(?:[{group} ']\d{{3}})+|\d?(?:,\d\d)+,\d{{3}}(?!,))(?:[{mark}]\d+)?)"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_TO_PYTHON = {
    "point": str.maketrans(f"{STORED}dD", ".ee", ", '"),
    "comma": str.maketrans(f",{STORED}dD", "..ee", ". '"),
}


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def marks(cell: str) -> set[str]:
    """Return the decimal marks under which the cell is a number."""
    bare = _undress(cell)[0]
    return {name for name, syntax in _SYNTAX.items() if syntax.fullmatch(bare)}


def settled_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark of the first cell that can have only one."""
    return next((found.pop() for found in map(marks, cells) if len(found) == 1), None)


def number(cell: str) -> float:
    """Read one cell, with a decimal point if it can have one, or return NaN."""
    found = marks(cell)
    return float(_undress(cell)[0].translate(_TO_PYTHON[max(found)])) if found else np.nan


def parse_numbers(
    column: Cells, lines: Lines, decimal: str | None, plain: bool, codes: Collection[str] = ()
) -> tuple[NDArray[np.float64], list[str]]:
    """Return the values, with NaN for a missing one or a code, and the cells that hold numbers.

    In a `plain` file, 1.234 has a decimal point unless the column shows otherwise.
    """
    index, cells = distinct(column)

    def at(k: int) -> str:
        return f"line {lines[np.argmax(index == k)] + 1}: {cells[k][:40]!r}"

    possible = [decimal] if decimal else ["point", "comma"]
    settled_by = f"--decimal {decimal}"
    units: dict[str, int] = {}
    texts = {}
    for k, cell in enumerate(cells):
        if is_missing(cell) or cell.casefold() in codes:
            continue
        texts[k], unit = (cell, "") if _SYNTAX["point"].fullmatch(cell) else _undress(cell)
        units.setdefault(unit, k)
        fitting = [name for name in possible if _SYNTAX[name].fullmatch(texts[k])]
        if len(cell) >= 250 or (not fitting and not marks(cell)):
            raise ValueError(f"{at(k)} is not a number; if it marks a gap, give it to --missing")
        if not fitting:
            raise ValueError(f"{at(k)} has a decimal mark that conflicts with {settled_by}")
        if fitting != possible:
            possible, settled_by = fitting, at(k)
    if len(units.keys() - {""}) > 1 or {"", "%"} <= units.keys():
        raise ValueError("the column mixes units: " + " and ".join(map(at, units.values())))

    readings = np.full((len(possible), len(cells)), np.nan)
    for reading, name in zip(readings, possible, strict=True):
        reading[list(texts)] = [float(text.translate(_TO_PYTHON[name])) for text in texts.values()]
    values = readings[0]
    if (differs := (values != readings[-1]) & ~np.isnan(values)).any():
        # 998 beside 1.002 looks like a price that crosses one thousand.
        crossing = (abs(values[~differs]) >= 100).any() and (abs(values[differs]) < 10).any()
        if not plain or crossing or any("," in text for text in texts.values()):
            raise ValueError(
                f"{at(int(differs.argmax()))} may have a decimal mark or a thousands separator; "
                "give --decimal point or --decimal comma"
            )
    if (infinite := np.isinf(values)).any():
        raise ValueError(f"{at(int(infinite.argmax()))} is not a finite number")
    return values[index], [cells[k] for k in texts]


def _undress(cell: str) -> tuple[str, str]:
    """Separate a number from its currency, percent sign or star, and put any minus in front."""
    cell = cell.translate(_SIGNS).rstrip("* ")
    before, unit, after = (*_UNIT.split(cell, maxsplit=1), "", "")[:3]
    if before[-1:].isdigit() and after not in ("", ")", "-"):
        return cell, ""
    bare = (before + after).removeprefix("'")
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1].strip()
    elif bare.endswith("-"):
        bare = "-" + bare[:-1]
    return bare, unit
