import pandas as pd

from project import DATA, read_csv
from stablequant.display.results import read_results
from stablequant.display.tables import study_table


def test_the_papers_layout_leaves_out_only_its_own_process(tmp_path):
    cell = read_csv(DATA / "format-1/summary.csv")
    processes = [("0.2", ""), ("0.2", "0.5")]
    summary = pd.concat(cell.assign(ma=ma, ar=ar) for ma, ar in processes)
    summary.to_csv(tmp_path / "summary.csv", index=False)
    (sheet,) = study_table("gamma", read_results(tmp_path / "summary.csv"), as_published=True)
    assert [title for title, _ in sheet.groups] == ["φ₁ = 0.5, θ₁ = 0.2"]
