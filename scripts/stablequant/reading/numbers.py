"""Read numbers as people write them, under one decimal mark for the whole column."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

MISSING = frozenset(
    {"", *". .. ... - -- --- – — ? na n/a n.a. nan -nan <na> null \\n none nil missing".split()}  # noqa: SIM905
    | {"nd", "#n/a", "#na", "#n/a n/a", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#name?"}
)
_SIGNS = str.maketrans("−–\u00a0\u202f\u2009’", "--   '")
_UNIT = re.compile(r" ?(%|(?:US|[ACR])?[$€£¥₹₽₩]|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|kr|zł) ?")
_SYNTAX = {
    name: re.compile(
        rf"[-+]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?|(?i:inf|infinity)"
        rf"|[1-9](?:\d{{0,2}}(?:[{group} ']\d{{3}})+|\d?(?:,\d\d)+,\d{{3}}(?!,))(?:[{mark}]\d+)?)"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_SETTLE = "give --decimal point or --decimal comma"


class Stored(str):
    """A number from a workbook cell, whose value does not depend on the decimal mark."""


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def marks(cell: str) -> set[str]:
    """Return the decimal marks under which the cell is a number."""
    bare = _undress(cell)[0]
    return {name for name, syntax in _SYNTAX.items() if syntax.fullmatch(bare)}


def parse_numbers(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, plain: bool, notes: list[str]
) -> NDArray[np.float64]:
    """Convert a column. In a `plain` file, 1.234 has a decimal point unless shown otherwise."""

    def at(i: int) -> str:
        return f"line {lines[i]}: {cells[i][:40]!r}"

    possible = [decimal] if decimal else ["point", "comma"]
    settled_by = f"--decimal {decimal}"
    units: dict[str, int] = {}
    texts = []
    for i, cell in enumerate(cells):
        bare, unit = (cell, "") if _SYNTAX["point"].fullmatch(cell) else _undress(cell)
        units.setdefault(unit, i)
        texts.append(bare)
        fitting = [name for name in possible if _SYNTAX[name].fullmatch(bare)]
        if fitting == possible or isinstance(cell, Stored):
            continue
        if not marks(cell):
            raise ValueError(f"{at(i)} is neither a number nor a mark for a missing value")
        if not fitting:
            raise ValueError(f"{at(i)} has a decimal mark that conflicts with {settled_by}")
        possible, settled_by = fitting, at(i)
    if len(units.keys() - {""}) > 1 or {"", "%"} <= units.keys():
        raise ValueError("the column mixes units: " + " and ".join(map(at, units.values())))

    values, *others = (np.fromiter((_value(t, name) for t in texts), float) for name in possible)
    if others and (differs := values != others[0]).any():
        # 998 beside 1.002 looks like a price that crosses one thousand.
        crossing = (abs(values[~differs]) >= 100).any() and (abs(values[differs]) < 10).any()
        if not plain or crossing or any("," in text for text in texts):
            raise ValueError(
                f"{at(int(differs.argmax()))} may have a decimal mark or a thousands separator; "
                + _SETTLE
            )
    if not (finite := np.isfinite(values)).all():
        raise ValueError(f"{at(int(finite.argmin()))} is not a finite number")
    if "%" in units:
        notes.append("Divided the percentages by 100.")
        return values / 100
    return values


def _undress(cell: str) -> tuple[str, str]:
    """Separate a number from its currency or percent sign, and put any minus in front."""
    before, unit, after = (*_UNIT.split(cell.translate(_SIGNS), maxsplit=1), "", "")[:3]
    if before[-1:].isdigit() and after not in ("", ")", "-"):
        return cell, ""
    bare = (before + after).removeprefix("'")
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1].strip()
    elif bare.endswith("-"):
        bare = "-" + bare[:-1]
    return bare, unit


def _value(text: str, decimal: str) -> float:
    if decimal == "comma" and not isinstance(text, Stored):
        text = text.replace(".", "").replace(",", ".")
    return float(text.replace(",", "").replace(" ", "").replace("'", ""))
