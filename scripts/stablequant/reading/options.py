"""The reader's options, as `argparse` takes them. A dataset in a study has keys of these names."""

from typing import Any

OPTIONS: dict[str, dict[str, Any]] = {
    "column": {"metavar": "NAME", "help": "by name or number; needed if several are numeric"},
    "transform": {
        "choices": ("none", "diff", "log-returns"),
        "default": "none",
        "help": "applied last, once the rows are in time order",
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
    "decimal": {"choices": ("point", "comma"), "help": "the decimal mark, if it is ambiguous"},
    "dates": {"choices": ("dmy", "mdy", "ignore"), "help": "how to read dates, or keep row order"},
    "encoding": {"help": "of a text file, such as cp1251"},
    "sheet": {"help": "of a workbook"},
}
