import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import stablequant as sq
from project import ROOT
from stablequant.paper.claims import clipped_variance
from stablequant.study.batch import Batch
from stablequant.study.cell import Cell
from stablequant.study.coverage import intervals
from stablequant.study.rejection import p_values
from stablequant.study.simulation import series

RECIPE = {
    "cell": Cell(1.5, 0.5, 2.0, 1.0, [0.4], [0.3], 20_000).identity(),
    "seed": 1,
    "cov": "hac",
    "tests": ["drift", "gof"],
}


@pytest.mark.parametrize("method", ["efficient", "mle"])
def test_splitting_a_span_changes_no_bit(method):
    batch = Batch(RECIPE | {"estimator": method}, ROOT)

    def span(*ends):
        estimates = batch.estimates(numbers := range(*ends))
        errors = intervals(batch, numbers, estimates).reshape(-1, 12)
        return np.hstack([estimates, errors, p_values(batch, numbers, estimates)])

    whole = span(0, 11)  # a block has nine
    assert_array_equal(np.concatenate([span(0, 1), span(1, 10), span(10, 11)]), whole)
    assert len(np.unique(whole, axis=0)) == 11


@pytest.mark.parametrize("method", ["mcculloch", "efficient", "mle"])
def test_a_study_measures_what_fit_gives(method):
    cell = RECIPE["cell"] | {"n": 720}
    batch, numbers = Batch(RECIPE | {"estimator": method, "cell": cell}, ROOT), range(3, 6)
    estimates = batch.estimates(numbers)
    errors, pvalues = (measure(batch, numbers, estimates) for measure in (intervals, p_values))
    for k, number in enumerate(numbers):
        fit = sq.fit(series(seed=1, **cell, replication=number), method)
        assert_allclose(errors[k], np.column_stack([fit.stderr, fit.conf_int()]), rtol=1e-6)
        assert_allclose(pvalues[k], [fit.drift.pvalue, fit.gof.pvalue], rtol=1e-6)


def test_clipped_variance_against_quadrature():
    first, second = (stats.norm.expect(lambda x, k=k: np.clip(x, -0.5, 1) ** k) for k in (1, 2))
    assert clipped_variance(-0.5, 1) == pytest.approx(second - first**2, rel=1e-6)
