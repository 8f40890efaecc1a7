"""Read a study's CSV files for display, and name its estimators and processes."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..core.frames import read_frame
from ..estimation.methods import METHODS, estimator_class
from ..study.cell import Entry, trimmed
from ..study.tests import DRIFT, GOF

SHORT_PROCESS = 3  # coefficients; a longer process is numbered, and spelt out in a note
LONGEST_SETTING = 60  # characters of its value
INTERVALS = {
    "hac": "HAC",
    "iid": "i.i.d.",
    "bootstrap": "block bootstrap",
    "long-memory": "long-memory",
}
TESTS = {GOF: "test of fit", DRIFT: "test for drift"}


class Naming(NamedTuple):
    """What readers are told of an estimator or a process."""

    title: str
    plain: str  # what it would be called without a title of the user's, which no other shares
    details: str = ""  # its settings or coefficients


def read_results(
    path: Path, estimators: Sequence[Entry] = (), processes: Sequence[Entry] = ()
) -> pd.DataFrame:
    """The file's rows, with each one's `process` label and its estimator's `title`.

    The entries of the configuration give any titles and settings. `process_note` and `title_note`
    are sentences that spell those settings out, and `from_file` marks a process from a file.
    """
    text = dict.fromkeys(["ma", "ar", "process", "estimator", "note"], str)
    frame = read_frame(path, dtype=text, keep_default_na=False, na_values=[""])
    frame = frame.assign(**{key: frame[key].fillna("") if key in frame else "" for key in text})
    frame["from_file"] = frame["process"] != ""

    keys = list(zip(frame["process"], frame["ma"], frame["ar"], strict=True))
    entries = {process_key(entry): entry for entry in processes}
    unique = list(dict.fromkeys(keys))
    namings = [process_naming(*key, k, entries.get(key, {})) for k, key in enumerate(unique, 1)]
    told = dict(zip(unique, titles_and_notes(namings), strict=True))
    frame["process"], frame["process_note"] = zip(*(told[key] for key in keys), strict=True)

    names, by_name = frame["estimator"].unique(), {entry["name"]: entry for entry in estimators}
    namings = [estimator_naming(name, by_name.get(name, {})) for name in names]
    shown = dict(zip(names, titles_and_notes(namings), strict=True))
    frame["title"], frame["title_note"] = zip(*map(shown.get, frame["estimator"]), strict=True)
    return frame


def process_key(entry: Entry) -> tuple[str, str, str]:
    """An entry's `process`, `ma` and `ar`, as a CSV file has them."""
    ma, ar = (" ".join(map(repr, entry.get(key, []))) for key in ("ma", "ar"))
    return entry.get("name", ""), ma, ar


def titles_and_notes(namings: Sequence[Naming]) -> list[tuple[str, str]]:
    """Titles that are all different, so that the results of two are never taken for one's."""
    titles = [naming.title for naming in namings]
    while len(counts := Counter(titles)) < len(titles):
        titles = [
            f"{title} ({naming.plain})" if counts[title] > 1 else title
            for title, naming in zip(titles, namings, strict=True)
        ]
    return [
        (title, "" if is_told(naming.details, title) else f"“{title}” has {naming.details}.")
        for title, naming in zip(titles, namings, strict=True)
    ]


def is_told(details: str, title: str) -> bool:
    """Whether a title such as "Hill, k = 20" already ends with these details."""
    return not details or f" {title}".endswith(f" {details}")


def estimator_naming(name: str, entry: Entry) -> Naming:
    default = estimator_class(name).title if name in METHODS else name
    return Naming(entry.get("title", default), name, settings_of(entry))


def process_naming(name: str, ma_text: str, ar_text: str, number: int, entry: Entry) -> Naming:
    if name:  # from a file. It must not be taken for the ARMA process that has that label.
        label = f"{name} (file)" if name == "independent" else name
        return Naming(entry.get("title", label), label, settings_of(entry))
    ma, ar = ([float(value) for value in text.split()] for text in (ma_text, ar_text))
    parts = []
    for symbol, values in (("φ", ar), ("θ", ma)):
        listed = ", ".join(map(plain, values[:24])) + (", …" if len(values) > 24 else "")
        if values:
            parts.append(f"{symbol}₁ = {listed}" if len(values) == 1 else f"{symbol} = ({listed})")
    details = ", ".join(parts)
    label = details or "independent"
    if len(ma) + len(ar) > SHORT_PROCESS or len(details) > 30:
        p, q = len(trimmed(ar)), len(trimmed(ma))
        kind = f"ARMA({p}, {q})" if p and q else f"AR({p})" if p else f"MA({q})"
        label = f"{kind}, no. {number}"
    return Naming(entry.get("title", label), label, details)


def settings_of(entry: Entry) -> str:
    texts = {key: plain(value) for key, value in entry.get("settings", {}).items()}
    return ", ".join(
        f"{key} = {text[:LONGEST_SETTING]}{'…' * (len(text) > LONGEST_SETTING)}"
        for key, text in texts.items()
    )


def plain(value: object) -> str:
    """A setting as it was given, with a true minus sign."""
    if isinstance(value, list):
        return f"({', '.join(map(plain, value))})"
    if isinstance(value, dict):
        return f"({', '.join(f'{key} = {plain(item)}' for key, item in value.items())})"
    if isinstance(value, float | int):
        return repr(float(value) if isinstance(value, float) else value).replace("-", "−")
    return str(value)


def listing(items: Sequence[str], most: int = 12) -> str:
    """Items in a sentence, as in "a, b and c"."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
