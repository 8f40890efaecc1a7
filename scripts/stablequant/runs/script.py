"""A script's command line, which follows from the arguments of its `main`."""

import argparse
import difflib
import json
from collections.abc import Mapping
from inspect import Parameter
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

Parameters = Mapping[str, Parameter]
COUNTS: dict[Any, str] = {list: "*", UnionType: "?"}  # how many words an option takes


def command_line(parameters: Parameters) -> tuple[Path | None, dict[str, Any], dict[str, Any]]:
    """Any recipe's path, the values that `--offer` holds, and the other options."""
    parser = argparse.ArgumentParser(argument_default=argparse.SUPPRESS, allow_abbrev=False)
    parser.add_argument("RECIPE", nargs="?", type=Path, default=None, help="settings, as JSON")
    parser.add_argument("--offer", type=json.loads, default={}, help="arguments, as JSON")
    for name, parameter in parameters.items():
        kind = parameter.annotation
        item = next(iter(get_args(kind)), kind)
        parser.add_argument(
            *dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"]),
            nargs=COUNTS.get(get_origin(kind)),
            type=truth if item is bool else item if item in (int, float) else str,
        )
    options = vars(parser.parse_args())
    return options.pop("RECIPE"), options.pop("offer"), options


def truth(word: str) -> bool:
    return bool(("false", "true").index(word.lower()))


def arguments(
    parameters: Parameters, given: Mapping[str, Any], offered: Mapping[str, Any]
) -> dict[str, Any]:
    """The values for `main`. It must take all that is `given`, but not all that is `offered`."""
    values = {**offered, **given}
    unset = [name for name in parameters if name not in values]
    for name in values.keys() - parameters.keys():
        if name not in offered or difflib.get_close_matches(name, unset, cutoff=0.8):
            raise ValueError(f"main() takes no argument {name}, only {', '.join(parameters)}")
    for name in unset:
        if parameters[name].default is Parameter.empty:
            raise ValueError(f"main() needs the argument {name}, which the rule does not give")
    return {k: converted(v, parameters[k].annotation) for k, v in values.items() if k in parameters}


def converted(value: Any, kind: Any) -> Any:
    """An argument that is annotated as a path, a list of paths or a range is made one."""
    if kind in (Path, Path | None, list[Path]):
        items = [value] if isinstance(value, str | Path) else value or []
        paths = [Path(item) for item in items]
        return paths if kind == list[Path] else next(iter(paths), None)
    return range(*map(int, value.split("-"))) if kind is range else value
