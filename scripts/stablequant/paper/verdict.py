"""Whether the paper's tables were reproduced, from the rows of replication.csv.

The end of a run says so too, and must not wait for pandas to be imported.
"""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROUNDED_TWICE = 0.00055  # the furthest that rounding to four decimals, and then to three, can go


class Agreement(NamedTuple):
    """Of one published number with ours."""

    statistic: str
    difference: float
    agrees: bool

    @property
    def is_rounded_twice(self) -> bool:
        """The paper seems to have rounded some true values to four decimals, and then to three."""
        is_close = self.statistic == "true_value" and abs(self.difference) <= ROUNDED_TWICE
        return is_close and not self.agrees


def verdict(agreements: Sequence[Agreement]) -> str:
    """In one sentence."""
    count, twice = len(agreements), sum(each.is_rounded_twice for each in agreements)
    if misses := sum(not each.agrees for each in agreements) - twice:
        return (
            f"The paper is NOT reproduced: {misses} of its {count} numbers are too far from ours."
        )
    rest = f", and the other {twice} do if they were rounded twice" if twice else ""
    return f"The paper is reproduced: {count - twice} of its {count} numbers agree{rest}."


def read_verdict(path: Path) -> str:
    with path.open(encoding="utf-8", newline="") as file:
        agreements = [
            Agreement(row["statistic"], float(row["difference"] or "nan"), row["agrees"] == "True")
            for row in csv.DictReader(file)
        ]
    return verdict(agreements)
