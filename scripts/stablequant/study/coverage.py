"""Standard errors and 95% intervals for simulated series, just as `fit` would give them."""

import numpy as np

from ..core.arguments import Array
from ..estimation.lookup import LookupTable
from ..inference.errors import uncertainty
from .cell import Settings
from .simulation import estimator_of, replications, stream


def simulate_intervals(recipe: Settings, start: int, stop: int, table: LookupTable) -> Array:
    """Shape (replications, 4, 3): the standard error and both limits; NaN where the fit failed."""
    out = np.full((stop - start, 4, 3), np.nan)
    estimator = estimator_of(recipe, table)
    for first, series, estimates in replications(recipe, start, stop, table):
        for k, (x, params) in enumerate(zip(series, estimates, strict=True), first):
            if np.isfinite(params).all():
                rng = stream(recipe, k, 1)
                errors = uncertainty(x, params, estimator, recipe["cov"], rng)
                out[k - start] = np.column_stack([errors.stderr, errors.conf_int(0.95)])
    return out
