"""Read numbers as people write them, under one decimal mark for the whole column."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .grid import Cells, Lines, distinct

MISSING = frozenset(
    {"", *". .. ... - -- --- – — ? na n/a n.a. nan -nan <na> null \\n none nil missing".split()}  # noqa: SIM905
    | {"nd", "#n/a", "#na", "#n/a n/a", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#name?"}
)
STORED = "·"  # The decimal mark given to a workbook's numbers, which suits either convention.
LONGEST_CELL = 250  # In characters. Longer cells are text, and are read only in part.
FLAGS = "*#†‡"  # These mark a value as provisional, estimated or the like.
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
_GAP = "; if it marks a gap, give it to --missing"
_MEND = "; if it holds a value, write that as a plain number, since --missing would drop it"
_DIGIT = re.compile(r"\d")
_ONE = "; if it holds several series, choose one with --where"


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def marks(cell: str) -> set[str]:
    """Return the decimal marks under which the cell is a number."""
    bare = _undress(cell)[0]
    return {name for name, syntax in _SYNTAX.items() if syntax.fullmatch(bare)}


def settled_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark of the first cell that can have only one."""
    return next((found.pop() for found in map(marks, cells) if len(found) == 1), None)


@lru_cache(maxsize=4096)
def number(cell: str) -> float:
    """Read one cell, with a decimal point if it can have one, or return NaN."""
    found = marks(cell)
    return float(_undress(cell)[0].translate(_TO_PYTHON[max(found)])) if found else np.nan


def parse_numbers(
    column: Cells,
    lines: Lines,
    decimal: str | None,
    plain: bool,
    codes: Collection[str] = (),
    whole_column: Callable[[], list[str]] | None = None,
) -> tuple[NDArray[np.float64], list[str]]:
    """Return the values, with NaN for a missing one or a code, and the cells that hold numbers.

    In a `plain` file, 1.234 has a decimal point unless the column shows otherwise. If the
    cells are only some of the column, `whole_column` gives all, to settle what they leave open.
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
        if len(cell) >= LONGEST_CELL or (not fitting and not marks(cell)):
            raise ValueError(f"{at(k)} is not a number{_MEND if _DIGIT.search(cell) else _GAP}")
        if not fitting:
            raise ValueError(f"{at(k)} has a decimal mark that conflicts with {settled_by}{_ONE}")
        if fitting != possible:
            possible, settled_by = fitting, at(k)
    if len(units.keys() - {""}) > 1 or {"", "%"} <= units.keys():
        raise ValueError(f"the column mixes units: {' and '.join(map(at, units.values()))}{_ONE}")

    readings = np.full((len(possible), len(cells)), np.nan)
    for reading, name in zip(readings, possible, strict=True):
        reading[list(texts)] = [float(text.translate(_TO_PYTHON[name])) for text in texts.values()]
    values = readings[0]
    if (differs := (values != readings[-1]) & ~np.isnan(values)).any():
        evidence = whole_column() if whole_column else cells
        mark = _likely_mark([cell for cell in evidence if cell.casefold() not in codes], plain)
        if not mark:
            raise ValueError(
                f"{at(int(differs.argmax()))} may have a decimal mark or a thousands separator; "
                "give --decimal point or --decimal comma"
            )
        values = readings[possible.index(mark)]
    if (infinite := np.isinf(values)).any():
        raise ValueError(f"{at(int(infinite.argmax()))} is not a finite number{_GAP}")
    return values[index], [cells[k] for k in texts]


def _likely_mark(cells: list[str], plain: bool) -> str | None:
    """Return the decimal mark of a column that has cells such as 1.234, or None if in doubt."""
    numbers = {_undress(cell)[0]: found for cell in cells if (found := marks(cell))}
    if settled := {mark for found in numbers.values() if len(found) == 1 for mark in found}:
        return settled.pop() if len(settled) == 1 else None
    # 998 beside 1.002 looks like a price that crosses one thousand.
    crossing = all(
        any(re.fullmatch(form, text) for text in numbers)
        for form in (r"[-+]?[1-9]\d\d", r"[-+]?\d\.\d{3}")
    )
    return "point" if plain and not crossing and "," not in "".join(numbers) else None


def _undress(cell: str) -> tuple[str, str]:
    """Separate a number from its currency, percent sign, flag or comment. Put any minus first."""
    cell = cell.translate(_SIGNS).partition(" # ")[0].rstrip(FLAGS + " ")
    before, unit, after = (*_UNIT.split(cell, maxsplit=1), "", "")[:3]
    if before[-1:].isdigit() and after not in ("", ")", "-"):
        return cell, ""
    bare = (before + after).removeprefix("'")
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1].strip()
    elif bare.endswith("-"):
        bare = "-" + bare[:-1]
    return bare, unit
