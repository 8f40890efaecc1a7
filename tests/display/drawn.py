"""Catch a figure as it is drawn, and read its numbers back from the axes."""

from itertools import pairwise
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure

from stablequant.display import style


def drawn(draw, *arguments, laid_out=False):
    """The figure that `draw` makes. Laying it out is slow, and moves none of its numbers."""
    figures = []

    def new_figure(**options):
        figures.append(Figure(**options))
        return figures[-1]

    engine = style.ConstrainedLayoutEngine if laid_out else NoLayout
    with patch.multiple(style, Figure=new_figure, ConstrainedLayoutEngine=engine):
        draw(*arguments, [])
    (fig,) = figures
    return fig


class NoLayout:
    def execute(self, fig):
        pass


def steps(ax):
    """The heights of each line of steps, by its label."""
    return {patch.get_label(): patch.get_data()[0] for patch in ax.patches}


def bands(ax):
    """For each band around a line of steps, its low and its high edge over each cell."""
    found = []
    for band in (c for c in ax.collections if c.get_alpha()):
        points = np.concatenate([path.vertices for path in band.get_paths()])
        edges = [set(points[points[:, 0] == x, 1]) for x in range(int(points[:, 0].max()) + 1)]
        found.append([sorted(left & right) for left, right in pairwise(edges)])
    return found


def levels(ax):
    """The heights of the lines that run right across a panel."""
    return [line.get_ydata()[0] for line in ax.lines if list(line.get_xdata()) == [0, 1]]


def line(ax, label):
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return np.asarray(found.get_xdata()), np.asarray(found.get_ydata())


def legend_labels(fig):
    return [text.get_text() for text in fig.legends[0].get_texts()]


def legend_notes(fig):
    return " ".join(fig.legends[0].get_title().get_text().split())
