"""Standard errors and 95% intervals for simulated series, just as `fit` would give them."""

import numpy as np

from ..core.arguments import Array
from ..inference.standard_errors import uncertainty
from .batch import Batch
from .simulation import stream


def intervals(batch: Batch, numbers: range, estimates: Array) -> Array:
    """Shape (replications, 4, 3): the standard error and both limits; NaN where there are none."""
    cov = batch.spec["cov"]
    assert cov

    def interval(number: int, x: Array, params: Array) -> Array:
        rng = stream(batch.seed, batch.cell, number, 1)
        errors = uncertainty(x, params, batch.estimator, cov, rng)
        return np.column_stack([errors.stderr, errors.conf_int(0.95)])

    values = batch.for_each_fit(interval, (4, 3), numbers, estimates)
    values[:, batch.held] = np.nan
    return values
