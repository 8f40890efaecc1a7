"""A cell: one innovation law, one process and one sample size."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..distribution.parameters import Parameters

Settings = Mapping[str, Any]


class Cell(NamedTuple):
    alpha: float
    beta: float
    gamma: float
    delta: float
    ma: Sequence[float]
    ar: Sequence[float]
    n: int

    @property
    def innovation(self) -> Parameters:
        return Parameters(*self[:4])

    def identity(self) -> dict[str, Any]:
        """The cell's values, the same however they were written: `ma: [0]` is `ma: []`."""
        return self._replace(ma=trimmed(self.ma), ar=trimmed(self.ar))._asdict()

    def labels(self) -> dict[str, Any]:
        """The cell's columns in a CSV file."""
        return self._asdict() | {k: " ".join(map(repr, getattr(self, k))) for k in ("ma", "ar")}


def trimmed(coefficients: Sequence[float]) -> list[float]:
    last = max((k + 1 for k, value in enumerate(coefficients) if value), default=0)
    return list(coefficients[:last])


def fingerprint(value: object) -> str:
    """A short digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]
