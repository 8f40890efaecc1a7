"""Read a study's CSV files for display, and name its processes."""

from pathlib import Path

import pandas as pd

from ..core.frames import read_frame
from ..estimation.methods import METHODS, make_estimator
from ..study.cell import trimmed

SHORT_PROCESS = 3  # coefficients; a longer process is numbered, and spelt out in a note


def read_results(path: Path) -> pd.DataFrame:
    """The file's rows, with each one's `process` label, `process_note` and estimator's `title`."""
    text = dict.fromkeys(["ma", "ar", "process", "estimator", "note"], str)
    frame = read_frame(path, dtype=text, keep_default_na=False, na_values=[""])
    frame = frame.assign(**{key: frame[key].fillna("") if key in frame else "" for key in text})
    keys = list(zip(frame["process"], frame["ma"], frame["ar"], strict=True))
    labels = {key: process_label(*key, k) for k, key in enumerate(dict.fromkeys(keys), 1)}
    frame["process"], frame["process_note"] = zip(*(labels[key] for key in keys), strict=True)
    titles = {name: make_estimator(name).title for name in METHODS.keys() & set(frame["estimator"])}
    frame["title"] = frame["estimator"].map(lambda name: titles.get(name, name))
    return frame


def process_label(name: str, ma_text: str, ar_text: str, number: int) -> tuple[str, str]:
    if name:  # from a file. It must not be taken for the ARMA process that has that label.
        return f"{name} (file)" if name == "independent" else name, ""
    ma, ar = ([float(value) for value in text.split()] for text in (ma_text, ar_text))
    parts = []
    for symbol, values in (("φ", ar), ("θ", ma)):
        listed = ", ".join(map(plain, values[:24])) + (", …" if len(values) > 24 else "")
        if values:
            parts.append(f"{symbol}₁ = {listed}" if len(values) == 1 else f"{symbol} = ({listed})")
    full = ", ".join(parts) or "independent"
    if len(ma) + len(ar) <= SHORT_PROCESS and len(full) <= 30:
        return full, ""
    p, q = len(trimmed(ar)), len(trimmed(ma))
    kind = f"ARMA({p}, {q})" if p and q else f"AR({p})" if p else f"MA({q})"
    return f"{kind}, no. {number}", f"Process {number} has {full}."


def plain(value: object) -> str:
    """A setting as it was given, with a true minus sign."""
    return repr(float(value)).replace("-", "−") if isinstance(value, float) else str(value)
