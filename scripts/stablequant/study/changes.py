"""Which numbers differ between two sets of results, and whether by more than Monte Carlo error."""

import math
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from statistics import NormalDist
from typing import NamedTuple

from .result_numbers import (
    LABELS,
    Number,
    ResultRow,
    Rows,
    fit_seed,
    in_order_of_numbers,
    read_numbers,
)

ROUNDING = 1e-8  # as a share of a number's size. Processors differ by up to 3e-10.
FALSE_ALARMS = 0.01  # the most that may be raised by a new seed, for the whole study
FEWEST = 10  # replications from which a standard error is worth judging by
SPREADS = ("sd", "rmse", "n_variance", "n_mse", "mse_ratio")  # positive, so they move by factors
Seeds = tuple[int | None, int | None]  # of the old study and of the new; None if unknown


class Move(NamedTuple):
    """A number that differs by more than rounding."""

    file: str
    labels: dict[str, str]  # of its row
    measure: str  # its column
    old: Number
    new: Number
    same_series: bool = False
    """Whether both come from the same simulated series, so that chance has no part in the move."""

    @property
    def change(self) -> float:
        """NaN if the number has gone."""
        return abs(self.new.value - self.old.value)

    @property
    def relative_change(self) -> float:
        return relative_change(self.old, self.new)

    @property
    def is_count(self) -> bool:
        """Whether it counts events among as many series as before."""
        return self.old.out_of == self.new.out_of and min(self.old.value, self.new.value) >= 0

    @property
    def mcse(self) -> float:
        """The standard error of the change, as if the runs were independent; NaN if unknown."""
        if self.old.is_exact:
            return 0.0
        if self.is_count:
            return math.sqrt(self.old.value + self.new.value)
        if not (self.old.replications >= FEWEST and self.new.replications >= FEWEST):
            return math.nan
        if math.isnan(self.new.value):
            return self.old.error
        return math.hypot(self.old.error, self.new.error)

    @property
    def score(self) -> float:
        """The change as a normal score; NaN if it has no standard error to be judged by."""
        if math.isnan(error := self.mcse):
            return math.nan
        if self.same_series and not self.old.is_exact and not self.is_count:
            # One wild replication widens its own error bar, and here it cannot be bad luck.
            error = math.sqrt(2) * min(self.old.error, self.new.error)
        if not error or not math.isfinite(self.change):  # it did not vary, or it has gone
            return math.inf
        if self.is_count:
            return self.change / error
        return normal_score(
            self.change / error, min(self.old.replications, self.new.replications) - 1
        )

    @property
    def size(self) -> float:
        """What ranks simulated moves: about how many of the smaller standard error they span."""
        if not math.isfinite(self.change):
            return math.inf
        if self.is_count:
            return self.score
        old, new = self.old, self.new
        if known := [number for number in (old, new) if number.error > 0]:
            surer = min(known, key=lambda number: number.error)
            if self.measure in SPREADS and old.value > 0 and new.value > 0:
                return abs(math.log(new.value) - math.log(old.value)) * surer.value / surer.error
            return self.change / surer.error
        if old.replications > 0:  # a median, say, whose error is some part of its size
            return self.relative_change * math.sqrt(old.replications)
        return 0.0


def normal_score(t: float, df: float) -> float:
    """From Student's t, by the approximation of Wallace (1959)."""
    return math.sqrt(df * math.log1p(t * t / df)) * (8 * df + 1) / (8 * df + 3)


def relative_change(old: Number, new: Number) -> float:
    """The least tolerance at which they agree."""
    if old.value == new.value:
        return 0.0
    if not math.isfinite(change := abs(new.value - old.value)):
        return math.inf
    return change / max(abs(old.value), abs(new.value), min(old.scale, new.scale))


@dataclass
class Comparison:
    """What was found in the files that were added to it. Its mappings go by a file's name."""

    tolerance: float = ROUNDING
    compared: Counter[str] = field(default_factory=Counter)
    """How many of the old numbers have a place in the new file."""
    moves: list[Move] = field(default_factory=list)
    seeds: dict[str, Seeds] = field(default_factory=dict)
    rows_gone: dict[str, list[ResultRow]] = field(default_factory=dict)
    columns_gone: dict[str, set[str]] = field(default_factory=dict)
    added: Counter[str] = field(default_factory=Counter)
    """How many of the new numbers have no old one."""
    absent: dict[str, str] = field(default_factory=dict)
    """Old files that have no new one. This and the next two give the reason in words."""
    unreadable: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    """Files that were left out with no fault of the new results."""

    def add(self, name: str, old_path: Path, new_path: Path, seeds: Seeds = (None, None)) -> None:
        """Compare two versions of the file that a study knows by this name."""
        versions = []
        for path in (old_path, new_path):
            try:
                versions.append(read_numbers(path, name))
            except (OSError, ValueError) as error:
                self.unreadable[name] = f"{path} cannot be read, because {error}"
                return
        old, new = versions
        if self.disagreements(old, new):  # perhaps only because the rows were sorted
            ordered = in_order_of_numbers(old), in_order_of_numbers(new)
            old, new = min((old, new), ordered, key=lambda pair: self.disagreements(*pair))
        if name not in LABELS and not any(map(present, old.values())):
            self.skipped[name] = "it has no numbers below its header"
        self.seeds[name] = (
            (fit_seed(old_path), fit_seed(new_path)) if name.endswith(".json") else seeds
        )
        for key, row in old.items():
            if key in new:
                self.add_row(name, row, new[key])
            else:
                self.rows_gone.setdefault(name, []).append(row)
        for key, row in new.items():
            known = present(old[key]) if key in old else []
            self.added += {name: len(set(present(row)).difference(known))}

    def moved(self, old: ResultRow, new: ResultRow) -> list[str]:
        """The columns in which two rows differ."""
        shared = [measure for measure in present(old) if measure in new.numbers]
        return [
            m for m in shared if relative_change(old.numbers[m], new.numbers[m]) > self.tolerance
        ]

    def disagreements(self, old: Rows, new: Rows) -> int:
        return sum(len(self.moved(row, new[key])) for key, row in old.items() if key in new)

    def add_row(self, name: str, old: ResultRow, new: ResultRow) -> None:
        for measure in present(old):
            if measure in new.numbers:
                self.compared[name] += 1
            else:
                self.columns_gone.setdefault(name, set()).add(measure)
        moved = self.moved(old, new)
        old_seed, new_seed = self.seeds[name]
        same_series = (
            old_seed is not None and old_seed == new_seed and simulated(old) == simulated(new)
        )
        errors = [f"{measure}_mcse" for measure in moved]  # which are bound to move with them
        for measure in moved:
            if measure not in errors:
                numbers = old.numbers[measure], new.numbers[measure]
                self.moves.append(Move(name, new.labels, measure, *numbers, same_series))

    def alarms(self) -> list[bool]:
        """For each move, whether it is larger than Monte Carlo error.

        Bonferroni's rule sets the limit, since among hundreds of scores a few pass 3 by chance.
        """
        scores = [move.score for move in self.moves]
        count = sum(not math.isnan(score) for score in scores)
        limit = -NormalDist().inv_cdf(FALSE_ALARMS / 2 / max(count, 1))
        return [score > limit for score in scores]

    @property
    def status(self) -> int:
        """As `diff` has it: 0 if every old number is there and agrees, 1 if not, 2 for trouble."""
        if self.unreadable:
            return 2
        if self.moves or self.rows_gone or self.columns_gone or self.absent:
            return 1
        return 0 if self.compared else 2


def present(row: ResultRow) -> list[str]:
    """The columns in which a row has a number."""
    return [measure for measure, number in row.numbers.items() if not math.isnan(number.value)]


def simulated(row: ResultRow) -> float | None:
    """The number of series behind a row, if it says."""
    count = row.numbers["failed"].out_of if "failed" in row.numbers else math.nan
    return None if math.isnan(count) else count
