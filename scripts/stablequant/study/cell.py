"""A cell: one innovation law, one process and one sample size."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..distribution.parameters import Parameters

Config = Mapping[str, Any]  # a study's whole configuration
Entry = Mapping[str, Any]  # one of its estimators, processes or datasets
Settings = Mapping[str, Any]  # keyword arguments, for a script or for a user's function


class Cell(NamedTuple):
    alpha: float
    beta: float
    gamma: float
    delta: float
    ma: Sequence[float]
    ar: Sequence[float]
    n: int
    process: str = ""  # the name of a process from a file, which has no `ma` or `ar`

    @property
    def innovation(self) -> Parameters:
        return Parameters(*self[:4])

    def identity(self) -> dict[str, Any]:
        """The cell's values, the same however they were written: `ma: [0]` is `ma: []`."""
        values = self._replace(ma=trimmed(self.ma), ar=trimmed(self.ar))._asdict()
        if not self.process:  # these values seed the series, so ARMA cells must never gain a key
            del values["process"]
        return values

    def labels(self) -> dict[str, Any]:
        """The cell's columns in a CSV file."""
        return self._asdict() | {k: " ".join(map(repr, getattr(self, k))) for k in ("ma", "ar")}


def trimmed(coefficients: Sequence[float]) -> list[float]:
    last = max((k + 1 for k, value in enumerate(coefficients) if value), default=0)
    return list(coefficients[:last])


def frozen_file(root: Path, kind: str, name: str, file: str) -> Path:
    """Where a frozen copy of the code holds one of the "estimators" or "processes" from a file."""
    return root / kind / name / "own" / file


def fingerprint(value: object) -> str:
    """A short digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]
