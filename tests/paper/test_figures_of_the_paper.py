"""The numbers that the paper's figures draw, read back from their axes."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.text import Text
from numpy.testing import assert_allclose

from display.drawn import drawn, levels, line
from stablequant.distribution.parameters import NAMES, SYMBOLS
from stablequant.paper.figures import draw_derivatives, draw_theta

STARRED = [50, 100, 200, 400, 600, 800, 1000]
ALPHAS, BETAS, THETAS = (1.2, 1.5, 1.8), (0.0, 0.2, 0.5), (-0.4, 0.0, 0.2, 1.0)


def smallest_letters(fig):
    """In points, when the figure is as wide as an article's text."""
    return min(text.get_size() for text in fig.findobj(Text)) * 345 / 72.27 / fig.get_figwidth()


def test_figure_1_is_a_reconstruction_with_both_interpolations_and_the_exact_value(tmp_path):
    rows = pd.DataFrame(product("ab", sorted([*STARRED, 70])), columns=["panel", "constant"])
    rows[["spline", "linear"]] = np.random.default_rng(0).random((len(rows), 2))
    rows["exact"] = rows["panel"].map({"a": 0.25, "b": 0.75})
    rows.to_csv(tmp_path / "rows.csv", index=False)
    fig = drawn(draw_derivatives, tmp_path / "rows.csv")
    assert [ax.get_title()[:3] for ax in fig.axes] == ["(a)", "(b)", "(c)", "(d)"]
    assert "reconstruction" in fig.get_suptitle()
    assert smallest_letters(fig) >= 7
    for top, bottom, (_, part) in zip(fig.axes, fig.axes[2:], rows.groupby("panel"), strict=False):
        assert levels(top) == levels(bottom) == [part["exact"].iloc[0]]
        for ax, name in [(top, "spline"), (bottom, "spline"), (bottom, "linear")]:
            assert_allclose(line(ax, name), part[["constant", name]].T)
        spline = part.set_index("constant")["spline"]
        assert_allclose(line(top, "reconstructed values of C"), [STARRED, spline[STARRED]])
        assert_allclose(top.texts[0].xy, (400, spline[400]))
        assert len({each.get_linestyle() for each in bottom.lines}) == 3  # so also in grey


def test_variances_along_theta_are_relative_to_that_at_zero(tmp_path):
    keys = ["alpha", "beta", "theta", "parameter"]
    rows = pd.DataFrame(product([*ALPHAS, 1.9], BETAS, THETAS, NAMES), columns=keys)
    rows["asymptotic_variance"] = np.random.default_rng(0).uniform(2, 9, len(rows))
    rows.to_csv(tmp_path / "rows.csv", index=False)
    fig = drawn(draw_theta, tmp_path / "rows.csv")
    assert smallest_letters(fig) >= 7
    variance = rows.set_index(keys)["asymptotic_variance"]
    for ax, name in zip(fig.axes, NAMES, strict=True):
        assert ax.get_title() == f"estimates of {SYMBOLS[name]}"
        for alpha, beta in product(ALPHAS, BETAS):
            ratios = [
                variance[alpha, beta, t, name] / variance[alpha, beta, 0, name] for t in THETAS
            ]
            assert_allclose(line(ax, f"α = {alpha}, β = {beta}"), [THETAS, ratios])
        *curves, upright = ax.lines
        assert list(upright.get_xdata()) == [0, 0]
        assert (
            len({(each.get_marker(), each.get_linestyle()) for each in curves}) == len(curves) == 9
        )
