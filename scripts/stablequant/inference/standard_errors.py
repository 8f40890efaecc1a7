"""The covariance of any estimator's estimate, from its influence series."""

import numpy as np

from ..core.arguments import Array
from ..distribution.parameters import NAMES
from ..estimation.interface import Estimator
from .bootstrap import block_bootstrap
from .corrections import allow_for_alpha, allow_for_runs, outer_share, tail_count
from .long_memory import long_memory_variances
from .longrun import long_run_covariance, with_variances
from .uncertainty import Uncertainty

COVARIANCES = ("hac", "iid", "bootstrap", "long-memory")


def sandwich(influence: Array, dependent: bool) -> tuple[Array, Array]:
    """The textbook covariance of an estimate, and the degrees of freedom of each variance.

    The estimate's error is the mean of its influence series, so its covariance is theirs over n:
    their plain covariance for independent data, and their long-run covariance otherwise.
    """
    n = influence.shape[1]
    if not dependent:
        return influence @ influence.T / (n - 1) / n, np.full(len(influence), n - 1.0)
    covariance, freedom = long_run_covariance(influence)
    return covariance / n, freedom.astype(float)


def uncertainty(
    x: Array, params: Array, estimator: Estimator, cov: str, rng: np.random.Generator
) -> Uncertainty:
    """The uncertainty of `params`, which `estimator` gave for the series x."""
    influence = estimator.influence(x, params)
    influence -= influence.mean(axis=1, keepdims=True)
    independent = allow_for_alpha(sandwich(influence, dependent=False)[0], params[0]).diagonal()
    covariance, freedom = sandwich(influence, dependent=cov != "iid")
    if cov == "long-memory":  # the default's errors are the floor, for they know of short memory
        variances, few = long_memory_variances(influence)
        covariance = with_variances(covariance, np.maximum(covariance.diagonal(), variances))
        freedom = np.minimum(freedom, few)
    covariance = allow_for_alpha(covariance, params[0])
    share, run = outer_share(x, influence)
    # ν degrees of freedom are what the means of ν + 1 blocks have, so that sets their length.
    spans = np.ceil(x.size / (freedom + 1)).astype(np.intp)
    bandwidth = {"iid": 1, "long-memory": x.size}.get(cov, int(spans.max()))
    if cov == "bootstrap":
        covariance = block_bootstrap(x, params, estimator, influence, spans, rng)
    if cov != "iid":
        variances = allow_for_runs(covariance.diagonal(), independent, share, run)
        covariance = with_variances(covariance, variances)
    held = np.array([name in estimator.fixed for name in NAMES])
    return Uncertainty(
        params=params,
        held=held,
        covariance=covariance,
        independent=independent,
        freedom=freedom,
        bandwidth=bandwidth,
        outer_share=share,
        below_range=bool(params[0] <= estimator.lowest_alpha and not held[0]),
        response=estimator.response_to_beta(params, x.size),
        tail_count=tail_count(params, x.size),
    )
