"""The figures of a study, laid out for any grid."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..distribution.parameters import NAMES, SYMBOLS
from .results import plain, read_results
from .style import COLOURS, MARKERS, figure, legend


def draw_study_figure(name: str, data: Mapping[str, Path], paths: Sequence[Path]) -> None:
    """The figure of this name, from a study's CSV files, each known by its stem."""
    draw, source = {
        "variances": (draw_variances, "summary"),
        "distributions": (draw_distributions, "distributions"),
        "coverage": (draw_coverage, "coverage"),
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


def runs(frame: pd.DataFrame) -> pd.Series:
    """A label for each row's estimator and sample size."""
    return frame["title"] + ", " + classes(frame, "n", 3)


def numbered(frame: pd.DataFrame, labels: pd.Series) -> Iterator[tuple[int, str, pd.DataFrame]]:
    for k, (label, rows) in enumerate(frame.groupby(labels, sort=False)):
        yield k, str(label), rows


def with_theory(frame: pd.DataFrame, field: str) -> pd.DataFrame:
    """The rows of those estimators that have this field in some cell; all rows if none has."""
    known = frame.groupby("title")[field].transform("count") > 0
    return frame[known] if known.any() else frame


def nothing(ax: Axes, reason: str) -> None:
    ax.text(0.5, 0.5, reason, ha="center", va="center", transform=ax.transAxes, color="grey")
    ax.set(yticks=[])
    ax.tick_params(bottom=False, labelbottom=False)


def draw_variances(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """n times the simulated variance against the asymptotic variance, cell by cell."""
    summary = with_theory(summary, "asymptotic_variance")
    few = summary["process"].nunique() <= len(MARKERS)
    summary = summary.assign(
        colour=classes(summary, "alpha"), marker=summary["process"] if few else "all processes"
    )
    colours = dict(zip(summary["colour"].unique(), COLOURS, strict=False))
    markers = dict(zip(summary["marker"].unique(), MARKERS, strict=False))
    labels = runs(summary)
    with figure(paths, 0.7 + 1.9 * labels.nunique()) as fig:
        axes = fig.subplots(labels.nunique(), 4, squeeze=False)
        for row, label, run in numbered(summary, labels):
            axes[row, 0].set_ylabel(f"{label}\nn × simulated variance")
            for ax, name in zip(axes[row], NAMES, strict=True):
                ax.set_title(f"estimates of {SYMBOLS[name]}")
                cells = run[run["parameter"] == name].dropna(subset="asymptotic_variance")
                if (cells := cells[cells["n_variance"] > 0]).empty:
                    nothing(ax, "no asymptotic\nvariance")
                    continue
                for (colour, marker), c in cells.groupby(["colour", "marker"], sort=False):
                    x, y, error = (
                        c["asymptotic_variance"],
                        c["n_variance"],
                        2 * c["n_variance_mcse"],
                    )
                    ax.errorbar(
                        x, y, error, fmt=markers[marker], color=colours[colour], lw=0.6, ms=3
                    )
                both = cells[["asymptotic_variance", "n_variance"]].to_numpy()
                log_square(ax, both.min() / 1.25, both.max() * 1.25)
        for label, colour in colours.items():
            axes[0, 0].plot([], [], lw=4, color=colour, label=label)
        for label, marker in markers.items():
            axes[0, 0].plot([], [], marker, color="grey", label=label)
        for ax in axes[-1]:
            ax.set_xlabel("asymptotic variance")
        legend(fig, columns=6 if len(colours) + len(markers) <= 6 else 4)


def log_square(ax: Axes, low: float, high: float) -> None:
    """Equal logarithmic axes, with the diagonal and a few round ticks."""
    ax.plot([low, high], [low, high], color="grey", lw=0.6, zorder=0)
    ax.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
    ticks = [
        float(f"{tick:.1g}" if high > 4 * low else f"{tick:.2g}")
        for tick in np.geomspace(low, high, 7)[1::2]
    ]
    ticks = [tick for tick in ticks if low <= tick <= high]
    if any(len(f"{tick:g}") > 4 for tick in ticks):  # long labels would touch
        ticks = ticks[::2]
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()


def draw_distributions(histograms: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Each cell's histogram of standardised errors, over the standard normal density."""
    bins = [column for column in histograms if column[-1].isdigit()]
    x, fine = np.array(bins, dtype=float), np.linspace(-4, 4, 161)
    histograms = with_theory(histograms, "0")
    histograms = histograms.assign(run=runs(histograms))
    colours = dict(zip(histograms["run"].unique(), COLOURS * 9, strict=False))
    labels = classes(histograms, "alpha", 5)
    with figure(paths, 0.9 + 1.22 * labels.nunique()) as fig:
        axes = fig.subplots(labels.nunique(), 4, squeeze=False, sharex=True)
        for row, label, cells in numbered(histograms, labels):
            axes[row, 0].set_ylabel(f"{label}\ndensity")
            for ax, name in zip(axes[row], NAMES, strict=True):
                ax.set_title(f"estimates of {SYMBOLS[name]}" if row == 0 else "")
                if (shown := cells[cells["parameter"] == name].dropna(subset=bins)).empty:
                    nothing(ax, "no asymptotic\nvariance")
                    continue
                for run, rows in shown.groupby("run", sort=False):
                    opacity = max(0.1, len(rows) ** -0.35)
                    lines = ax.plot(
                        x, rows[bins].T.to_numpy(), color=colours[run], lw=0.7, alpha=opacity
                    )
                    lines[0].set_label(f"a cell: {run}")
                ax.plot(
                    fine, np.exp(-(fine**2) / 2) / np.sqrt(2 * np.pi), "k--", label="normal limit"
                )
                ax.set(xticks=[-3, 0, 3], ylim=(0, None))
        for ax in axes[-1]:
            ax.set_xlabel("error / asymptotic sd")
        legend(fig, columns=3)


def along_cells(
    ax: Axes, rows: pd.DataFrame, labels: pd.Series, value: str, order: Sequence[str], inches: float
) -> None:
    """`value` ± 2 standard errors for each cell, with the cells grouped by process.

    Each label has its own slot within a cell, and markers are no wider than a slot in axes that
    are `inches` wide, so none hides another. A label's place in `order` gives its colour and shape.
    """
    keys = ["process", "n", "alpha", "beta"]
    ranks = rows[keys].apply(lambda column: column.factorize()[0])
    place, count = ranks.groupby(keys).ngroup(), labels.nunique()
    slot = 1 / (count + (count > 1))  # with a gap between cells
    size = min(3.5, 72 * inches * slot / (place.max() + 1))
    for k, label, part in numbered(rows, labels):
        error = 2 * part[f"{value}_mcse"] if f"{value}_mcse" in part else None
        laps, style = divmod(list(order).index(label), len(COLOURS))
        marker, colour = MARKERS[(style + laps) % len(MARKERS)], COLOURS[style]
        x = place[part.index] + slot * (k - (count - 1) / 2)
        look: dict[str, Any] = {"marker": marker, "color": colour, "ls": "", "ms": size, "mew": 0}
        if error is not None:
            ax.vlines(x, part[value] - error, part[value] + error, colour, lw=min(0.6, size / 3))
        hollow = part.get("simulated", pd.Series(False, part.index))
        ax.plot(x[~hollow], part[value][~hollow], label=label, **look)
        look.update(mfc="white", mew=size / 5, ms=0.8 * size)
        ax.plot(x[hollow], part[value][hollow], **look)
    ax.set_xlim(-0.5, place.max() + 0.5)
    spans = place.groupby(rows["process"], sort=False).agg(["min", "max"])
    for edge in spans["max"][:-1]:
        ax.axvline(edge + 0.5, color="lightgrey", lw=0.6)
    step = -(-len(spans) // 12)
    ax.set_xticks(spans.mean(axis=1)[::step], spans.index[::step], rotation=20 * (len(spans) > 4))
    ax.tick_params(axis="x", length=0)


def draw_coverage(coverage: pd.DataFrame, paths: Sequence[Path]) -> None:
    coverage = coverage.assign(
        percent=100 * coverage["coverage"], percent_mcse=100 * coverage["coverage_mcse"]
    )
    with figure(paths, 4.6) as fig:
        fig.supylabel("coverage (%)", size="medium")
        for ax, name in zip(fig.subplots(4, 1, sharex=True, sharey=True), NAMES, strict=True):
            rows = coverage[coverage["parameter"] == name]
            labels = rows["title"] + ", " + rows["cov"]
            along_cells(ax, rows, labels, "percent", labels.unique(), 5.8)
            ax.axhline(95, color="grey", lw=0.6, zorder=0)
            ax.set_ylabel(SYMBOLS[name], rotation=0, labelpad=8, va="center")
        ax.set_xlabel("cells of each process, in order of n, then α, then β")
        legend(fig, columns=4)


def draw_efficiency(summary: pd.DataFrame, paths: Sequence[Path]) -> None:
    """Mean squared error against the first estimator's, and efficiency against the bound."""
    first, *_ = titles = summary["title"].unique()
    variance = summary["asymptotic_variance"].fillna(summary["n_mse"])
    summary = summary.assign(percent=100 * summary["cramer_rao"] / variance.where(variance > 0))
    widths = [2.2, 1] if summary["percent"].notna().any() else [1]
    with figure(paths, 4.6) as fig:
        axes = fig.subplots(4, len(widths), sharex="col", width_ratios=widths, squeeze=False)
        axes[0, -1].set_title("efficiency (%)")
        axes[0, 0].set_title(f"mean squared error / {first}'s")
        for (left, *right), name in zip(axes, NAMES, strict=True):
            rows = summary[summary["parameter"] == name]
            others = rows[rows["title"] != first]
            along_cells(left, others, others["title"], "mse_ratio", titles, 3.8)
            left.axhline(1, color=COLOURS[0], lw=0.8)
            left.set_ylabel(SYMBOLS[name], rotation=0, labelpad=8, va="center")
            left.set(**{"yscale": "log"} if others["mse_ratio"].max() > 4 else {"ylim": (0, None)})
            for ax in right:
                draw_bounds(ax, rows.dropna(subset="percent"), titles)
        fig.align_ylabels()
        axes[-1, 0].set_xlabel("cells of each process, in order of n, then α, then β")
        legend(fig)


def draw_bounds(ax: Axes, rows: pd.DataFrame, titles: Sequence[str]) -> None:
    if rows.empty:
        return nothing(ax, "no independent cell\nwith a bound")
    rows = rows.assign(simulated=rows["asymptotic_variance"].isna())
    along_cells(ax, rows, rows["title"], "percent", titles, 1.7)
    ax.axhline(100, color="black", ls="--", lw=0.8, label="Cramér-Rao bound", zorder=0)
    ax.set_ylim(0, 1.07 * max(100, rows["percent"].max()))
