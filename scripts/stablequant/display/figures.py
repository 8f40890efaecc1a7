"""A study's figures by name, and the two that set simulation beside the normal limit."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..distribution.parameters import NAMES, SYMBOLS
from .comparisons import draw_coverage, draw_efficiency, draw_error, draw_tests
from .results import plain, read_results
from .style import COLOURS, MARKERS, figure, legend, nothing, round_ticks

MOST_ROWS = 6  # of panels, which still fit a page


def draw_study_figure(name: str, data: Mapping[str, Path], paths: Sequence[Path]) -> None:
    """The figure of this name, from a study's CSV files, each known by its stem."""
    draw, source = {
        "variances": (draw_variances, "summary"),
        "distributions": (draw_distributions, "distributions"),
        "coverage": (draw_coverage, "coverage"),
        "tests": (draw_tests, "tests"),
        "error": (draw_error, "summary"),
        "efficiency": (draw_efficiency, "summary"),
    }[name]
    draw(read_results(data[source]), paths)


def classes(frame: pd.DataFrame, field: str, most: int = len(COLOURS)) -> pd.Series:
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
    for k, (label, rows) in enumerate(frame.iloc[order].groupby(labels, sort=False)):
        yield k, str(label), rows


def with_theory(frame: pd.DataFrame, field: str) -> pd.DataFrame:
    """The rows of each estimator and process with this field in some cell; all if none has it."""
    known = frame.groupby(["title", "process"])[field].transform("count") > 0
    return frame[known] if known.any() else frame


def rows_each(frame: pd.DataFrame) -> int:
    """How many rows of panels each estimator may have."""
    return max(1, MOST_ROWS // frame["title"].nunique())


def draw_variances(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """n times the simulated variance against the asymptotic variance, cell by cell."""
    summary = with_theory(summary, "asymptotic_variance")
    sizes = np.sort(summary["n"].unique())
    shown = sizes[np.linspace(len(sizes) - 1, 0, min(len(sizes), rows_each(summary)), dtype=int)]
    summary = summary[summary["n"].isin(shown)]
    few = summary["process"].nunique() <= len(MARKERS)
    summary = summary.assign(
        colour=classes(summary, "alpha"), marker=summary["process"] if few else "all processes"
    )
    colours = dict(zip(summary["colour"].unique(), COLOURS, strict=False))
    markers = dict(zip(summary["marker"].unique(), MARKERS, strict=False))
    labels = summary["title"] + ", n = " + summary["n"].astype(str)
    with figure(paths, 0.8 + 1.9 * labels.nunique()) as fig:
        if len(shown) < len(sizes):
            fig.suptitle(f"{len(shown)} of the {len(sizes)} sample sizes")
        axes = fig.subplots(labels.nunique(), 4, squeeze=False)
        for row, label, run in numbered(summary, labels):
            axes[row, 0].set_ylabel(f"{label}\nn × simulated variance\n(log scale)")
            for ax, name in zip(axes[row], NAMES, strict=True):
                ax.set_title(f"estimates of {SYMBOLS[name]}")
                cells = run[run["parameter"] == name].dropna(subset="asymptotic_variance")
                if (cells := cells[cells["n_variance"] > 0]).empty:
                    nothing(ax, "no asymptotic\nvariance")
                    continue
                for (colour, marker), c in cells.groupby(["colour", "marker"], sort=False):
                    x, y = c["asymptotic_variance"], c["n_variance"]
                    look = {"fmt": markers[marker], "color": colours[colour], "lw": 0.6, "ms": 3}
                    ax.errorbar(x, y, 2 * c["n_variance_mcse"], **look)
                both = cells[["asymptotic_variance", "n_variance"]].to_numpy()
                log_square(ax, both.min() / 1.25, both.max() * 1.25)
        for label, colour in colours.items():
            axes[0, 0].plot([], [], lw=4, color=colour, label=label)
        for label, marker in markers.items():
            axes[0, 0].plot([], [], marker, color="grey", label=label)
        for ax in axes[-1]:
            ax.set_xlabel("asymptotic variance\n(log scale)")
        legend(fig)


def log_square(ax: Axes, low: float, high: float) -> None:
    """Equal logarithmic axes, with the diagonal and a few round ticks."""
    ax.plot([low, high], [low, high], color="grey", lw=0.6, zorder=0)
    ax.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
    round_ticks(ax.xaxis, low, high)
    round_ticks(ax.yaxis, low, high)


def draw_distributions(histograms: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Each cell's histogram of standardised errors, over the standard normal density."""
    bins = [column for column in histograms if column[-1].isdigit()]
    x, fine = np.array(bins, dtype=float), np.linspace(-4, 4, 161)
    histograms = with_theory(histograms, "0")
    histograms = histograms.assign(size=classes(histograms, "n"))
    colours = dict(zip(histograms["size"].unique(), COLOURS, strict=False))
    labels = histograms["title"] + "\n" + classes(histograms, "alpha", rows_each(histograms))
    with figure(paths, 0.9 + 1.22 * labels.nunique()) as fig:
        axes = fig.subplots(labels.nunique(), 4, squeeze=False, sharex=True)
        for row, label, cells in numbered(histograms, labels):
            axes[row, 0].set_ylabel(f"{label}\ndensity")
            for ax, name in zip(axes[row], NAMES, strict=True):
                ax.set_title(f"estimates of {SYMBOLS[name]}" if row == 0 else "")
                if (shown := cells[cells["parameter"] == name].dropna(subset=bins)).empty:
                    nothing(ax, "no asymptotic\nvariance")
                    continue
                for size, rows in shown.groupby("size", sort=False):
                    opacity = max(0.1, len(rows) ** -0.35)
                    lines = ax.plot(
                        x, rows[bins].T.to_numpy(), color=colours[size], lw=0.7, alpha=opacity
                    )
                    lines[0].set_label(f"a cell: {size}")
                ax.plot(
                    fine, np.exp(-(fine**2) / 2) / np.sqrt(2 * np.pi), "k--", label="normal limit"
                )
                ax.set(xticks=[-3, 0, 3], ylim=(0, None))
        for ax in axes[-1]:
            ax.set_xlabel("error / asymptotic sd")
        legend(fig)
