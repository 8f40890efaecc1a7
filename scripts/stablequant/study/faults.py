"""Count the exceptions and warnings of a user's estimator, one replication at a time."""

import re
import warnings
from collections.abc import Callable, Iterable
from typing import Any

from ..core.user_file import UserError

MOST_MESSAGES = 50  # that are told apart; the rest are counted together


class Faults:
    """Each record has a `kind`, a `message`, a `count` and the first `replication` to show it.

    The kinds are "error", "warning" and "nan". Messages that differ only in numbers count as one.
    `series` holds the arguments with which `simulation.series` draws the cell's series again.
    """

    def __init__(
        self, on_error: str = "stop", records: Iterable[dict[str, Any]] = (), **series: object
    ) -> None:
        self.on_error, self.series = on_error, series
        self._records: dict[tuple[str, str], dict[str, Any]] = {}
        for record in records:
            self.add(**record)

    @property
    def records(self) -> list[dict[str, Any]]:
        return sorted(self._records.values(), key=lambda r: (r["replication"], r["kind"]))

    def add(self, kind: str, message: str, replication: int, count: int = 1) -> None:
        key = kind, pattern(message)
        if key not in self._records and len(self._records) >= MOST_MESSAGES:
            key = kind, (message := "(other messages)")
        first = {"kind": kind, "message": message, "replication": replication, "count": 0}
        self._records.setdefault(key, first)["count"] += count

    def attempt(self, work: Callable[[range], None], numbers: range) -> set[int]:
        """Do the work of these replications, and return those whose exceptions were counted.

        If anything is raised or warned of, each is tried alone, to find which are to blame.
        """
        error = None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                work(numbers)
            except UserError as raised:
                error = raised
        if error and not error.__cause__:  # a result of the wrong form is a mistake in the file
            raise self._located(error, numbers)
        if len(numbers) > 1 and (error or caught):
            failed = set[int]().union(*(self.attempt(work, range(k, k + 1)) for k in numbers))
            if error and not failed:  # it fails only on several series at once
                raise self._located(error, numbers)
            return failed
        if error and self.on_error == "stop":
            raise self._located(error, numbers)
        if error:
            self.add("error", one_line(error.__cause__), numbers[0])
            return set(numbers)
        if caught:
            self.add("warning", one_line(caught[0].message), numbers[0])
        return set()

    def _located(self, error: UserError, numbers: range) -> ValueError:
        """The error, with the replications that caused it and the way to get their series."""
        low, high = numbers[0], numbers[-1]
        which = f"replication {low}" if low == high else f"replications {low} to {high}"
        arguments = {**self.series, "replication": low}
        return ValueError(
            f"on {which}, {error}\nTo get the series of replication {low}:\n"
            "  from stablequant.study.simulation import series\n"
            f"  x = series({', '.join(f'{key}={value!r}' for key, value in arguments.items())})"
        )


def pattern(message: str) -> str:
    return re.sub(r"-?\d[\d.e+-]*", "0", message)


def one_line(problem: object) -> str:
    return f"{type(problem).__name__}: {' '.join(str(problem).split())}"[:200]
