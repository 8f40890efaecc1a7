"""The reader's options. A dataset in a study has keys of the same names."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ..core.arguments import checked_count, chosen

OPTIONS: dict[str, dict[str, Any]] = {  # As `argparse` takes them.
    "column": {"metavar": "NAME", "help": "the column to fit, by name or number"},
    "across": {"metavar": "FIRST:LAST", "help": "read these columns of one row after another"},
    "down": {"metavar": "FIRST:LAST", "help": "read down these columns, one after another"},
    "transform": {
        "choices": ("none", "diff", "log-returns"),
        "default": "none",
        "help": "fit the differences or the log-returns (default: none)",
    },
    "missing": {
        "action": "append",
        "metavar": "CODE",
        "help": "a number or word that marks a missing value, or none; may be repeated",
    },
    "where": {
        "action": "append",
        "metavar": "COLUMN=VALUE",
        "help": "read only the rows that have this value; may be repeated",
    },
    "time": {"action": "append", "metavar": "COLUMN", "help": "the column that orders the rows"},
    "rows": {
        "choices": ("oldest-first", "newest-first"),
        "help": "the file is one series in this order, and no dates are looked at",
    },
    "skip": {"type": int, "metavar": "LINES", "help": "pass over so many lines at the top"},
    "decimal": {"choices": ("point", "comma"), "help": "the decimal mark, if it is ambiguous"},
    "dates": {"choices": ("dmy", "mdy", "ignore"), "help": "how to read 01/02/2021"},
    "encoding": {"help": "the encoding of a text file, such as cp1251"},
    "sheet": {"help": "the sheet of a workbook, by name or number"},
}


@dataclass(frozen=True)
class Options:
    """The options in one form, whichever Python values they were given as."""

    column: str | None
    ends: list[tuple[str, str]]  # The ways to split FIRST:LAST, whose names may hold colons.
    way: str  # "down" if that option gave the ends, and otherwise "across".
    transform: str
    missing: set[str]  # Without letter case.
    where: list[tuple[str, str]]
    time: str | None
    rows: str | None
    skip: int
    decimal: str | None
    dates: str | None
    encoding: str | None
    sheet: str | None


def checked_options(arguments: Mapping[str, Any]) -> Options:
    given = {name: arguments[name] for name in OPTIONS}
    if given["decimal"] in (".", ","):
        given["decimal"] = "point" if given["decimal"] == "." else "comma"
    for name, value in given.items():
        if value is not None and "choices" in OPTIONS[name]:
            chosen(f"--{name}", value, OPTIONS[name]["choices"])
    if given["dates"] == "ignore":
        given["rows"] = given["rows"] or "oldest-first"
    if given["time"] is not None and given["rows"]:
        raise ValueError("--time cannot go with --rows or --dates ignore, which look at no dates")
    if len(rivals := [n for n in ("column", "across", "down") if given[n] is not None]) > 1:
        raise ValueError(f"--{rivals[0]} cannot go with --{rivals[1]}; choose rows with --where")
    if isinstance(given["time"], list):
        if len(given["time"]) != 1:
            raise ValueError("give --time once, or leave it out to have dates and hours combined")
        (given["time"],) = given["time"]
    for name in ("column", "time", "sheet", "encoding"):
        given[name] = None if given[name] is None else _name(name, given[name])
    given["way"] = "across" if given["down"] is None else "down"
    given["ends"] = _ends("across", given.pop("across")) + _ends("down", given.pop("down"))
    given["transform"] = given["transform"] or "none"
    given["missing"] = {code.strip().casefold() for code in _texts(given["missing"])}
    given["where"] = _conditions(given["where"])
    given["skip"] = 0 if given["skip"] is None else checked_count("--skip", given["skip"], least=0)
    return Options(**given)


def keep_order(runs: int = 0) -> str:
    """Advise --rows, in the direction in which the rows are known to run, if they are.

    That option turns off every check of the dates, so make those checks before advising it.
    """
    both = "--rows oldest-first or --rows newest-first"
    option = {1: "--rows oldest-first", -1: "--rows newest-first"}.get(runs, both)
    return f"give {option} to keep the file's order"


def _name(option: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise ValueError(f"--{option} must be a name or a whole number, not {value!r}")
    return str(value)


def _texts(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [str(item) for item in value]
    return [] if value is None else [str(value)]


def _conditions(where: object) -> list[tuple[str, str]]:
    if isinstance(where, Mapping):
        return [(_name("where", name), str(value).strip()) for name, value in where.items()]
    parts = [condition.partition("=") for condition in _texts(where)]
    for name, equals, _ in parts:
        if not equals:
            raise ValueError(f"--where {name} must have the form COLUMN=VALUE")
    return [(name.strip(), value.strip()) for name, _, value in parts]


def _ends(option: str, value: object) -> list[tuple[str, str]]:
    if isinstance(value, list | tuple) and len(value) == 2:
        return [(_name(option, value[0]), _name(option, value[1]))]
    text = value.strip() if isinstance(value, str) else ""
    ends = [(text[:k], text[k + 1 :]) for k in range(1, len(text) - 1) if text[k] == ":"]
    if value is not None and not ends:
        raise ValueError(f"--{option} must have the form FIRST:LAST, as in Jan:Dec, not {value!r}")
    return ends
