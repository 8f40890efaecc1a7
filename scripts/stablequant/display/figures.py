"""A study's figures by name, and the two that set simulation beside the normal limit."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..distribution.parameters import NAMES, SYMBOLS
from ..study.cell import Entry
from .comparisons import draw_coverage, draw_efficiency, draw_error, draw_tests
from .results import counted, plain, read_results
from .style import (
    COLOURS,
    DASHES,
    FONT,
    MARKERS,
    article_figure,
    label,
    legend,
    nothing,
    round_ticks,
    wrapped,
)

MOST_ROWS = 5  # of panels, which still fit a page
FILLS = ("full", "none", "left", "bottom", "right", "top")  # of markers, for print in grey
STRIP = 0.25  # the share of a panel for the cells that have no asymptotic variance
CELL = ["title", "process", "n", "alpha", "beta"]


def draw_study_figure(
    name: str,
    data: Mapping[str, Path],
    paths: Sequence[Path],
    estimators: Sequence[Entry] = (),
    processes: Sequence[Entry] = (),
) -> None:
    """The figure of this name, from a study's CSV files, each known by its stem."""
    draw, source = {
        "variances": (draw_variances, "summary"),
        "distributions": (draw_distributions, "distributions"),
        "coverage": (draw_coverage, "coverage"),
        "tests": (draw_tests, "tests"),
        "error": (draw_error, "summary"),
        "efficiency": (draw_efficiency, "summary"),
    }[name]
    draw(read_results(data[source], estimators, processes), paths)


def classes(frame: pd.DataFrame, field: str, most: int) -> pd.Series:
    """A label for each row's α or n. More values than `most` are pooled into ranges."""
    name = SYMBOLS.get(field, field)
    labels: dict[float, str] = {}
    values = np.sort(frame[field].unique())
    for part in np.array_split(values, min(most, values.size)):
        ends = " to ".join(dict.fromkeys(plain(value.item()) for value in part[[0, -1]]))
        labels |= dict.fromkeys(part, f"{name} = {ends}")
    return frame[field].map(labels)


def numbered(frame: pd.DataFrame, labels: pd.Series) -> Iterator[tuple[int, str, pd.DataFrame]]:
    """The rows with each label, with those of one estimator together."""
    order = np.argsort(frame["title"].factorize()[0], kind="stable")
    for k, (text, rows) in enumerate(frame.iloc[order].groupby(labels, sort=False)):
        yield k, str(text), rows


def first_estimators(frame: pd.DataFrame) -> pd.DataFrame:
    """The rows of as many estimators as can each have a row of panels."""
    return frame[frame["title"].isin(frame["title"].unique()[:MOST_ROWS])]


def rows_each(frame: pd.DataFrame) -> int:
    """How many rows of panels each estimator may have."""
    return MOST_ROWS // frame["title"].nunique()


def account(words: str, whole: pd.DataFrame, part: pd.DataFrame) -> list[str]:
    """A sentence, after these `words`, that names the rows of the `whole` that `part` lacks."""
    missing, names = whole.drop(part.index), []
    for field, form in (("title", "{}"), ("process", "{}"), ("n", "n = {}")):
        absent = missing.loc[~missing[field].isin(part[field]), field].unique()
        names += [form.format(value) for value in absent]
        missing = missing[~missing[field].isin(absent)]
    if count := len(missing[CELL[1:]].drop_duplicates()):
        names.append(f"{'some results in ' * bool(len(part))}{counted(count, 'cell')}")
    return [f"{words}: {'; '.join(names[:12])}{'; …' * (len(names) > 12)}."] if names else []


def name_row(axes: Sequence[Axes], text: str, is_first: bool) -> None:
    """Title a row of panels and, in the first row, each column."""
    text = wrapped(text, 4)
    room = " \n" * (text.count("\n") + is_first)  # for the text, which must not widen a column
    for ax, name in zip(axes, NAMES, strict=True):
        ax.set_title(room + (f"estimates of {SYMBOLS[name]}" if is_first else " "))
    place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
    axes[0].annotate(text, (0, 1), (0, 3 + 1.3 * FONT * is_first), in_layout=False, **place)


def drawable(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows whose simulated variance has a place on a logarithmic axis."""
    return rows[rows["n_variance"].between(0, np.inf, inclusive="neither")]


def draw_variances(whole: pd.DataFrame, paths: Sequence[Path]) -> None:
    """n times the simulated variance against the asymptotic variance, cell by cell."""
    summary = first_estimators(whole)
    sizes = np.sort(summary["n"].unique())
    shown = sizes[np.linspace(len(sizes) - 1, 0, min(len(sizes), rows_each(summary)), dtype=int)]
    summary = summary[summary["n"].isin(shown)]
    varying = drawable(summary)
    notes = [
        *account(
            "Shaded, with no asymptotic variance",
            varying,
            varying.dropna(subset="asymptotic_variance"),
        ),
        *account("Left out, with no finite variance above 0", summary, varying),
        *account("Left out for lack of room", whole, summary),
    ]
    few = summary["process"].nunique() <= len(MARKERS)
    summary = summary.assign(
        law=classes(summary, "alpha", len(FILLS)),
        marker=summary["process"] if few else "all processes",
    )
    laws: dict[str, dict[str, Any]] = {
        law: {"color": colour, "fillstyle": fill, "ms": 3.5, "mew": 0.6}
        for law, colour, fill in zip(summary["law"].unique(), COLOURS, FILLS, strict=False)
    }
    markers = dict(zip(summary["marker"].unique(), MARKERS, strict=False))
    labels = summary["title"] + ", n = " + summary["n"].astype(str)
    with article_figure(paths, 0.55 + 1.25 * labels.nunique()) as fig:
        axes = fig.subplots(labels.nunique(), 4, squeeze=False)
        for row, text, run in numbered(summary, labels):
            name_row(axes[row], text, row == 0)
            axes[row, 0].set_ylabel("simulated")
            for ax, name in zip(axes[row], NAMES, strict=True):
                draw_variance(ax, run[run["parameter"] == name], laws, markers)
        for text, look in laws.items():
            axes[0, 0].plot([], [], "o", label=text, **look)
        for text, marker in markers.items():
            axes[0, 0].plot([], [], marker, color="grey", label=label(text))
        fig.suptitle("n × variance (log scales)")
        for ax in axes[-1]:
            ax.set_xlabel("asymptotic")
        legend(fig, notes=notes, handlelength=0.8)


def draw_variance(
    ax: Axes, rows: pd.DataFrame, laws: Mapping[str, Any], markers: Mapping[str, str]
) -> None:
    """One panel. Cells with no asymptotic variance stand in a shaded strip at its right."""
    if (cells := drawable(rows)).empty:
        nothing(ax, "no variance" if len(rows) else "not estimated")
        return
    x = cells["asymptotic_variance"].to_numpy(copy=True)
    unknown, both = np.isnan(x), [*x, *cells["n_variance"]]
    low, high = np.nanmin(both) / 1.25, np.nanmax(both) * 1.25
    start = low if unknown.all() else high
    stop = start * (high / low) ** (1 if unknown.all() else STRIP / (1 - STRIP) * unknown.any())
    x[unknown] = np.geomspace(start, stop, unknown.sum() + 2)[1:-1]
    for (law, marker), c in cells.assign(x=x).groupby(["law", "marker"], sort=False):
        bar = 2 * c["n_variance_mcse"]
        ax.errorbar(c["x"], c["n_variance"], bar, fmt=markers[marker], lw=0.6, **laws[law])
    ax.set(xscale="log", yscale="log", xlim=(low, stop), ylim=(low, high))
    round_ticks(ax.yaxis, low, high, 0.55)
    round_ticks(ax.xaxis, low, high, 0.8 * (1 - STRIP * unknown.any()))
    if unknown.any():
        ax.axvspan(start, stop, color="0.92", lw=0, zorder=0)
    if unknown.all():
        ax.set_xticks([])
    else:
        ax.plot([low, high], [low, high], color="grey", lw=0.6, zorder=0)


def draw_distributions(whole: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Each cell's histogram of standardised errors, over the standard normal density."""
    bins = [column for column in whole if column[-1].isdigit()]
    x, fine = np.array(bins, dtype=float), np.linspace(-4, 4, 161)
    known = whole.dropna(subset=bins)
    histograms = first_estimators(known)
    notes = [
        *account("Left out, with no asymptotic variance or no estimate", whole, known),
        *account("Left out for lack of room", known, histograms),
    ]
    if histograms.empty:
        with article_figure(paths, 0.8) as fig:
            nothing(fig.subplots(), "no error can be set against a normal limit")
            legend(fig, notes=notes)
        return
    histograms = histograms.assign(size=classes(histograms, "n", 4))
    sizes = zip(histograms["size"].unique(), COLOURS, DASHES, strict=False)
    looks = {size: {"color": colour, "ls": dashes, "lw": 0.7} for size, colour, dashes in sizes}
    labels = histograms["title"] + ", " + classes(histograms, "alpha", rows_each(histograms))
    with article_figure(paths, 0.5 + 1.0 * labels.nunique()) as fig:
        axes = fig.subplots(labels.nunique(), 4, squeeze=False, sharex=True)
        for row, text, cells in numbered(histograms, labels):
            name_row(axes[row], text, row == 0)
            axes[row, 0].set_ylabel("density")
            for ax, name in zip(axes[row], NAMES, strict=True):
                if (shown := cells[cells["parameter"] == name]).empty:
                    nothing(ax, "no asymptotic\nvariance")
                    continue
                for size, rows in shown.groupby("size", sort=False):
                    opacity = max(0.1, len(rows) ** -0.35)
                    lines = ax.plot(x, rows[bins].T.to_numpy(), alpha=opacity, **looks[size])
                    lines[0].set_label(f"a cell: {size}")
                normal = np.exp(-(fine**2) / 2) / np.sqrt(2 * np.pi)
                ax.plot(fine, normal, color="black", lw=1.1, label="normal limit")
                ax.set(xticks=[-3, 0, 3], ylim=(0, None))
        for ax in axes[-1]:
            ax.set_xlabel("error over\nasymptotic s.d.")
        legend(fig, notes=notes)
