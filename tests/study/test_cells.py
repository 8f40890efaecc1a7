"""What a cell's jobs take from its recipe, beyond what the tiny studies vary."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from stablequant.estimation.quantile.lookup import shipped_table
from stablequant.study.batch import Batch
from stablequant.study.cell import Cell
from stablequant.study.simulation import series
from stablequant.study.theory import cell_theory

CELL = Cell(1.5, 0.5, 2.0, 1.0, [], [], 2000)
SPEC = {"seed": 1, "cell": CELL.identity(), "estimator": "mcculloch", "perturbation": 400}


def test_a_study_uses_its_own_lookup_table(tmp_path):
    """With every standard quantile doubled, the estimate of γ is halved."""
    usual = shipped_table()
    doubled = replace(usual, asinh_quantiles=np.arcsinh(2 * np.sinh(usual.asinh_quantiles)))
    doubled.save(tmp_path / "table.npz")
    first, second = (
        Batch(SPEC, tmp_path, path).estimates(range(3)) for path in (None, tmp_path / "table.npz")
    )
    assert_allclose(second / first, [[1, 1, 0.5, 1]] * 3, rtol=1e-4)
    first, second = (cell_theory(SPEC, table)[0][1] for table in (usual, doubled))
    assert_allclose(second / first, [1, 1, 0.25, 1], rtol=1e-4)


@pytest.mark.parametrize("part", ["ma", "ar"])
def test_a_dependent_cell_has_no_cramer_rao_bound(part):
    recipe = {"cell": CELL._replace(**{part: [0.5]}).identity(), "estimator": ""}
    assert np.isnan(cell_theory(recipe, None)[0][2]).all()


def test_the_bound_is_given_from_the_lowest_supported_alpha_and_not_on_an_edge():
    laws = [(0.59, 0.5), (0.6, 0.5), (2.0, 0.5), (1.5, -1.0)]
    cells = [CELL._replace(alpha=alpha, beta=beta).identity() for alpha, beta in laws]
    bounds = [cell_theory({"cell": cell, "estimator": ""}, None)[0][2, 0] for cell in cells]
    assert np.isfinite(bounds).tolist() == [False, True, False, False]


@pytest.mark.parametrize(
    "written",
    [
        {"alpha": "1.5", "gamma": 2, "ma": "0.4 0", "n": "2000"},
        {"beta": -0.0, "ma": 0.4, "ar": np.nan, "process": np.nan},  # as pandas reads a row
        {"ma": [0.4, 0], "ar": [0]},
    ],
)
def test_a_series_is_the_same_however_its_cell_is_written(written):
    row = CELL._replace(beta=0.0, ma=[0.4]).identity() | {"seed": 1, "replication": 2}
    assert_array_equal(series(**row | written), series(**row))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"replication": -1}, "replication must be 0 or more"),
        ({"theta": 0.4}, "unknown keyword theta"),
        ({"process": "mine"}, "needs both process"),
        ({"process_path": "mine.py"}, "needs both process"),
    ],
)
def test_a_series_that_is_not_well_named_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        series(**CELL.identity() | {"seed": 1, "replication": 0} | change)
