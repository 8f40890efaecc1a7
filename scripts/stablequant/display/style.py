"""The look of every figure, and saving one with the same bytes each time."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from ..core.storage import atomic

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "os^vdPX"
WIDTH = 7.0  # inches
STYLE: dict[str, Any] = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.0,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "stablequant",
}
UNDATED: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def figure(paths: Iterable[Path], height: float, width: float = WIDTH) -> Iterator[Figure]:
    """Yield an empty figure, then save it to each of `paths`. The user's own style is ignored."""
    with matplotlib.style.context(["default", STYLE]):
        fig = Figure(figsize=(width, height), dpi=150, layout="constrained")
        yield fig
        ConstrainedLayoutEngine().execute(fig)
        fig.set_layout_engine(None)  # or each file would be laid out again, and drawn twice
        for path in paths:
            kind = path.suffix[1:].lower()
            with atomic(path) as partial:
                fig.savefig(partial, format=kind, metadata=UNDATED.get(kind))


def legend(fig: Figure, columns: int = 6) -> None:
    """One legend under all panels, with each label once, in no more columns than fit."""
    entries = {
        label: handle
        for ax in fig.axes
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    for count in range(min(columns, len(entries)), 0, -1):
        box = fig.legend(entries.values(), entries, loc="outside lower center", ncols=count)
        if count == 1 or box.get_window_extent().width < fig.bbox.width:
            return
        box.remove()


def round_ticks(axis: Axis, low: float, high: float) -> None:
    """Mark a logarithmic axis with the roundest numbers of which three lie between its ends."""
    decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high))
    for steps in ([1], [1, 3], [1, 2, 5], [1, 2, 3, 5], [1, 1.5, 2, 3, 4, 6, 8]):
        ticks = [tick for tick in np.outer(decades, steps).flat if low <= tick <= high]
        if len(ticks) >= 3:
            break
    room = 2 if axis is axis.axes.xaxis and max(len(f"{tick:g}") for tick in ticks) > 4 else 5
    ticks = ticks[:: math.ceil(len(ticks) / room)]
    axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
    axis.minorticks_off()


def remark(ax: Axes, text: str) -> None:
    ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes, color="grey")


def nothing(ax: Axes, reason: str) -> None:
    """Say why a panel is empty, in place of its scales."""
    remark(ax, reason)
    ax.set(yticks=[])
    ax.tick_params(bottom=False, labelbottom=False)
