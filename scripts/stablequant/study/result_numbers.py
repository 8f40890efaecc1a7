"""The numbers in a study's result files, each with what is needed to judge a move in it."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from .cell import Cell, trimmed
from .faults import pattern
from .saved_csv import SavedTable, number_in, read_saved

NAMING = (*Cell._fields, "estimator", "parameter", "cov", "test")  # as in changes.csv
LABELS = {  # for each of our CSV files, the columns that name a row
    **dict.fromkeys(("summary.csv", "distributions.csv", "coverage.csv", "tests.csv"), NAMING),
    "faults.csv": (*NAMING, "stage", "kind", "message"),
    "replication.csv": ("table", "parameter", "alpha", "beta", "theta", "statistic"),
    "curves/theta.csv": ("alpha", "beta", "theta", "parameter"),
    "curves/derivatives.csv": ("panel", "constant"),
}
NUMERIC_LABELS = ("alpha", "beta", "gamma", "delta", "n", "table", "theta", "constant")
EXACT = ("true_value", "asymptotic_variance", "cramer_rao", "published")  # no seed moves these
COUNTS = (
    "replications",
    "failed",
    "warned",
    "gaussian",
    "beta_edge",
    "below_table",
    "fewer_levels",
)
LOCATIONS = ("true_value", "mean", "bias")
NOT_FITTED = ("format", "dataset", "sha256", "seed", "table", "code")  # in a dataset's JSON


class Number(NamedTuple):
    value: float  # NaN if the field is empty
    is_exact: bool = False
    """Whether no seed can move it."""
    scale: float = 0.0
    """A number that is near zero by chance has the rounding errors of one of this size."""
    error: float = math.nan
    """Its Monte Carlo standard error."""
    replications: float = math.nan
    """The series that gave it."""
    out_of: float = math.nan
    """If it counts series, the number that were simulated."""


class ResultRow(NamedTuple):
    labels: dict[str, str]
    numbers: dict[str, Number]


Rows = dict[tuple[object, int], ResultRow]  # by their labels, and a rank among rows with the same


def read_numbers(path: Path, name: str) -> Rows:
    """The file that a study knows by `name`. A ValueError says why it cannot be read."""
    if PurePath(name).suffix == ".json":
        return {((), 0): ResultRow({}, fit_numbers(path))}
    table = read_saved(path)
    labels = [key for key in LABELS.get(name) or guessed_labels(table) if key in table.columns]
    if name in LABELS and not labels:
        raise ValueError("it lacks the columns that name its rows")
    measures = [key for key in table.columns if key not in (*labels, "note")]
    groups: dict[tuple[object, ...], list[ResultRow]] = defaultdict(list)
    for row in table.rows:
        values = {key: required_number(row, key) for key in measures}
        numbers = {key: described(name, key, values, row) for key in measures}
        named = {key: text for key in labels if (text := label_text(key, row[key]))}
        identity = sorted(
            (key, pattern(text) if key == "message" else text) for key, text in named.items()
        )
        groups[tuple(identity)].append(ResultRow(named, numbers))
    # Rows that no label tells apart, as in the file of a user's rule, go by their order.
    return {(key, rank): row for key, rows in groups.items() for rank, row in enumerate(rows)}


def in_order_of_numbers(rows: Rows) -> Rows:
    """The same, with the rows that no label tells apart ranked by their numbers."""
    groups: dict[object, list[ResultRow]] = defaultdict(list)
    for (key, _), row in rows.items():
        groups[key].append(row)
    return {
        (key, rank): row
        for key, group in groups.items()
        for rank, row in enumerate(sorted(group, key=by_values))
    }


def guessed_labels(table: SavedTable) -> list[str]:
    """For the file of a user's rule: the columns that name our own rows, and those of text."""
    texts = {key for row in table.rows for key, field in row.items() if number_in(field) is None}
    return [
        key for key in table.columns if key in texts or (key in NAMING and "n" in table.columns)
    ]


def required_number(row: Mapping[str, str], column: str) -> float:
    if (number := number_in(row[column])) is None:
        raise ValueError(f"{row[column]!r:.40} in the column {column} is not a number")
    return number


def label_text(column: str, field: str) -> str:
    """One spelling for what means the same: 720 and 720.0, NA and nothing, `ma` of 0 and none."""
    if field == "NA":
        return ""
    numbers = [number_in(part) for part in field.split()]
    values: Sequence[float] = [number for number in numbers if number is not None]
    if column not in (*NUMERIC_LABELS, "ma", "ar") or len(values) < len(numbers):
        return field
    return " ".join(
        f"{x + 0.0:.12g}" for x in (trimmed(values) if column in ("ma", "ar") else values)
    )


def by_values(row: ResultRow) -> list[float]:
    """To six digits, so that rounding errors do not decide the order."""
    values = (row.numbers[key].value for key in sorted(row.numbers))
    return [math.inf if math.isnan(value) else float(f"{value:.6g}") for value in values]


def described(
    name: str, column: str, values: Mapping[str, float], row: Mapping[str, str]
) -> Number:
    """The number in this column of a row, whose other numbers are `values`."""

    def other(key: str) -> float:
        return values.get(key, math.nan)

    if name == "replication.csv":  # whose differences are small parts of numbers such as 1.5
        size = largest(1, other("ours"))
        divisor = {"z": other("standard_error"), "relative_difference": other("published")}
        scale = 0.0 if column == "standard_error" else size / (divisor.get(column) or 1)
        return Number(
            values[column], column in EXACT or row.get("statistic") in EXACT, largest(scale)
        )
    return Number(
        values[column],
        is_exact=column in EXACT or name in ("curves/theta.csv", "curves/derivatives.csv"),
        scale=largest(other("sd"), other("mean")) if column in LOCATIONS else 0.0,
        error=other(f"{column}_mcse"),
        replications=other("replications"),
        out_of=other("replications") + other("failed") if column in COUNTS else math.nan,
    )


def largest(*values: float) -> float:
    """The largest in size of those that are finite."""
    return max((abs(value) for value in values if math.isfinite(value)), default=0.0)


def fit_numbers(path: Path) -> dict[str, Number]:
    """Those of a dataset's JSON file, under names such as params.alpha."""
    content = json.loads(path.read_bytes())
    if not isinstance(content, dict):
        raise ValueError("it is not a fit")
    fit = {key: value for key, value in content.items() if key not in NOT_FITTED}
    values, numbers = dict(leaves(fit)), {}
    for keys, value in values.items():
        # An estimate and the ends of its interval are held against its standard error too.
        model = keys[:1] if keys[0] == "process" else ()
        kind, *rest = keys[len(model) :] or ("",)
        stderr = values.get((*model, "stderr", *rest[:1]), 0.0)
        scale = (
            1.0 if keys[-1] == "pvalue" else stderr if kind in ("params", "conf_int", "s1") else 0.0
        )
        is_resampled = fit.get("cov") == "bootstrap" and keys[0] in (
            "stderr",
            "conf_int",
            "widening",
        )
        numbers[".".join(keys)] = Number(value, not is_resampled, largest(scale))
    return numbers


def fit_seed(path: Path) -> int | None:
    """A dataset has a seed of its own, for the bootstrap."""
    seed = json.loads(path.read_bytes()).get("seed")
    return seed if isinstance(seed, int) else None


def leaves(value: Any, keys: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], float]]:
    """Every number or null in a piece of JSON, with the keys that lead to it."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*keys, str(key)))
    elif not isinstance(value, str):
        yield keys, math.nan if value is None else float(value)
