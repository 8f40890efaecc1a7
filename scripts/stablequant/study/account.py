"""The account of a comparison: a few lines for the console, and changes.csv."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ..core.storage import write_csv
from .changes import Comparison, Move
from .result_numbers import NAMING, ResultRow

COLUMNS = (*NAMING, "measure", "old", "new", "mcse", "alarm", "file", "other_labels")
MOST_NAMED = 8  # columns in one message


def write_changes(path: Path, comparison: Comparison) -> None:
    """A row for each number that moved."""
    rows = []
    for move, alarm in zip(comparison.moves, comparison.alarms(), strict=True):
        others = {key: text for key, text in move.labels.items() if key not in NAMING}
        rows.append(
            {key: move.labels.get(key, "") for key in NAMING}
            | {"measure": move.measure, "old": move.old.value, "new": move.new.value}
            | {"mcse": move.mcse, "alarm": alarm, "file": move.file, "other_labels": listed(others)}
        )
    write_csv(path, rows, COLUMNS)


def account(
    comparison: Comparison, changes_file: Path | None = None, folder: Path | None = None
) -> list[str]:
    """It says that no number moved only of numbers that were compared, and names all the rest."""
    count, files = comparison.compared.total(), ", ".join(comparison.compared)
    if comparison.moves:
        lines = list(moves(comparison, changes_file))
    elif count:
        verb, where = "was" if count == 1 else "were", f" of {folder}/" if folder else ""
        lines = [f"No number moved beyond rounding: {count:,} {verb} compared, in {files}{where}."]
    else:
        lines = ["No numbers could be compared."]
    return [wrapped(line) for line in [*lines, *left_out(comparison)]]


def moves(comparison: Comparison, changes_file: Path | None) -> Iterator[str]:
    found, count = comparison.moves, comparison.compared.total()
    files = ", ".join(dict.fromkeys(move.file for move in found))
    yield f"Numbers that moved: {len(found):,} of the {count:,} compared, in {files}."
    simulated = [move for move in found if not move.old.is_exact]
    if simulated:
        alarms = zip(found, comparison.alarms(), strict=True)
        alarm_count = sum(alarm and not move.old.is_exact for move, alarm in alarms)
        yield from meaning(comparison, simulated, alarm_count)
        yield from largest(max(simulated, key=rank), "The largest")
    if exact := [move for move in found if move.old.is_exact]:
        yield f"  Exact numbers, which no seed can move, account for {len(exact):,}."
        yield from largest(
            max(exact, key=lambda move: move.relative_change), "The largest of those"
        )
    if changes_file:
        yield f"  Each is listed in {changes_file}"


def rank(move: Move) -> tuple[float, float]:
    """Of equals, the first wins, so a mean is named before its bias."""
    if move.size:
        return float(f"{move.size:.6g}"), 0.0
    return 0.0, move.change  # among numbers that have no replications beside them


def meaning(comparison: Comparison, simulated: list[Move], alarms: int) -> Iterator[str]:
    """Whether chance can have had a part in these moves, and how many are beyond it."""
    judged = [move for move in simulated if not math.isnan(move.score)]
    # The summary's rows say how many series they rest on, and speak for the files made from them.
    telling = [move for move in simulated if move.old.replications > 0] or simulated
    seeds = {comparison.seeds[move.file] for move in telling}
    beyond = f"{alarms:,} moved" if alarms else "None moved"
    if all(move.same_series for move in telling):
        yield "  The seed is the same, so every move comes from a change, and none from chance."
        if alarms:
            yield f"  {alarms:,} also moved by more than Monte Carlo error."
        return
    if any(None in pair for pair in seeds):
        yield "  The seeds behind them are not known. If they are the same, no move is by chance."
    elif all(old != new for old, new in seeds):
        yield "  The seed is new, so simulated numbers move by chance."
    else:
        yield "  The seed or the number of replications differs, so moves can come from chance."
    if judged:
        yield f"  {beyond} by more than Monte Carlo error explains."
    if unknown := len(simulated) - len(judged):
        yield f"  For {unknown:,} there is no Monte Carlo error to judge by."


def largest(move: Move, which: str) -> Iterator[str]:
    old, new = distinct(move.old.value, move.new.value)
    yield f"  {which} is {move.measure}, from {old} to {new}, in {move.file}" + " at" * bool(
        move.labels
    )
    if move.labels:
        yield f"  {listed(move.labels)}"


def distinct(old: float, new: float) -> tuple[str, str]:
    """Both numbers, with enough digits to show that they differ."""
    digits = next((k for k in range(6, 17) if f"{old:.{k}g}" != f"{new:.{k}g}"), 17)
    return f"{old:.{digits}g}", "nothing" if math.isnan(new) else f"{new:.{digits}g}"


def left_out(comparison: Comparison) -> Iterator[str]:
    reasons = comparison.unreadable | comparison.absent | comparison.skipped
    for reason in dict.fromkeys(reasons.values()):
        names = [name for name in reasons if reasons[name] == reason]
        yield f"Not compared: {', '.join(names)} ({reason})."
    for name, rows in comparison.rows_gone.items():
        example = f", such as {listed(shared_labels(rows))}" if rows[0].labels else ""
        count = "1 row that is" if len(rows) == 1 else f"{len(rows):,} rows that are"
        yield f"Not compared: {count} gone from {name}{example}."
    for name, columns in comparison.columns_gone.items():
        yield f"Not compared: what is gone from {name}, namely {some_of(sorted(columns))}."
    if comparison.added:
        yield f"New numbers: {comparison.added.total():,}, in {', '.join(comparison.added)}."


def shared_labels(rows: list[ResultRow]) -> dict[str, str]:
    """Those that all of these rows have, which tell what went; or else the first row's."""
    first = rows[0].labels
    shared = {
        key: text for key, text in first.items() if all(row.labels.get(key) == text for row in rows)
    }
    return shared or first


def listed(labels: Mapping[str, str]) -> str:
    return ", ".join(f"{key}={text}" for key, text in labels.items())


def some_of(names: Iterable[str]) -> str:
    names = list(names)
    rest = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + rest


def wrapped(text: str) -> str:
    return textwrap.fill(
        text, 100, subsequent_indent="    ", break_on_hyphens=False, break_long_words=False
    )
