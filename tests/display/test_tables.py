import pandas as pd
import pytest

from project import DATA, read_csv
from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import figures_of


def test_the_papers_layout_leaves_out_only_its_own_process(tmp_path):
    cell = read_csv(DATA / "format-1/summary.csv")
    processes = [("0.2", ""), ("0.2", "0.5")]
    summary = pd.concat(cell.assign(ma=ma, ar=ar) for ma, ar in processes)
    summary.to_csv(tmp_path / "summary.csv", index=False)
    (sheet,) = study_table("gamma", read_results(tmp_path / "summary.csv"), as_published=True)
    assert [title for title, _ in sheet.groups] == ["φ₁ = 0.5, θ₁ = 0.2"]


@pytest.mark.parametrize(
    ("values", "sds", "shown"),
    [
        ([1.23456, -0.0001], [0.2, 0.2], ["1.235", "0.000"]),
        ([1013250.37, 0.01], [0.01], ["1013250.370", "0.010"]),
        ([1.5e9], [3e8], ["1.500e+09"]),
        ([1.2345678e-20], [3e-26], ["1.2345678e−20"]),
        ([1.00000012], [2e-8], ["1.000000120"]),
        ([2.5e-7, 4e7], [2.5e-7, 4e7], ["2.500e−07", "4.000e+07"]),
    ],
)
def test_a_number_has_the_digits_that_its_error_calls_for(values, sds, shown):
    assert figures_of(values, sds) == shown
