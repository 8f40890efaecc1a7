"""A dataset has no CSV file. Its numbers are in a JSON record and a table."""

import json
import re

import numpy as np
from numpy.testing import assert_allclose

import stablequant as sq
from project import ROOT
from stablequant.display import dataset
from stablequant.estimation.quantile.lookup import shipped_table
from study.series_by_hand import NAMES


def test_a_datasets_record_and_tables_hold_what_fit_gives(tmp_path, monkeypatch):
    monkeypatch.setattr(dataset, "draw_analysis", lambda *_: None)  # which is slow
    x = sq.LinearProcess(sq.Stable(1.5, -0.5, 2, -10), ma=[0.4]).simulate(300, rng=1)
    np.savetxt(tmp_path / "x.txt", x.cumsum())
    entry = {"name": "mine", "path": str(tmp_path / "x.txt"), "transform": "diff"}
    settings = {"seed": 1, "dataset": entry | {"method": "mcculloch", "cov": "hac"}}
    dataset.report_dataset(
        settings, shipped_table(), ROOT / "workflow/templates", tmp_path / "mine"
    )

    fit = sq.fit(x[1:], "mcculloch", cov="hac")
    record = json.loads((tmp_path / "mine.json").read_bytes())
    columns = fit.params, fit.stderr, fit.conf_int(), fit.widening
    for key, values in zip(["params", "stderr", "conf_int", "widening"], columns, strict=True):
        assert_allclose(np.array([record[key][name] for name in NAMES], float), values, rtol=1e-9)
    for suffix in ("tex", "html"):
        body = (tmp_path / f"mine.{suffix}").read_text("utf-8").rpartition("widens by")[2]
        cells = re.findall(r"-?\d+\.\d+|--|–", re.sub(r"\\ensuremath\{-\}|−", "-", body))
        for cell, value in zip(cells, np.column_stack(columns).flat, strict=True):
            decimals = len(cell.partition(".")[2])
            assert cell in (("--", "–") if np.isnan(value) else (f"{value:.{decimals}f}",))
