"""Standard errors and 95% intervals for simulated series, just as `fit` would give them."""

import numpy as np

from ..inference import uncertainty
from ..intervals import confidence_intervals
from ..lookup import Table
from ..parameters import Array
from .cell import Settings
from .simulation import replications, stream


def simulate_intervals(recipe: Settings, start: int, stop: int, table: Table) -> Array:
    """Shape (replications, 4, 3): the standard error and both limits; NaN where the fit failed."""
    out = np.full((stop - start, 4, 3), np.nan)
    for first, series, estimates in replications(recipe, start, stop, table):
        for k, (x, params) in enumerate(zip(series, estimates, strict=True), first):
            if np.isfinite(params).all():
                rng = stream(recipe, k, 1)
                u = uncertainty(x, params, recipe["estimator"], recipe["cov"], table, rng)
                out[k - start] = np.column_stack([u.stderr, confidence_intervals(u, 0.95, table)])
    return out
