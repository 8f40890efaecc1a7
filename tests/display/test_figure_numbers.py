"""The numbers that each of a study's figures draws, read back from its axes."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from numpy.testing import assert_allclose
from scipy.stats import norm

from display.drawn import bands, drawn, legend_labels, legend_notes, levels, line, steps
from stablequant.display import comparisons, figures
from stablequant.distribution.parameters import NAMES, SYMBOLS

BINS = ["-1", "-0.5", "0", "0.5", "1"]
MEASURES = ["coverage", "rejected", "mse_ratio", "n_mse", "n_variance", "rmse"]
ALPHAS, SIZES = [1.7, 1.2], [900, 100]  # not in the order in which they are drawn


def invented(titles=("A", "B"), processes=("iid", "garch"), sizes=SIZES, names=NAMES, **more):
    """Rows in which no two numbers are alike. Only "iid" has theory, and only for A and B."""
    grid = {"alpha": ALPHAS, "process": processes, "n": sizes, "title": titles, "parameter": names}
    rows = pd.DataFrame(product(*(grid | more).values()), columns=list(grid | more)).assign(
        beta=0.0
    )
    rng = np.random.default_rng(0)
    for name in [*MEASURES, "asymptotic_variance", "cramer_rao", *BINS]:
        rows[name] = rng.uniform(0.5, 1, len(rows))
        if name in MEASURES:
            rows[f"{name}_mcse"] = rng.uniform(0.01, 0.05, len(rows))
    rows.loc[rows["process"] != "iid", "cramer_rao"] = np.nan
    unknown = (rows["process"] != "iid") | ~rows["title"].isin(["A", "B"])
    rows.loc[unknown, ["asymptotic_variance", *BINS]] = np.nan
    return rows


def along(rows, query):
    """These rows in the order of a nested loop: by process as given, then by n and α."""
    rows = rows.query(query)
    return rows.assign(rank=rows["process"].factorize()[0]).sort_values(["rank", "n", "alpha"])


def assert_steps(ax, expected):
    """`expected` has, for each label, the heights of the steps and their standard errors."""
    assert list(steps(ax)) == list(expected)
    for (text, (values, errors)), band in zip(expected.items(), bands(ax), strict=True):
        assert_allclose(steps(ax)[text], values)
        assert_allclose(band, np.transpose([values - 2 * errors, values + 2 * errors]))
        assert ax.get_ylim()[0] <= values.min() < values.max() <= ax.get_ylim()[1]


def test_coverage():
    rows = invented(cov=["hac", "iid"], names=["alpha", "gamma"])
    *panels, _ = drawn(comparisons.draw_coverage, rows).axes
    for ax, name in zip(panels, ["alpha", "gamma"], strict=True):
        expected = {}
        for title, (cov, words) in product("AB", [("hac", "HAC"), ("iid", "i.i.d.")]):
            part = along(rows, f"parameter == '{name}' and title == '{title}' and cov == '{cov}'")
            expected[f"{title}, {words}"] = 100 * part["coverage"], 100 * part["coverage_mcse"]
        assert_steps(ax, expected)
        assert (levels(ax), ax.get_ylabel()) == ([95], SYMBOLS[name])
        assert len({str(patch.get_linestyle()) for patch in ax.patches}) == 4  # so also in grey


def test_rejections():
    rows = invented(test=["drift", "gof"], names=["alpha"])
    *panels, _ = drawn(comparisons.draw_tests, rows).axes
    assert [ax.get_ylabel() for ax in panels] == ["test for drift", "test of fit"]
    for ax, test in zip(panels, ["drift", "gof"], strict=True):
        parts = {title: along(rows, f"test == '{test}' and title == '{title}'") for title in "AB"}
        percents = {t: (100 * p["rejected"], 100 * p["rejected_mcse"]) for t, p in parts.items()}
        assert_steps(ax, percents)
        assert levels(ax) == [5]


def test_efficiency_is_simulated_for_every_estimator_with_or_without_theory():
    rows = invented(["A", "B", "mine"], names=["alpha", "delta"])
    fig = drawn(comparisons.draw_efficiency, rows)
    above, below = fig.subfigs
    assert above.get_suptitle() == "mean squared error, over that of A"
    assert below.get_suptitle().startswith("simulated efficiency (%)")
    assert legend_notes(fig) == "Lower panels: iid, β = 0.0."
    for top, bottom, name in zip(above.axes, below.axes, ["alpha", "delta"], strict=False):
        assert top.get_ylabel() == bottom.get_title() == SYMBOLS[name]
        parts = {
            t: along(rows, f"parameter == '{name}' and title == '{t}'") for t in ("A", "B", "mine")
        }
        ratios = {t: (p["mse_ratio"], p["mse_ratio_mcse"]) for t, p in parts.items() if t != "A"}
        assert_steps(top, ratios)
        expected = {}
        for title, part in parts.items():
            part = part.query("process == 'iid'")
            percent = 100 * part["cramer_rao"] / part["n_mse"]
            expected[title] = percent, percent * part["n_mse_mcse"] / part["n_mse"]
        assert_steps(bottom, expected)
        assert (levels(top), levels(bottom)) == ([1], [100])
        assert top.lines[0].get_label() == "A"
        assert top.get_yscale() == bottom.get_yscale() == "linear"


def test_large_ratios_are_on_a_logarithmic_scale_that_says_so():
    rows = invented(names=["alpha"])
    rows.loc[1, ["mse_ratio", "cramer_rao"]] = 4.1
    above, below = drawn(comparisons.draw_efficiency, rows).subfigs
    for ax, lowest in ((above.axes[0], 4.1), (below.axes[0], 410)):
        assert ax.get_yscale() == "log"
        assert "log" in ax.get_ylabel()
        assert ax.get_ylim()[1] > lowest


def test_error_against_log_n_with_the_asymptotic_standard_deviation():
    rows = invented(sizes=[1600, 100, 200], names=["beta", "gamma"])
    fig = drawn(comparisons.draw_error, rows)
    assert "n is 100, 200 and 1600" in legend_notes(fig)
    for ax, name in zip(fig.axes, ["beta", "gamma"], strict=False):
        assert (ax.get_ylabel(), ax.get_yscale()) == (SYMBOLS[name], "log")
        for k, title in enumerate("AB"):
            part = along(rows, f"parameter == '{name}' and title == '{title}'")
            part = part.sort_values(["rank", "alpha", "n"])
            points, limit, sample = ax.lines[3 * k : 3 * k + 3]
            assert (sample.get_label(), sample.get_marker()) == (title, points.get_marker())
            assert sample.get_color() == points.get_color() == limit.get_color()
            assert_allclose(points.get_ydata(), part["rmse"])
            x = np.reshape(points.get_xdata(), (4, 3))
            assert (range(4) == np.floor(x).T).all()
            assert_allclose((x[:, 1] - x[:, 0]) / (x[:, 2] - x[:, 0]), 0.25)
            stretches = np.append(limit.get_xydata(), [np.nan] * 2).reshape(4, 4, 2)
            assert np.isnan(stretches[:, 3]).all()
            assert_allclose(stretches[:, :3, 0], x)
            sd = (part["asymptotic_variance"] / part["n"]) ** 0.5
            assert_allclose(stretches[:, :3, 1].ravel(), sd)
    assert [text.get_text() for text in fig.axes[-1].texts] == [*["1.2", "1.7"] * 2, "iid", "garch"]


def test_variances_of_every_estimator_and_process_with_a_word_on_what_has_no_theory():
    rows = invented(["A", "mine"], sizes=[100, 300, 900])
    fig = drawn(figures.draw_variances, rows)
    assert legend_notes(fig) == (
        "Shaded, with no asymptotic variance: mine; garch. Left out for lack of room: n = 300."
    )
    key = dict(zip(legend_labels(fig), fig.legends[0].legend_handles, strict=True))
    assert key["α = 1.2"].get_fillstyle() != key["α = 1.7"].get_fillstyle()  # so also in grey
    panels = product(["A", "mine"], [100, 900], NAMES)
    for ax, (title, n, name) in zip(fig.axes, panels, strict=True):
        assert [text.get_text() for text in ax.texts] == [f"{title}, n = {n}"] * (name == "alpha")
        assert ax.get_title().strip() in ("", f"estimates of {SYMBOLS[name]}")
        part = rows.query("title == @title and n == @n and parameter == @name")
        (strip,) = ax.patches
        for cell, (point, _, (bar,)) in zip(part.itertuples(), ax.containers, strict=True):
            ((x, y),) = point.get_xydata()
            assert y == cell.n_variance
            assert_allclose(
                bar.get_segments()[0][:, 1] - y, np.multiply([-2, 2], cell.n_variance_mcse)
            )
            assert (x > strip.get_x()) == np.isnan(cell.asymptotic_variance)
            assert x == cell.asymptotic_variance or x > strip.get_x()
            assert ax.get_xlim()[0] < x < ax.get_xlim()[1]
            assert ax.get_ylim()[0] < y < ax.get_ylim()[1]
            assert point.get_color() == key[f"α = {cell.alpha}"].get_color()
            assert point.get_marker() == key[cell.process].get_marker()
        diagonals = [each.get_xydata() for each in ax.lines if len(each.get_xdata()) == 2]
        assert len(diagonals) == (title == "A")
        assert all((ends[:, 0] == ends[:, 1]).all() for ends in diagonals)


def test_distributions_with_a_word_on_what_is_left_out():
    rows = invented(["A", "mine"])
    rows.loc[rows.eval("alpha == 1.7 and n == 100 and parameter == 'beta'"), BINS] = np.nan
    fig = drawn(figures.draw_distributions, rows)
    assert legend_notes(fig).endswith("no estimate: mine; garch; some results in 1 cell.")
    for ax, (alpha, name) in zip(fig.axes, product(ALPHAS, NAMES), strict=True):
        assert [text.get_text() for text in ax.texts] == [f"A, α = {alpha}"] * (name == "alpha")
        part = rows.dropna(subset=BINS).query("alpha == @alpha and parameter == @name")
        assert len(ax.lines) == len(part) + 1
        assert len({each.get_linestyle() for each in ax.lines[:-1]}) == len(part)
        for _, cell in part.iterrows():
            x, y = line(ax, f"a cell: n = {cell['n']}")
            assert (list(x), list(y)) == ([-1, -0.5, 0, 0.5, 1], list(cell[BINS]))
        x, y = line(ax, "normal limit")
        assert_allclose(y, norm.pdf(x))


def test_distributions_without_any_theory_say_so():
    fig = drawn(figures.draw_distributions, invented(["mine"]))
    assert legend_notes(fig).endswith("no estimate: mine.")
    assert not fig.axes[0].lines


@pytest.mark.full
def test_estimators_beyond_the_fifth_are_named_as_left_out():
    rows = invented(list("ABCDEFG"), ["iid"], [100], ["alpha"])
    assert legend_notes(drawn(figures.draw_variances, rows)).endswith("lack of room: F; G.")


@pytest.mark.full
def test_variances_that_have_no_logarithm_are_named_as_left_out():
    rows = invented(list("ABCD"), ["iid"], [100], ["alpha"])
    rows["n_variance"] = rows["title"].map({"A": 1, "B": 0, "C": np.inf, "D": np.nan})
    assert legend_notes(drawn(figures.draw_variances, rows)).endswith("above 0: B; C; D.")


@pytest.mark.parametrize(
    ("name", "source"),
    [
        *((name, "summary") for name in ("variances", "error", "efficiency")),
        *((name, name) for name in ("distributions", "coverage", "tests")),
    ],
)
def test_each_figure_is_drawn_from_its_own_file_with_the_titles(name, source, monkeypatch):
    calls = []
    monkeypatch.setattr(figures, "read_results", lambda *arguments: arguments)
    monkeypatch.setattr(figures, f"draw_{name}", lambda *arguments: calls.append(arguments))
    figures.draw_study_figure(name, {source: "file"}, "paths", "estimators", "processes")
    assert calls == [(("file", "estimators", "processes"), "paths")]


def test_many_values_are_pooled_into_ranges():
    labels = figures.classes(pd.DataFrame({"alpha": [2.0, 0.5, 1.0, 1.5, 0.7]}), "alpha", 3)
    assert list(labels) == ["α = 2.0", "α = 0.5 to 0.7", *["α = 1.0 to 1.5"] * 2, "α = 0.5 to 0.7"]


@pytest.mark.full
def test_a_very_long_legend_does_not_crush_the_panels():
    rows = invented(
        [f"Hill with {k} order statistics" for k in range(60)], ["iid"], [100], ["alpha"]
    )
    fig = drawn(comparisons.draw_efficiency, rows, laid_out=True)
    assert fig.axes[0].get_window_extent().height / fig.dpi > 0.5


ODD = ["_a $\\x^$ & 5%", "Ωμέγα – " + "long WMW " * 8]


@pytest.mark.full
@pytest.mark.parametrize(
    "draw",
    [
        *(figures.draw_variances, figures.draw_distributions, comparisons.draw_coverage),
        *(comparisons.draw_tests, comparisons.draw_efficiency, comparisons.draw_error),
    ],
)
def test_titles_stay_text_on_the_page_in_letters_of_7_points_at_an_articles_width(draw):
    rows = invented(["A", *ODD], ["iid", *ODD]).assign(cov="hac", test="gof")
    rows = rows.query("parameter == 'alpha'") if draw is comparisons.draw_tests else rows
    fig = drawn(draw, rows, laid_out=True)
    fig.draw_without_rendering()
    texts = [text for text in fig.findobj(Text) if text.get_visible() and text.get_text()]
    assert min(text.get_size() for text in texts) * 345 / 72.27 / fig.get_figwidth() >= 7
    assert ODD[0] in " ".join([*legend_labels(fig), legend_notes(fig)])
    assert min(ax.get_window_extent().width for ax in fig.axes) > 0.6 * fig.dpi
    box = fig.get_tightbbox()
    assert min(box.x0, box.y0, fig.get_figwidth() - box.x1, fig.get_figheight() - box.y1) > -0.01
