"""Figures that compare estimators cell by cell: coverage, rejection, efficiency and error."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..distribution.parameters import NAMES, SYMBOLS
from .nested_loop import Loop
from .results import INTERVALS, TESTS, listing
from .style import (
    COLOURS,
    DASHES,
    LETTER,
    LINE,
    MARKERS,
    TALLEST,
    TALLEST_LEGEND,
    TEXT_WIDTH,
    article_figure,
    label,
    legend,
    nothing,
    round_ticks,
    wrapped,
)

PANEL, MARGIN = 1.0, 0.7  # inches: a panel's height, and the width that its labels take
NARROWEST_STEP = 0.02  # inches, so that beyond about 200 cells a figure is wider than the text
WIDEST_RATIO = 4  # beyond which a panel of ratios is logarithmic
Looks = dict[str, dict[str, Any]]  # for each label, the keywords that draw its line


def looks(labels: Iterable[str]) -> Looks:
    """A colour and dashes for each label. Later lines are thinner, so that none hides another."""
    labels = list(dict.fromkeys(labels))
    widths = np.linspace(1.3, 0.8, len(labels)) if len(labels) > 1 else [1.0]
    return {
        text: {
            "color": COLOURS[k % len(COLOURS)],
            "ls": DASHES[k % len(DASHES)],
            "lw": widths[k],
            "label": label(text),
        }
        for k, text in enumerate(labels)
    }


def parameters(frame: pd.DataFrame) -> list[str]:
    return [name for name in NAMES if name in set(frame["parameter"])]


def width_for(frame: pd.DataFrame) -> float:
    count = len(frame[["process", "n", "alpha", "beta"]].drop_duplicates())
    return float(np.clip(NARROWEST_STEP * count + MARGIN, TEXT_WIDTH, 40))


def in_percent(frame: pd.DataFrame, value: str) -> pd.DataFrame:
    return frame.assign(percent=100 * frame[value], percent_mcse=100 * frame[f"{value}_mcse"])


def panel_height(count: float, taken: float, labels: Iterable[str], notes: Sequence[str]) -> float:
    """The inches that are left for each of `count` panels, on a page with a legend."""
    letters = sum(len(text) + 10 for text in labels) + sum(map(len, notes))
    legend_height = min(1.3 * LINE * (2 + letters * LETTER / TEXT_WIDTH), TALLEST_LEGEND)
    return float(np.clip((TALLEST - taken - legend_height) / count, 0.3, PANEL))


@contextmanager
def stacked(
    paths: Sequence[Path], loop: Loop, count: int, title: str, styles: Looks, *notes: str
) -> Iterator[list[Axes]]:
    """Yield `count` panels, one above the other, and last the axes for their key."""
    notes, around = (*loop.notes(), *notes), 0.5 + 0.1 * count
    height = panel_height(count, loop.key_height + around, styles, notes)
    heights = [*[height * (1.5 if count <= 2 else 1)] * count, loop.key_height]
    with article_figure(paths, sum(heights) + around, loop.inches + MARGIN) as fig:
        fig.suptitle(title)
        yield list(fig.subplots(len(heights), height_ratios=heights))
        fig.align_ylabels()
        legend(fig, notes=notes)


def name_panel(ax: Axes, name: str, remark: str = "") -> None:
    ax.set_ylabel(
        SYMBOLS[name] + remark, rotation=0, labelpad=5, ha="right", va="center", ma="center"
    )


def draw_coverage(coverage: pd.DataFrame, paths: Sequence[Path]) -> None:
    method = coverage["title"] + ", " + coverage["cov"].map(INTERVALS)
    coverage = in_percent(coverage, "coverage").assign(method=method)
    names, styles = parameters(coverage), looks(method)
    loop = Loop(coverage, width_for(coverage) - MARGIN)
    with stacked(paths, loop, len(names), "coverage of 95% intervals (%)", styles) as (*axes, key):
        for ax, name in zip(axes, names, strict=True):
            name_panel(ax, name)
            if (rows := coverage[coverage["parameter"] == name])["percent"].isna().all():
                nothing(ax, "no true value")
                continue
            for text, part in rows.groupby("method", sort=False):
                loop.draw(ax, part, "percent", **styles[text])
            ax.axhline(95, color="black", lw=0.5, zorder=0)
            ax.set_ylim(top=100.5)
        loop.finish(axes, key)


def draw_tests(tests: pd.DataFrame, paths: Sequence[Path]) -> None:
    tests, names = in_percent(tests, "rejected"), tests["test"].unique()
    loop, styles = Loop(tests, width_for(tests) - MARGIN), looks(tests["title"])
    title = "series rejected at the 5% level (%)"
    with stacked(paths, loop, len(names), title, styles) as (*axes, key):
        for ax, name in zip(axes, names, strict=True):
            for text, part in tests[tests["test"] == name].groupby("title", sort=False):
                loop.draw(ax, part, "percent", **styles[text])
            ax.axhline(5, color="black", lw=0.5, zorder=0)
            ax.set(ylabel=TESTS[name], ylim=(0, min(ax.get_ylim()[1], 102)))
        loop.finish(axes, key)


def draw_efficiency(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Mean squared error against the first estimator's and, below, against the bound."""
    styles, width = looks(summary["title"]), width_for(summary)
    first, loop = next(iter(styles)), Loop(summary, width - MARGIN)
    names = parameters(summary[summary["title"] != first])
    bounded = summary.dropna(subset="cramer_rao")
    lower = Loop(bounded, (width - MARGIN) / len(names) - 0.05) if len(bounded) else None
    notes = [*loop.notes(), *(lower.notes() if lower else [])]
    title = wrapped(f"mean squared error, over that of {first}", width - MARGIN)
    around = [loop.key_height + 0.45 + 0.09 * len(names) + LINE * title.count("\n")]
    around += [lower.key_height + 0.5] if lower else []
    height = panel_height(len(names) + 1.3 * bool(lower), sum(around), styles, notes)
    parts = np.add(around, [len(names) * height, 1.3 * height][: len(around)])
    with article_figure(paths, parts.sum(), width) as fig:
        above, *below = fig.subfigures(len(parts), squeeze=False, height_ratios=parts)[:, 0]
        above.suptitle(title)
        ratios = [*[height] * len(names), loop.key_height]
        *panels, key = above.subplots(len(ratios), height_ratios=ratios)
        for ax, name in zip(panels, names, strict=True):
            draw_ratios(ax, summary[summary["parameter"] == name], loop, styles)
        loop.finish(panels, key)
        above.align_ylabels()
        if lower:
            below[0].suptitle(
                "simulated efficiency (%): Cramér-Rao bound over n × mean squared error"
            )
            ratios = [1.3 * height, lower.key_height]
            axes = below[0].subplots(
                2, len(names), squeeze=False, sharey="row", height_ratios=ratios
            )
            for (ax, key), name in zip(axes.T, names, strict=True):
                draw_bounds(ax, bounded[bounded["parameter"] == name], lower, styles)
                ax.set_title(SYMBOLS[name])
                lower.finish([ax], key)
                key.set_xlabel("")
            if (percent := efficiency(bounded)).max() > 100 * WIDEST_RATIO:  # as on a boundary
                logarithmic(axes[0, 0], pd.Series([100, *percent]))
                axes[0, 0].set_ylabel("log scale")
            notes += [f"Lower panels: {same}." for same in [lower.constants()] if same]
        legend(fig, notes=notes)


def draw_ratios(ax: Axes, rows: pd.DataFrame, loop: Loop, styles: Looks) -> None:
    first, name = next(iter(styles)), rows["parameter"].iloc[0]
    rows = rows[rows["title"] != first]
    name_panel(ax, name)
    if rows["mse_ratio"].isna().all():
        nothing(ax, "nothing to compare")
        return
    ax.axhline(1, zorder=0, **styles[first])
    for title, part in rows.groupby("title", sort=False):
        loop.draw(ax, part, "mse_ratio", **styles[title])
    if rows["mse_ratio"].max() > WIDEST_RATIO:
        logarithmic(ax, pd.Series([1, *rows["mse_ratio"]]))
        name_panel(ax, name, "\n(log\nscale)")
    else:
        ax.set_ylim(-0.03 * ax.get_ylim()[1], None)  # so that the axis hides no ratio of 0
        ax.locator_params(axis="y", nbins=3)


def efficiency(rows: pd.DataFrame) -> pd.Series:
    """In percent. It is the simulated one, since that alone is known for every estimator."""
    return 100 * rows["cramer_rao"] / rows["n_mse"].where(rows["n_mse"] > 0)


def draw_bounds(ax: Axes, rows: pd.DataFrame, loop: Loop, styles: Looks) -> None:
    percent = efficiency(rows)
    rows = rows.assign(percent=percent, percent_mcse=percent * rows["n_mse_mcse"] / rows["n_mse"])
    for title, part in rows.groupby("title", sort=False):
        loop.draw(ax, part, "percent", **styles[title])
    ax.axhline(100, color="black", lw=0.5, zorder=0)


def draw_error(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Root mean squared error against log n, in a stretch of the axis for each process and law."""
    loop = Loop(summary, width_for(summary) - MARGIN, ("process", "alpha", "beta"))
    sizes = np.sort(summary["n"].unique())
    within = np.interp(np.log(sizes), np.log(sizes[[0, -1]]), [0.22, 0.78])
    rows = summary.merge(loop.cells.assign(stretch=range(len(loop.cells))))
    rows["x"] = rows["stretch"] + rows["n"].map(dict(zip(sizes, within, strict=True)))
    rows["limit"] = np.sqrt(rows["asymptotic_variance"] / rows["n"])
    names, styles = parameters(summary), looks(summary["title"])
    gap = loop.pitch * np.diff(within).min(initial=1)  # inches between neighbouring points
    notes = [f"From left to right in each stretch, n is {listing([str(n) for n in sizes])}."]
    if rows["limit"].notna().any():
        notes.append("Points are simulated, and lines are asymptotic standard deviations.")
    title = "root mean squared error against n (log scales)"
    with stacked(paths, loop, len(names), title, styles, *notes) as (*axes, key):
        for ax, name in zip(axes, names, strict=True):
            name_panel(ax, name)
            size = float(np.clip(100 * gap, 2, 4))
            draw_errors(ax, rows[rows["parameter"] == name].sort_values("x"), styles, size)
        loop.finish(axes, key, rule_all=True)


def draw_errors(ax: Axes, rows: pd.DataFrame, styles: Looks, size: float) -> None:
    if rows["rmse"].isna().all():
        nothing(ax, "no true value")
        return
    for k, (title, look) in enumerate(styles.items()):
        part, marker = rows[rows["title"] == title], MARKERS[k % len(MARKERS)]
        point: dict[str, Any] = {"marker": marker, "ms": size, "mew": 0.15 * size, "mfc": "none"}
        line: dict[str, Any] = look | {"lw": 0.7 * look["lw"], "label": None}
        ax.plot(part["x"], part["rmse"], ls="", color=look["color"], **point)
        ends = np.flatnonzero(np.diff(part["stretch"])) + 1  # no line joins two stretches
        ax.plot(*(np.insert(part[f].to_numpy(), ends, np.nan) for f in ("x", "limit")), **line)
        ax.plot([], [], marker=marker, ms=4, mew=0.6, mfc="none", **look)  # for the legend
    logarithmic(ax, rows["rmse"])


def logarithmic(ax: Axes, values: pd.Series) -> None:
    """A logarithmic y axis that spans these values, with a few plain numbers on it."""
    values = values[np.isfinite(values) & (values > 0)]
    low, high = (values.min() / 1.4, values.max() * 1.4) if len(values) else (0.1, 1)
    ax.set(yscale="log", ylim=(low, high))
    round_ticks(ax.yaxis, low, high, 0.5)
