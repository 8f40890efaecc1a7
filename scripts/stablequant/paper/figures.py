"""The paper's Figure 1, and the asymptotic variance against θ."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..display.style import COLOURS, figure, legend
from ..distribution.parameters import NAMES, SYMBOLS
from .grid import ALPHAS, BETAS, CONSTANTS

TITLES = {
    "a": "(a) ∂α\u0302/∂ξ\u0302₀.₉₅ at α = 1.5, β = 0.3",
    "b": "(b) ∂β\u0302/∂ξ\u0302₀.₅₀ at α = 1.7, β = 0",
}


def records(path: Path) -> Any:
    """A CSV file's rows. Importing pandas would take longer than drawing them."""
    return np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")


def draw_derivatives(data: Path, paths: Sequence[Path]) -> None:
    rows = records(data)
    with figure(paths, 4.4) as fig:
        for (top, bottom), (panel, title) in zip(fig.subplots(2, 2).T, TITLES.items(), strict=True):
            curve = rows[rows["panel"] == panel]
            for ax in (top, bottom):
                ax.axhline(curve["exact"][0], color="black", ls="--", lw=0.8, label="exact")
                ax.plot("constant", "spline", data=curve, color=COLOURS[0])
                ax.ticklabel_format(axis="y", useOffset=False)
                ax.set_xlabel("C")
            spline = dict(zip(curve["constant"], curve["spline"], strict=True))
            marked = [spline[constant] for constant in CONSTANTS]
            top.plot(
                CONSTANTS, marked, "*", color=COLOURS[0], ms=7, label="the paper's values of C"
            )
            top.annotate(
                "C = 400",
                (400, spline[400]),
                (0, -14 if spline[50] < spline[400] else 8),
                textcoords="offset points",
                ha="center",
            )
            top.set_title(title)
            bottom.plot("constant", "linear", data=curve, color=COLOURS[1])
            bottom.set_title(f"({panel}) spline against linear interpolation")
        legend(fig)


def draw_theta(data: Path, paths: Sequence[Path]) -> None:
    rows = records(data)
    with figure(paths, 4.4) as fig:
        for ax, name in zip(fig.subplots(2, 2).flat, NAMES, strict=True):
            for colour, alpha in zip(COLOURS, ALPHAS, strict=False):
                for dashes, beta in zip(("-", "--", ":"), BETAS, strict=True):
                    law = (rows["alpha"] == alpha) & (rows["beta"] == beta)
                    curve = rows[law & (rows["parameter"] == name)]
                    theta, variance = curve["theta"], curve["asymptotic_variance"]
                    label = f"α = {alpha}, β = {beta}"
                    ax.plot(theta, variance / variance[theta == 0], dashes, c=colour, label=label)
            ax.axvline(0, color="lightgrey", lw=0.6, zorder=0)
            ax.set(
                title=f"estimates of {SYMBOLS[name]}",
                xlabel="θ₁",
                ylabel="variance / that at θ₁ = 0",
                xticks=[-1, -0.5, 0, 0.5, 1],
            )
        legend(fig, columns=3)
