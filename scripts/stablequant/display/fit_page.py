"""One page on which a poor fit is plain to see."""

import math
import warnings
from collections.abc import Sequence
from pathlib import Path
from textwrap import fill, shorten
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from numpy.typing import NDArray
from scipy.special import betaincinv

from ..analysis import Analysis
from ..core.arguments import Array
from ..distribution.parameters import SYMBOLS
from ..distribution.stable import Stable
from ..estimation.quantile.sample_quantiles import FIVE_LEVELS, sample_quantiles
from ..inference.summary import estimate_cells
from .style import COLOURS, DASHES, figure

DATA, LAW = COLOURS[:2]
BAND = "95% band if independent"
WINDOWS, SHORTEST_WINDOW = 12, 15  # a running window is this share of the series, or these values
WINDOW_PLACES = 150  # at which the centre and the scale are worked out
MOST_DOTS = 5000  # a longer series is thinned to about this many
STRETCHES = 100  # of a thinned series, each of which keeps its lowest and highest value
SHOWN_SPREADS = 5  # how many of the widest interquartile range are shown beyond the quartiles


def draw_analysis(analysis: Analysis, title: str, paths: Sequence[Path]) -> None:
    """The page of the series or, if a process was fitted, of its residuals."""
    x, times = analysis.series.values, analysis.series.times
    if model := analysis.model:
        x, fit, flags = model.residuals, model.residual_fit, model.flags
        title = f"Residuals of ARMA({len(model.process.ar)}, {len(model.process.ma)}): {title}"
        tests = [f"Dependence in the residuals: {model.dependence.describe()}"]
    else:
        fit, flags, tests = analysis.fit, analysis.fit.flags, []
    law, ordered = Stable(*fit.params[:2]), np.sort(x)
    z = (ordered - fit.params[3]) / fit.params[2]
    estimates = [
        f"{symbol} = {value} " + ("(fixed)" if error == "fixed" else f"± {error}")
        for symbol, (value, error, *_) in zip(SYMBOLS.values(), estimate_cells(fit), strict=True)
    ]
    lines = [shorten(title, 90), ",   ".join(estimates), fit.describe(), *fit._verdicts(), *tests]
    with warnings.catch_warnings(), figure(paths, 9.8) as fig:
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a title in another script
        fig.suptitle("\n".join(lines), parse_math=False, linespacing=1.5, size=8.5)
        if flags:
            notes = "\n".join(fill(flag, 125) for flag in flags)
            fig.supxlabel(notes, size=7, color=LAW, parse_math=False)
        axes = fig.subplot_mosaic("SSSSSS;WWWWWW;DDLLRR;QQQAAA", height_ratios=[1, 0.55, 1.1, 1.1])
        draw_series(axes["S"], axes["W"], x, None if times is None else times[-x.size :], fit.law)
        draw_density(axes["D"], ordered, fit.law)
        draw_tail(
            axes["L"], -z[::-1], Stable(law.alpha, -law.beta), "Left tail (log scales)", "(δ − x)/γ"
        )
        draw_tail(axes["R"], z, law, "Right tail (log scales)", "(x − δ)/γ")
        draw_quantiles(axes["Q"], z, law)
        draw_dependence(axes["A"], x, sample_quantiles(ordered, FIVE_LEVELS))


def draw_series(
    ax: Axes, scale_ax: Axes, x: Array, times: NDArray[Any] | None, law: Stable
) -> None:
    """The series with its running median, and below it the running scale."""
    when = np.arange(1, x.size + 1) if times is None else times
    width = max(x.size // WINDOWS, SHORTEST_WINDOW)
    starts = np.unique(np.linspace(0, x.size - width, WINDOW_PLACES).astype(int))
    low, centre, high = np.transpose(
        [np.quantile(x[start : start + width], [0.25, 0.5, 0.75]) for start in starts]
    )
    middles, fitted = when[starts + width // 2], law.ppf([0.25, 0.5, 0.75])

    reach = SHOWN_SPREADS * max((high - low).max(), law.gamma)
    shown = np.clip(x, low.min() - reach, high.max() + reach)
    dots = thinned_places(x)
    within, beyond = dots[shown[dots] == x[dots]], dots[shown[dots] != x[dots]]
    ax.plot(when[within], x[within], ".", color=DATA, ms=5 if x.size < 1000 else 2.5, mew=0)
    if beyond.size:
        ax.plot(when[beyond], shown[beyond], "x", color=DATA, mew=0.6, label="off the scale")
    ax.plot(middles, centre, color="black", label=f"median of {width:,} values", zorder=3)
    ax.axhline(fitted[1], color=LAW, ls="--", label="fitted law's median")
    ax.set(title="The series, and its centre through time", ylabel="x")
    ax.tick_params(labelbottom=False)
    ax.margins(x=0)  # a date beyond the years 1 to 9999 cannot be drawn

    scale = law.gamma * (high - low) / (fitted[2] - fitted[0])
    scale_ax.sharex(ax)
    scale_ax.margins(x=0)
    scale_ax.plot(middles, scale, color="black", label="from the quartiles of those values")
    scale_ax.axhline(law.gamma, color=LAW, ls="--", label="fitted γ")
    scale_ax.set(title="Its scale through time", ylabel="γ", ylim=(0, None))
    for panel in (ax, scale_ax):
        bottom, top = panel.get_ylim()
        panel.set_ylim(bottom, top + 0.25 * (top - bottom))  # room for the legend
        panel.legend(ncols=3, loc="upper right", fontsize=7, borderaxespad=0)
    if when.dtype.kind == "M":
        locator = scale_ax.xaxis.get_major_locator()
        dates = ConciseDateFormatter(locator)  # type: ignore[no-untyped-call]
        scale_ax.xaxis.set_major_formatter(dates)
    else:
        scale_ax.set_xlabel("place in the series" if times is None else "time")
        if when[0] > when[-1]:  # ages fall as time goes on
            scale_ax.invert_xaxis()


def thinned_places(x: Array) -> NDArray[np.intp]:
    """Every place or, in a long series, evenly spaced ones and the extremes of each stretch."""
    even = np.arange(0, x.size, math.ceil(x.size / MOST_DOTS))
    stretches = np.array_split(np.arange(x.size), min(STRETCHES, x.size))
    extremes = [places[[x[places].argmin(), x[places].argmax()]] for places in stretches]
    return np.unique(np.concatenate([even, *extremes]))


def draw_density(ax: Axes, ordered: Array, law: Stable) -> None:
    low, high = sample_quantiles(ordered, np.array([0.005, 0.995]))
    low, high = max(low, law.delta - 12 * law.gamma), min(high, law.delta + 12 * law.gamma)
    edges = np.linspace(
        low - law.gamma, high + law.gamma, int(np.clip(2 * ordered.size**0.5, 12, 120))
    )
    counts = np.diff(ordered.searchsorted(edges))
    density = counts / ordered.size / np.diff(edges)
    ax.stairs(density, edges, fill=True, alpha=0.45, color=DATA, label="data")
    grid = np.linspace(edges[0], edges[-1], 600)
    ax.plot(grid, law.pdf(grid), color=LAW, label="fitted law")
    outside = ordered.size - counts.sum()
    ax.set(title="Density", xlabel=f"x ({outside:,} outside this range)" if outside else "x")
    ax.set_ylim(0, 1.3 * ax.get_ylim()[1])  # room for the legend
    ax.legend(loc="upper right", borderaxespad=0)


def thinned_ranks(count: int) -> Array:
    """Ranks 1 to `count`: every one at first, then ever fewer."""
    return np.unique(np.geomspace(1, count, 400).round())


def draw_tail(ax: Axes, z: Array, law: Stable, title: str, label: str) -> None:
    """The share of the sorted values z beyond each point, against the law's, on log scales."""
    ranks = thinned_ranks(max(1, int((z > 0.5).sum())))
    beyond = np.maximum(z[-ranks.astype(int)], 0.5)
    grid = np.geomspace(0.5, 1.5 * max(beyond[0], 7), 200)
    ax.loglog(beyond, (ranks - 0.5) / z.size, ".", color=DATA, label="data")
    ax.loglog(grid, np.maximum(law.sf(grid), 1e-300), color=LAW, label="fitted law")
    ax.set(title=title, xlabel=label, ylabel="probability beyond", ylim=(0.1 / z.size, 1))
    ax.legend(loc="lower left")


def draw_quantiles(ax: Axes, z: Array, law: Stable) -> None:
    n, lower = z.size, thinned_ranks(z.size // 2)
    ranks = np.union1d(lower, n + 1 - lower)
    fitted = law.ppf((ranks - 0.5) / n)
    low, high = (law.ppf(betaincinv(ranks, n + 1 - ranks, p)) for p in (0.025, 0.975))
    ax.set_xscale("symlog", linthresh=1)
    ax.set_yscale("symlog", linthresh=1)
    ax.fill_between(fitted, low, high, color=LAW, alpha=0.2, lw=0, label=BAND)
    ax.plot(fitted, fitted, color=LAW)
    ax.plot(fitted, z[ranks.astype(int) - 1], ".", color=DATA, ms=2.5)
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_major_locator().set_params(numticks=7)  # type: ignore[call-arg]
    ax.set(
        title="Quantiles of (x − δ)/γ (log scales beyond ±1)", xlabel="fitted law", ylabel="data"
    )
    ax.legend(loc="upper left")


def draw_dependence(ax: Axes, x: Array, quantiles: Array) -> None:
    lags = np.arange(1, min(40, x.size // 4) + 1)
    for k, (level, quantile) in enumerate(zip(FIVE_LEVELS, quantiles, strict=True)):
        below = (x <= quantile) - (x <= quantile).mean()
        rho = np.array([below[lag:] @ below[:-lag] for lag in lags]) / max(below @ below, 1e-300)
        ax.plot(
            lags,
            rho,
            color=COLOURS[k],
            ls=DASHES[k],
            marker=".",
            ms=2,
            lw=0.9,
            label=f"p = {level:g}",
        )
    ax.axhspan(-1.96 / x.size**0.5, 1.96 / x.size**0.5, color="lightgrey", zorder=0, label=BAND)
    ax.set(title="Autocorrelation of 1{x ≤ p-quantile}", xlabel="lag")
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.35 * (high - low))  # room for the legend
    ax.legend(ncols=2, loc="upper right", fontsize=7)
