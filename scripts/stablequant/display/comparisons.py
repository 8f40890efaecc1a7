"""Figures that compare estimators cell by cell: coverage, rejection, efficiency and error."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from ..distribution.parameters import NAMES, SYMBOLS
from .nested_loop import FONT, Loop
from .results import plain
from .style import COLOURS, MARKERS, WIDTH, figure, legend, nothing, remark, round_ticks

PANEL, MARGIN = 1.15, 0.75  # inches: a panel's height, and the width that its labels take
DASHES = ("-", (0, (3, 1.2)), (0, (1, 1)), (0, (5, 1, 1, 1)))
ACROSS, MOST_ACROSS = 9, 54  # laws and processes in a band of the figure of error, and in all
TESTS = {"gof": "test of fit", "drift": "test for drift"}


def looks(frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """A colour for each estimator. Later lines are thinner, so that none hides an equal one."""
    titles = frame["title"].unique()
    widths = np.linspace(1.5, 0.7, len(titles)) if len(titles) > 1 else [1.0]
    return {t: {"color": COLOURS[k % len(COLOURS)], "lw": widths[k]} for k, t in enumerate(titles)}


def parameters(frame: pd.DataFrame) -> list[str]:
    return [name for name in NAMES if name in set(frame["parameter"])]


def width_for(frame: pd.DataFrame) -> float:
    """Over about 200 cells, the figure is wider than a page."""
    return float(np.clip(0.03 * len(Loop(frame, 1).cells) + MARGIN, WIDTH, 40))


def in_percent(frame: pd.DataFrame, value: str) -> pd.DataFrame:
    return frame.assign(percent=100 * frame[value], percent_mcse=100 * frame[f"{value}_mcse"])


def draw_coverage(coverage: pd.DataFrame, paths: Sequence[Path]) -> None:
    coverage = in_percent(coverage, "coverage")
    names, width = parameters(coverage), width_for(coverage)
    loop, styles = Loop(coverage, width - MARGIN), looks(coverage)
    dashes = dict(zip(coverage["cov"].unique(), DASHES, strict=False))
    heights = [*[PANEL] * len(names), loop.key_height]
    with figure(paths, sum(heights) + 0.9, width) as fig:
        *panels, key = fig.subplots(len(heights), height_ratios=heights)
        for ax, name in zip(panels, names, strict=True):
            ax.set_ylabel(f"coverage of {SYMBOLS[name]} (%)")
            if (rows := coverage[coverage["parameter"] == name])["percent"].isna().all():
                nothing(ax, "no true value")
                continue
            for (title, cov), part in rows.groupby(["title", "cov"], sort=False):
                loop.draw(
                    ax, part, "percent", label=f"{title}, {cov}", ls=dashes[cov], **styles[title]
                )
            ax.axhline(95, color="black", lw=0.5, zorder=0)
            ax.set_ylim(top=100.5)
        loop.finish(panels, key)
        fig.align_ylabels()
        legend(fig, columns=min(4, len(styles)) if len(dashes) > 1 else 4)


def draw_tests(tests: pd.DataFrame, paths: Sequence[Path]) -> None:
    tests, names, width = in_percent(tests, "rejected"), tests["test"].unique(), width_for(tests)
    loop, styles = Loop(tests, width - MARGIN), looks(tests)
    heights = [*[1.4 * PANEL] * len(names), loop.key_height]
    with figure(paths, sum(heights) + 0.8, width) as fig:
        *panels, key = fig.subplots(len(heights), height_ratios=heights)
        for ax, name in zip(panels, names, strict=True):
            for title, part in tests[tests["test"] == name].groupby("title", sort=False):
                loop.draw(ax, part, "percent", label=title, **styles[title])
            ax.axhline(5, color="black", lw=0.5, zorder=0)
            ax.set(ylabel=f"{TESTS[name]}:\nrejected (%)", ylim=(0, min(ax.get_ylim()[1], 102)))
        loop.finish(panels, key)
        fig.align_ylabels()
        legend(fig)


def draw_efficiency(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Mean squared error against the first estimator's and, below, efficiency against the bound."""
    styles, width = looks(summary), width_for(summary)
    first, loop = next(iter(styles)), Loop(summary, width - MARGIN)
    names = parameters(summary[summary["title"] != first])
    bounded = summary.dropna(subset="cramer_rao")
    lower = Loop(bounded, (width - MARGIN) / len(names) - 0.2) if len(bounded) else None
    heights = [*[(0.85 if len(names) > 2 else 1.5) * PANEL] * len(names), loop.key_height]
    parts = [sum(heights) + 0.6, *([PANEL + lower.key_height + 0.7] if lower else [])]
    with figure(paths, sum(parts) + 0.3, width) as fig:
        above, *below = fig.subfigures(len(parts), squeeze=False, height_ratios=parts)[:, 0]
        above.suptitle(f"mean squared error / {first}'s")
        *panels, key = above.subplots(len(heights), height_ratios=heights)
        for ax, name in zip(panels, names, strict=True):
            ax.set_ylabel(SYMBOLS[name], rotation=0, labelpad=8, va="center")
            rows = summary[(summary["parameter"] == name) & (summary["title"] != first)]
            if rows["mse_ratio"].isna().all():
                nothing(ax, "nothing to compare")
                continue
            ax.axhline(1, label=first, zorder=0, **styles[first])
            for title, part in rows.groupby("title", sort=False):
                loop.draw(ax, part, "mse_ratio", label=title, **styles[title])
            if rows["mse_ratio"].max() > 4:
                logarithmic(ax, pd.Series([1, *rows["mse_ratio"]]))
                ax.set_ylabel(f"{SYMBOLS[name]}\n(log\nscale)", labelpad=14)
            else:
                ax.set_ylim(0, None)
        loop.finish(panels, key)
        above.align_ylabels()
        if lower:
            below[0].suptitle("efficiency (%): the Cramér-Rao bound over the variance")
            ratios = [PANEL, lower.key_height]
            axes = below[0].subplots(
                2, len(names), squeeze=False, sharey="row", height_ratios=ratios
            )
            for (ax, key), name in zip(axes.T, names, strict=True):
                draw_bounds(ax, bounded[bounded["parameter"] == name], lower, styles)
                ax.set_title(SYMBOLS[name])
                lower.finish([ax], key)
        legend(fig)


def draw_bounds(ax: Axes, rows: pd.DataFrame, loop: Loop, styles: dict[str, Any]) -> None:
    """Dotted where the simulated error stands in for an asymptotic variance that is not known."""
    simulated = rows["n_mse"].where(rows["asymptotic_variance"].isna() & (rows["n_mse"] > 0))
    for variance, dash in ((rows["asymptotic_variance"], "-"), (simulated, ":")):
        percent = rows.assign(percent=100 * rows["cramer_rao"] / variance)
        for title, part in percent.groupby("title", sort=False):
            loop.draw(ax, part, "percent", ls=dash, **styles[title])
    ax.axhline(100, color="black", lw=0.5, zorder=0)


def draw_error(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Root mean squared error against n, with a column of panels for each process and law."""
    summary = summary.assign(limit=np.sqrt(summary["asymptotic_variance"] / summary["n"]))
    ranks = [summary["process"].factorize()[0], summary["alpha"], summary["beta"]]
    every = [rows.sort_values("n") for _, rows in summary.groupby(ranks)]
    groups = every[:: math.ceil(len(every) / MOST_ACROSS)]
    names, styles, bands = parameters(summary), looks(summary), math.ceil(len(groups) / ACROSS)
    across = math.ceil(len(groups) / bands)
    height = (0.62 if bands > 1 else 1.05) * len(names) + 0.7
    with figure(paths, bands * height + 0.4, min(WIDTH, 2 + 1.6 * across)) as fig:
        if len(groups) < len(every):
            fig.suptitle(f"{len(groups)} of the {len(every)} pairs of process and law")
        fig.supylabel("root mean squared error (both axes are logarithmic)", size="medium")
        for k, band in enumerate(fig.subfigures(bands, squeeze=False)[:, 0]):
            axes = band.subplots(len(names), across, squeeze=False, sharex=True, sharey="row")
            shown = groups[k * across : (k + 1) * across]
            for column, rows in zip(axes.T, shown, strict=False):
                cell = rows.iloc[0]
                law = f"α = {plain(cell['alpha'])}\nβ = {plain(cell['beta'])}"
                letters = int(105 / across)
                process = textwrap.fill(cell["process"], letters)
                column[0].set_title(f"{process}\n{law}", size=FONT)
                column[-1].set_xlabel("n", labelpad=1)
                for ax, name in zip(column, names, strict=True):
                    draw_errors(ax, rows[rows["parameter"] == name], styles)
            for ax in axes[:, len(shown) :].flat:
                ax.set_visible(False)
            for ax, name in zip(axes[:, 0], names, strict=True):
                logarithmic(ax, pd.concat(r.loc[r["parameter"] == name, "rmse"] for r in shown))
                ax.set_ylabel(SYMBOLS[name], rotation=0, labelpad=6, va="center")
            sizes = np.sort(summary["n"].unique())
            ticks = sizes[:: math.ceil(len(sizes) / 5)] if across < 5 else sizes[[0, -1]]
            axes[0, 0].set_xlim(sizes[0] / 1.6, sizes[-1] * 1.6)
            axes[0, 0].set_xticks(ticks, [str(n) for n in ticks])
            axes[0, 0].xaxis.set_minor_locator(NullLocator())
            band.align_ylabels()
        if summary["limit"].notna().any():
            fig.axes[0].plot([], [], color="grey", lw=0.7, label="asymptotic standard deviation")
        legend(fig)


def draw_errors(ax: Axes, rows: pd.DataFrame, styles: dict[str, Any]) -> None:
    ax.set(xscale="log", yscale="log")
    ax.tick_params(labelsize=FONT)
    if rows["rmse"].isna().all():
        remark(ax, "no true\nvalue")
        return
    for title, part in rows.groupby("title", sort=False):
        k, colour = list(styles).index(title), styles[title]["color"]
        marker = MARKERS[k % len(MARKERS)]
        ax.plot(part["n"], part["rmse"], marker, ms=4, mew=0.7, mfc="none", c=colour, label=title)
        ax.plot(part["n"], part["limit"], color=colour, lw=0.6 * styles[title]["lw"])


def logarithmic(ax: Axes, values: pd.Series) -> None:
    """A logarithmic y axis that spans these values, with a few plain numbers on it."""
    values = values[np.isfinite(values) & (values > 0)]
    low, high = (values.min() / 1.4, values.max() * 1.4) if len(values) else (0.1, 1)
    ax.set(yscale="log", ylim=(low, high))
    round_ticks(ax.yaxis, low, high)
