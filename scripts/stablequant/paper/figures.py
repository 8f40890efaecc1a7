"""A reconstruction of the paper's Figure 1, and the asymptotic variance against θ."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..display.style import COLOURS, MARKERS, article_figure, legend
from ..distribution.parameters import NAMES, SYMBOLS
from .grid import ALPHAS, BETAS, CONSTANTS

TITLES = {  # for each of the paper's two panels: its own, and that of the panel added below it
    "a": ("(a) ∂α\u0302/∂ξ\u0302₀.₉₅ at α = 1.5, β = 0.3", "(c) Spline against linear"),
    "b": ("(b) ∂β\u0302/∂ξ\u0302₀.₅₀ at α = 1.7, β = 0", "(d) Spline against linear"),
}


def records(path: Path) -> Any:
    """A CSV file's rows. Importing pandas would take longer than drawing them."""
    return np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")


def draw_derivatives(data: Path, paths: Sequence[Path]) -> None:
    rows = records(data)
    with article_figure(paths, 3.5) as fig:
        fig.suptitle("A reconstruction of the paper's Figure 1")
        for (top, bottom), panel in zip(fig.subplots(2, 2).T, TITLES, strict=True):
            curve = rows[rows["panel"] == panel]
            for ax, title in zip((top, bottom), TITLES[panel], strict=True):
                ax.axhline(curve["exact"][0], color="black", ls="--", lw=0.8, label="exact")
                ax.plot("constant", "spline", data=curve, color=COLOURS[0])
                ax.ticklabel_format(axis="y", useOffset=False)
                ax.set(title=title, xlabel="C")
            spline = dict(zip(curve["constant"], curve["spline"], strict=True))
            marked = [spline[constant] for constant in CONSTANTS]
            top.plot(CONSTANTS, marked, "*", c=COLOURS[0], ms=7, label="reconstructed values of C")
            point, offset = (400, spline[400]), (0, -14 if spline[50] < spline[400] else 8)
            top.annotate("C = 400", point, offset, ha="center", textcoords="offset points")
            bottom.plot("constant", "linear", data=curve, color=COLOURS[1], ls=":", lw=1.3)
        legend(fig)


def draw_theta(data: Path, paths: Sequence[Path]) -> None:
    rows = records(data)
    with article_figure(paths, 3.5) as fig:
        for ax, name in zip(fig.subplots(2, 2).flat, NAMES, strict=True):
            for colour, marker, alpha in zip(COLOURS, MARKERS, ALPHAS, strict=False):
                for dashes, beta in zip(("-", "--", ":"), BETAS, strict=True):
                    law = (rows["alpha"] == alpha) & (rows["beta"] == beta)
                    curve = rows[law & (rows["parameter"] == name)]
                    theta, variance = curve["theta"], curve["asymptotic_variance"]
                    ratio, label = variance / variance[theta == 0], f"α = {alpha}, β = {beta}"
                    look: dict[str, Any] = {
                        "c": colour,
                        "ms": 3,
                        "mew": 0.6,
                        "mfc": "white",
                        "markevery": 2,
                    }
                    ax.plot(theta, ratio, marker + dashes, label=label, **look)
            ax.axvline(0, color="lightgrey", lw=0.6, zorder=0)
            ax.set(
                title=f"estimates of {SYMBOLS[name]}",
                xlabel="θ₁",
                ylabel="variance / that at θ₁ = 0",
                xticks=[-1, -0.5, 0, 0.5, 1],
            )
        legend(fig, columns=3)
