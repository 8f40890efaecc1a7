"""The p-values of a fit's tests for simulated series, just as `fit` would give them."""

from collections.abc import Sequence

import numpy as np

from ..core.arguments import Array, chosen
from ..distribution.parameters import NAMES
from ..distribution.stable import Stable
from ..estimation.interface import Estimator
from ..inference.drift import drift, wandering
from ..inference.goodness import goodness_of_fit
from .batch import Batch
from .tests import DRIFT, TESTS


def p_values(batch: Batch, numbers: range, estimates: Array) -> Array:
    """Shape (replications, tests); NaN where there is none."""
    names = batch.spec["tests"]

    def tested(number: int, x: Array, params: Array) -> list[float]:
        return pvalues(x, np.where(batch.held, np.nan, params), batch.estimator, names)

    return batch.for_each_fit(tested, (len(names),), numbers, estimates)


def pvalues(x: Array, params: Array, estimator: Estimator, names: Sequence[str]) -> list[float]:
    """The p-value of each named test, as `fit` gives it, where `estimator` gave `params` for x.

    It is NaN if the series is too short. The test of fit's is also NaN if `params` are not those
    of a stable law, as from an estimator that gives only some of them.
    """
    return [pvalue(x, params, estimator, name) for name in names]


def pvalue(x: Array, params: Array, estimator: Estimator, name: str) -> float:
    chosen("the name of a test", name, TESTS)
    if name == DRIFT:
        return drift(wandering(x)).pvalue
    try:
        law = Stable(*params)
    except ValueError:
        return np.nan
    return goodness_of_fit(x, law, np.array([name in estimator.fixed for name in NAMES])).pvalue
