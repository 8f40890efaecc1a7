"""The numbers on a fit's page, read back from its axes and worked out again from the series."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import stablequant as sq
from display.drawn import drawn, levels, line
from stablequant.analysis import analyse, read
from stablequant.display.fit_page import draw_analysis

N = 360
X = sq.LinearProcess(sq.Stable(1.4, 0.6, 2, -10), ar=[0.5]).simulate(N, rng=3)


@pytest.fixture(scope="module", params=[None, pytest.param((1, 0), marks=pytest.mark.full)])
def page(request, tmp_path_factory):
    """The figure, the values that it is about, and the fit of their law."""
    np.savetxt(path := tmp_path_factory.mktemp("page") / "x.txt", X)
    options = {"transform": "none", "method": "mcculloch", "cov": "hac", "seed": 0}
    analysis = analyse(read(path, options), options | {"arma": request.param})
    fig = drawn(draw_analysis, analysis, "mine")
    if model := analysis.model:
        return fig, model.residuals, model.residual_fit
    return fig, X, analysis.fit


def panel(fig, words):
    (ax,) = (ax for ax in fig.axes if ax.get_title().startswith(words))
    return ax


def test_the_heading_gives_the_estimates_and_their_errors(page):
    fig, x, fit = page
    title, numbers, *_ = fig.get_suptitle().splitlines()
    assert title == ("mine" if x is X else "Residuals of ARMA(1, 0): mine")
    words = np.reshape(numbers.replace(",", "").split(), (4, 5))
    assert list(words[:, 0]) == ["α", "β", "γ", "δ"]
    assert_allclose(words[:, [2, 4]].astype(float).T, [fit.params, fit.stderr], rtol=5e-3)


def test_the_series_and_its_running_centre_and_scale(page):
    fig, x, fit = page
    top, bottom, width = panel(fig, "The series"), panel(fig, "Its scale"), x.size // 12
    places, values = top.lines[0].get_data()
    assert len(places) > 0.95 * x.size
    assert_allclose(values, x[places - 1])
    middles, centre = line(top, f"median of {width} values")
    windows = [x[k - 1 - width // 2 :][:width] for k in middles]
    assert {len(window) for window in windows} == {width}
    assert (windows[0][0], windows[-1][-1]) == (x[0], x[-1])
    assert_allclose(centre, np.median(windows, axis=1))
    standard = np.ptp(sq.Stable(*fit.params[:2]).ppf([0.25, 0.75]))
    scale = stats.iqr(windows, axis=1) / standard
    assert_allclose(line(bottom, "from the quartiles of those values"), [middles, scale])
    assert_allclose([*levels(top), *levels(bottom)], [fit.law.ppf(0.5), fit.params[2]])


def test_the_density(page):
    fig, x, fit = page
    ax = panel(fig, "Density")
    heights, edges, _ = ax.patches[0].get_data()
    counts = np.histogram(x, edges)[0]
    assert_allclose(heights * np.diff(edges) * x.size, counts)
    assert ax.get_xlabel() == f"x ({x.size - counts.sum()} outside this range)"
    grid, density = line(ax, "fitted law")
    assert_allclose(density, fit.law.pdf(grid))


@pytest.mark.parametrize(("side", "sign"), [("Left", -1), ("Right", 1)])
def test_a_tail(page, side, sign):
    fig, x, fit = page
    ax, (gamma, delta) = panel(fig, side), fit.params[2:]
    z = sign * (x - delta) / gamma
    points, shares = line(ax, "data")
    assert points.max() == z.max()
    assert_allclose(shares, [((z > point + 1e-9).sum() + 0.5) / x.size for point in points])
    grid, beyond = line(ax, "fitted law")
    tail = fit.law.sf if sign > 0 else fit.law.cdf
    assert_allclose(beyond, tail(delta + sign * gamma * grid), rtol=1e-6)


def test_the_quantiles_and_their_band(page):
    fig, x, fit = page
    ax, law = panel(fig, "Quantiles"), sq.Stable(*fit.params[:2])
    diagonal, points = (each.get_data() for each in ax.lines)
    assert_allclose(*diagonal)
    ranks = np.round(law.cdf(points[0]) * x.size + 0.5, 3)
    assert (ranks[0], ranks[-1], (ranks % 1).max()) == (1, x.size, 0)
    ranks = ranks.astype(int)
    assert_allclose(points[1] * fit.params[2] + fit.params[3], np.sort(x)[ranks - 1])
    corners = ax.collections[0].get_paths()[0].vertices
    for k in (0, 20, -1):
        edges = np.unique(corners[corners[:, 0] == points[0][k], 1])
        at_least_so_many = stats.binom.sf(ranks[k] - 1, x.size, law.cdf(edges))
        assert_allclose(at_least_so_many, [0.025, 0.975], rtol=1e-5)


def test_the_autocorrelations_and_their_band(page):
    fig, x, _ = page
    ax = panel(fig, "Autocorrelation")
    for level in (0.05, 0.25, 0.5, 0.75, 0.95):
        below = stats.zscore(1.0 * (x <= np.quantile(x, level, method="hazen")))
        rho = np.correlate(below, below, "full")[x.size :][:40] / x.size
        assert_allclose(line(ax, f"p = {level}"), [range(1, 41), rho], atol=1e-12)
    (band,) = ax.patches
    assert_allclose([band.get_y(), band.get_height()], np.divide([-1.96, 3.92], x.size**0.5))
