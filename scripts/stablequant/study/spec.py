"""A spec: all that determines a batch of results. Its fingerprint is part of the batch's name."""

from typing import Any, TypedDict

from .cell import Settings

HEADER_KEY = "recipe"  # under which a shard's header holds its spec, in format 1


class Version(TypedDict):
    """Which code a job runs."""

    digest: str
    packages: dict[str, str]


class ProcessFile(TypedDict):
    file: str
    settings: Settings


class Spec(TypedDict, total=False):
    """It is stored as JSON. Each rule's specs have only the keys that the rule needs."""

    cell: dict[str, Any]  # as from `Cell.identity`
    process: ProcessFile  # if the cell's process is from a file
    seed: int
    code: Version
    table: str | None  # the name of the lookup table, if one is needed
    estimator: str
    file: str  # of a user's estimator, with its `settings`
    settings: Settings | None
    quantile_rule: str
    inversion: str
    estimates: str  # the name of the batch of estimates that intervals or tests are for
    cov: str | None
    tests: list[str]
    perturbation: float | None
