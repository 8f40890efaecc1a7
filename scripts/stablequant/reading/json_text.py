"""Recognise JSON and other lists in brackets, which are not read, and say how to convert them."""

import json
import re
from contextlib import suppress
from typing import Any

_MOST_BYTES = 20_000_000  # A longer text is judged by its start, since parsing takes much memory.
_NUMBER = rb"[-+.]*\d[\d.eE+-]*"
_OPENING = re.compile(rb'\s*(\[\s*)*\{\s*"')
_START = re.compile(rb"\s*[\[{]")
# As Python and NumPy print a list, or JSON that was cut short. [1] and [0, 5) may start a table.
_LIST_START = re.compile(rb"\s*\[\s*(\[|((%b|nan|None|null)[\s,]+){3})" % _NUMBER)
_LIST_BODY = re.compile(rb"(?:[-+.,\d\s\[\]eE]++|nan|NaN|None|null)*+")
# A list whose brackets stand apart from its values is a row or a column already.
_ROW = re.compile(rb"\s*\[ [^\[\],\n]* \]\s*")
_COLUMN = re.compile(rb'\s*\[\s*\n(?:[ \t]*(?:"?%b"?|null|NaN),?\s*\n)++[ \t]*\]\s*' % _NUMBER)
_PLAIN_KEY = re.compile(r"[\w ().:/-]+")  # It is safe between quotation marks in any shell.
_FEW_COLUMNS = 12
_MOST = 0.75  # A member that holds this share of an object's values is the table.
_LOAD = "json.load(open('FILE', 'rb'))"
_LOAD_LINES = "[json.loads(line) for line in open('FILE', 'rb') if line.strip()]"
_NAMED = ".add_prefix('v')"
_SAVE = ".to_csv('series.csv', mode='x', index=False)"  # That mode replaces no file.
_SAVE_KEYS = ".to_csv('series.csv', mode='x', index_label='key')"


def refuse_json(text: bytes) -> None:
    if not _START.match(text) or _ROW.fullmatch(text) or _COLUMN.fullmatch(text):
        return
    value, load = _parsed(text) if len(text) <= _MOST_BYTES else (None, "")
    conversion = None
    with suppress(RecursionError):
        conversion = _conversion(value, load) if value else None
    if conversion:
        raise ValueError(
            "the input is JSON, which is not read; convert it with this command, where FILE is "
            "the file, unpacked if need be, and then fit series.csv:\n"
            f'python -c "import json, pandas; {conversion}"'
        )
    if value is not None or _OPENING.match(text):
        raise ValueError(
            "the input is JSON, which is not read; save the part that holds the series as CSV, "
            "with one value and its date on each line"
        )
    if _LIST_START.match(text) and _LIST_BODY.fullmatch(text):
        raise ValueError(
            "the input is a list in brackets, like JSON, which is not read; save it without the "
            "brackets, with one value on each line"
        )


def _parsed(text: bytes) -> tuple[Any, str]:
    """Return the value of JSON or of JSON lines, or else None, with the Python that loads it."""
    with suppress(ValueError, RecursionError):
        return json.loads(text), _LOAD
    with suppress(ValueError, RecursionError):
        values = [json.loads(line) for line in text.splitlines() if line.strip()]
        if all(isinstance(value, list | dict) for value in values):  # [2021] may head a column.
            return values, _LOAD_LINES
    return None, ""


def _conversion(value: Any, load: str) -> str | None:
    """Return the Python that saves the value as a table, or None if that takes judgement.

    Every column gets a name that is no number, or else the header could be taken for data.
    """
    listed = isinstance(value, list)
    if _is_flat(value):
        return f"pandas.Series({load}, name='value')" + (_SAVE if listed else _SAVE_KEYS)
    members = dict(enumerate(value)) if listed else value
    if len(members) > 1 and all(map(_is_flat, members.values())):
        kinds, sizes = {*map(type, members.values())}, {*map(len, members.values())}
        frame, long = f"pandas.DataFrame({load})", max(sizes) > len(members)
        if listed and kinds == {dict}:
            return frame + _SAVE
        if len(kinds) == len(sizes) == 1:  # Time runs along the longer side.
            if listed:
                return frame + ".T" * (long and len(members) <= _FEW_COLUMNS) + _NAMED + _SAVE
            if not long:
                return frame + ".T" + _NAMED * (kinds == {list}) + _SAVE_KEYS
            return frame + (_SAVE if kinds == {list} else _SAVE_KEYS)
    key = max(members, key=lambda key: _count(members[key]))
    holds_most = _count(members[key]) >= _MOST * _count(value)
    if holds_most and isinstance(members[key], list | dict) and _PLAIN_KEY.fullmatch(str(key)):
        return _conversion(members[key], f"{load}[{key!r}]")
    return None


def _is_flat(value: Any) -> bool:
    """Tell whether this is a list or an object that holds no others."""
    if not isinstance(value, list | dict):
        return False
    members = value.values() if isinstance(value, dict) else value
    return not any(isinstance(member, list | dict) for member in members)


def _count(value: Any) -> int:
    if not isinstance(value, list | dict):
        return 1
    return sum(map(_count, value.values() if isinstance(value, dict) else value))
