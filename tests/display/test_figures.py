from itertools import product

import numpy as np
import pandas as pd
import pytest

from stablequant.display import figures


@pytest.mark.parametrize(("cells", "runs"), [(1, 2), (36, 2), (27, 9), (200, 3)])
def test_no_marker_of_the_coverage_figure_hides_another(cells, runs, monkeypatch, tmp_path):
    drawn, legend = [], figures.legend
    monkeypatch.setattr(figures, "legend", lambda f, **k: (drawn.append(f), legend(f, **k)))
    grid = product(range(cells), map(str, range(runs)), figures.NAMES)
    rows = pd.DataFrame(grid, columns=["alpha", "title", "parameter"])
    same = {"process": "one", "n": 720, "beta": 0, "cov": "hac", "coverage": 0.95}
    figures.draw_coverage(rows.assign(**same, coverage_mcse=0.01), [tmp_path / "coverage.png"])
    ax = drawn[0].axes[0]
    marks = [line for line in ax.lines if line.get_marker() != "None" and len(line.get_xdata())]
    x = np.sort(np.concatenate([ax.transData.transform(m.get_xydata())[:, 0] for m in marks]))
    assert x.size == cells * runs
    assert np.diff(x).min() * 72 / drawn[0].dpi >= marks[0].get_markersize()
    assert len({(m.get_marker(), m.get_color()) for m in marks}) == runs  # and no two look alike
