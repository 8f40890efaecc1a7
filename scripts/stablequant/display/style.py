"""The look of every figure, and saving one with the same bytes each time."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping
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
DASHES = (  # for print in grey. One more than the colours, so that 56 lines all differ.
    *("-", (0, (3.5, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2))),
    *((0, (8, 2)), (0, (3, 1, 1, 1, 1, 1)), (0, (1, 3)), (0, (2.5, 3.5))),
)
WIDTH = 7.0  # inches
STYLE: dict[str, Any] = {
    "figure.dpi": 150,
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
# LaTeX's article is 345 points wide. At that width a figure this tall leaves room for its caption.
TEXT_WIDTH, TALLEST, FONT = 4.75, 5.9, 7  # inches, inches and points
TALLEST_LEGEND = 2.6  # inches that it may take from the panels, beyond which the figure grows
LETTER, LINE = 0.6 * FONT / 72, 1.2 * FONT / 72  # inches that a letter and a line of text need
ARTICLE = STYLE | {
    "figure.dpi": 220,
    "font.size": FONT,
    "axes.titlesize": FONT,
    "axes.titlepad": 3,
    "axes.labelpad": 2,
    "figure.titlesize": FONT + 0.5,
    "figure.labelsize": FONT,
    "legend.handlelength": 2.8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "xtick.major.size": 2.5,
    "xtick.major.pad": 2,
    "ytick.major.size": 2.5,
    "ytick.major.pad": 2,
    "text.parse_math": False,  # a title may hold dollar signs
}
UNDATED: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def figure(
    paths: Iterable[Path], height: float, width: float = WIDTH, style: Mapping[str, Any] = STYLE
) -> Iterator[Figure]:
    """Yield an empty figure, then save it to each of `paths`. The user's own style is ignored."""
    with matplotlib.style.context(["default", dict(style)]):
        fig = Figure(figsize=(width, height), layout="constrained")
        yield fig
        ConstrainedLayoutEngine().execute(fig)
        fig.set_layout_engine(None)  # or each file would be laid out again, and drawn twice
        for path in paths:
            kind = path.suffix[1:].lower()
            with atomic(path) as partial:
                fig.savefig(partial, format=kind, metadata=UNDATED.get(kind))


@contextmanager
def article_figure(
    paths: Iterable[Path], height: float, width: float = TEXT_WIDTH
) -> Iterator[Figure]:
    """As `figure`, at the size that it has in an article. A legend is added to the `height`."""
    with figure(paths, min(height, TALLEST), width, ARTICLE) as fig:
        yield fig
        below = sum(box.get_window_extent().height / fig.dpi + LINE for box in fig.legends)
        room = TALLEST * width / TEXT_WIDTH + max(0, below - TALLEST_LEGEND)
        fig.set_figheight(min(height + below, room))


def wrapped(text: str, inches: float) -> str:
    """The text in lines that are no wider than this, even if it is all in capitals."""

    def is_too_wide(line: str) -> bool:
        letters = sum(1.7 if char in "mwMW%@" else 1.25 if char.isupper() else 1 for char in line)
        return LETTER * letters > inches

    count = max(1, int(inches / LETTER))
    while count > 1 and any(map(is_too_wide, textwrap.wrap(text, count))):
        count -= 1
    return textwrap.fill(text, count)


def label(text: str) -> str:
    """A user's text for a legend, which would pass over one that begins with an underscore."""
    return "\N{ZERO WIDTH SPACE}" * text.startswith("_") + wrapped(text, TEXT_WIDTH - 1)


def legend(fig: Figure, columns: int = 6, notes: Iterable[str] = (), **look: Any) -> None:
    """One legend under all panels, with each label once, in no more columns than fit."""
    entries = {
        text: handle
        for ax in fig.axes
        for handle, text in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    title = wrapped(" ".join(dict.fromkeys(notes)), fig.get_figwidth())
    for count in range(max(1, min(columns, len(entries))), 0, -1):
        box = fig.legend(
            list(entries.values()),
            entries,
            loc="outside lower center",
            ncols=count,
            title=title,
            **look,
        )
        if count == 1 or box.get_window_extent().width < fig.bbox.width:
            return
        box.remove()


def round_ticks(axis: Axis, low: float, high: float, inches: float) -> None:
    """Mark these `inches` of a logarithmic axis with round numbers, three or so if they fit."""
    decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high))
    for steps in ([1], [1, 3], [1, 2, 5], [1, 2, 3, 5], [1, 1.5, 2, 3, 4, 6, 8]):
        ticks = [tick for tick in np.outer(decades, steps).flat if low <= tick <= high]
        if len(ticks) >= 3:
            break
    letters = max(len(f"{tick:g}") for tick in ticks)
    needed = LETTER * (letters + 1) if axis is axis.axes.xaxis else 1.3 * LINE
    factor = (high / low) ** (needed / inches)  # between ticks whose labels do not touch
    spaced = ticks[:1]
    for tick in ticks[1:]:
        if tick >= factor * spaced[-1]:
            spaced.append(tick)
    axis.set_ticks(spaced, [f"{tick:g}" for tick in spaced])
    axis.minorticks_off()


def nothing(ax: Axes, reason: str) -> None:
    """Say why a panel is empty, in place of its scales."""
    ax.text(0.5, 0.5, reason, ha="center", va="center", transform=ax.transAxes, color="0.35")
    ax.set(yticks=[])
    ax.tick_params(bottom=False, labelbottom=False)
