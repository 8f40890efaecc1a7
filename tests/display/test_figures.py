"""A reader can name each cell, panel and tick of a figure."""

import re
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

from display.drawn import drawn, legend_notes
from stablequant.display import comparisons, figures
from stablequant.display.nested_loop import FACTORS
from stablequant.display.results import plain
from stablequant.display.style import figure, legend


def value_at(key, row, x, notes):
    """Read one row of the key as a person would: the nearest label, or the height of the ladder."""
    y, name = key.get_yticks()[row], key.get_yticklabels()[row].get_text()
    if texts := [t for t in key.texts if t.get_position()[1] == pytest.approx(y)]:
        nearest = min(texts, key=lambda text: abs(text.get_position()[0] - x)).get_text()
        return dict(re.findall(r"(P\d+): (\w+)", notes)).get(nearest, nearest.replace("\n", " "))
    levels, edges, _ = min(key.patches, key=lambda p: abs(p.get_data()[0].mean() - y)).get_data()
    rung = sorted(set(levels), reverse=True).index(levels[np.searchsorted(edges, x) - 1])
    return re.split(", | and ", re.search(rf"{name} steps up through (.*?)\.(?!\d)", notes)[1])[
        rung
    ]


@pytest.mark.parametrize(
    "grid",
    [
        (["one"], [720], [1.5], [0.0]),
        (
            ["θ₁ = 0.4", "garch", "independent"],
            [5000, 100, 200, 720],
            [1.2, 1.8, 1.5],
            [-0.5, 0.0, 1.0],
        ),
        ([f"stochastic_volatility_{k}" for k in range(15)], [720, 5000], [1.5], [0.0]),
    ],
)
def test_the_key_names_the_cell_of_every_step(grid):
    rows = pd.DataFrame(product(*grid), columns=list(FACTORS))
    rows = rows.assign(rejected=rows.index / 1000, rejected_mcse=0.01, test="gof", title="mine")
    fig = drawn(comparisons.draw_tests, rows, laid_out=True)
    (panel, key), notes = fig.axes, legend_notes(fig)
    factors = {symbol: name for name, symbol in FACTORS.items()}
    steps = panel.patches[0].get_data()[0]
    assert len(steps) == len(rows)
    for x, percent in enumerate(steps):
        cell = rows.iloc[round(10 * percent)]
        for row, label in enumerate(key.get_yticklabels()):
            assert value_at(key, row, x + 0.5, notes) == plain(cell[factors[label.get_text()]])
    boxes = [text.get_window_extent() for text in key.texts]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_legend_with_long_labels_stays_on_the_page():
    with figure([], height=3) as fig:
        ax = fig.subplots()
        for k in range(9):
            ax.plot([], [], label=f"Maximum likelihood, long-memory {k}")
        legend(fig)
    (box,) = fig.legends
    assert len(box.get_texts()) == 9
    assert 0 < box.get_window_extent().x0 < box.get_window_extent().x1 < fig.bbox.x1


@pytest.mark.parametrize(("low", "high"), [(13, 31), (7, 7), (5, 120), (1e-4, 3e-4), (2, 9e7)])
def test_logarithmic_axes_say_so_and_have_round_ticks(low, high):
    rows = pd.DataFrame({"asymptotic_variance": [low, high], "n_variance": [low, high]})
    cell = {"title": "mine", "process": "one", "n": 720, "alpha": 1.5, "parameter": "alpha"}
    fig = drawn(
        figures.draw_variances, rows.assign(n_variance_mcse=0, beta=0, **cell), laid_out=True
    )
    panel = fig.axes[0]
    assert "log scales" in fig.get_suptitle()
    for axis in (panel.xaxis, panel.yaxis):
        labels = axis.get_ticklabels()
        digits = {f"{float(label.get_text()):.1e}"[:3] for label in labels}
        assert len(labels) >= 2
        assert all(text.endswith(".0") or text == "1.5" for text in digits)
        boxes = [label.get_window_extent() for label in labels]
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
