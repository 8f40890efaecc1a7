"""What to ask a scheduler for. Each figure is a measured cost with room to spare."""

import math

from ..estimation.interface import Estimator
from ..estimation.methods import METHODS, estimator_class
from ..processes.arma import memory
from ..study.spec import Spec

SLOWER = 10  # a cluster's core may be this much slower than the one measured
SNAKEMAKE_MB = 400  # a cluster job runs under two Snakemake processes, of about 150 MB each
OURS_MB, USERS_MB = 300, 1000  # for Python and its packages; the second is a guess
RESAMPLES = 4000  # the most that the bootstrap takes


def method(spec: Spec) -> type[Estimator]:
    """For a user's estimator this is the base class, whose costs are a guess."""
    return estimator_class(spec["estimator"]) if spec["estimator"] in METHODS else Estimator


def past(spec: Spec) -> int:
    return memory(spec["cell"]["alpha"], spec["cell"]["ar"])


def shard_megabytes(spec: Spec, count: int) -> float:
    per_value = 400 if "estimates" in spec or "process" in spec else 80
    arrays = per_value * spec["cell"]["n"] + 150 * past(spec) + 300 * count
    python = USERS_MB if "file" in spec or "process" in spec else OURS_MB
    return SNAKEMAKE_MB + python + arrays / 1e6


def shard_minutes(spec: Spec, count: int) -> int:
    cell = spec["cell"]
    draws = cell["n"] * (1 + len(cell["ma"]) / 10) + (past(spec) if len(cell["ar"]) > 1 else 0)
    seconds = (1e-6 if "process" in spec else 30e-9) * draws
    estimate = method(spec).seconds_per_series(cell["n"], cell["alpha"])
    seconds += estimate
    if spec["cov"] == "bootstrap":  # each resample is drawn and sorted, too
        seconds += RESAMPLES * (estimate + 10e-9 * cell["n"])
    if "estimates" in spec:  # intervals, or tests
        seconds += 3e-3 + 1e-6 * cell["n"]
    return 5 + math.ceil(SLOWER * seconds * count / 60)


def adopt_minutes(spec: Spec, count: int) -> int:
    """For a batch of `count` replications, of which under a tenth are computed again."""
    return shard_minutes(spec, 500 + count // 10)


def variance_megabytes(spec: Spec, count: int) -> float:
    return SNAKEMAKE_MB + 500 + 150 * past(spec) / 1e6


def variance_minutes(spec: Spec, count: int) -> int:
    lags = min(past(spec) + len(spec["cell"]["ma"]), 4000)
    return 5 + math.ceil(SLOWER * lags * method(spec).seconds_per_lag / 60)
