"""The paper's Figure 1, and the asymptotic variance against θ."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ..display.style import COLOURS, figure, legend
from ..distribution.parameters import NAMES, SYMBOLS
from .grid import CONSTANTS

TITLES = {
    "a": r"(a) $\partial\hat\alpha\,/\,\partial\hat\xi_{0.95}$ at α = 1.5, β = 0.3",
    "b": r"(b) $\partial\hat\beta\,/\,\partial\hat\xi_{0.50}$ at α = 1.7, β = 0",
}


def draw_derivatives(rows: pd.DataFrame, paths: Sequence[Path]) -> None:
    with figure(paths, 5.0) as fig:
        for (top, bottom), (panel, title) in zip(fig.subplots(2, 2).T, TITLES.items(), strict=True):
            curve = rows[rows["panel"] == panel].set_index("constant")
            for ax in (top, bottom):
                ax.axhline(curve["exact"].iloc[0], color="black", ls="--", lw=0.8, label="exact")
                ax.plot(curve["spline"], color=COLOURS[0], label="spline")
                ax.ticklabel_format(axis="y", useOffset=False)
                ax.set_xlabel("C")
            marked = curve["spline"][CONSTANTS]
            top.plot(marked, "*", color=COLOURS[0], ms=7, label="the paper's values of C")
            top.annotate(
                "C = 400",
                (400, marked[400]),
                (0, -14 if marked[50] < marked[400] else 8),
                textcoords="offset points",
                ha="center",
            )
            top.set_title(title)
            bottom.plot(curve["linear"], color=COLOURS[1], label="linear")
            bottom.set_title(f"({panel}) spline against linear interpolation")
        legend(fig)


def draw_theta(rows: pd.DataFrame, paths: Sequence[Path]) -> None:
    curves = rows.pivot(
        index="theta", columns=["parameter", "alpha", "beta"], values="asymptotic_variance"
    )
    curves = curves.dropna(axis="columns")
    with figure(paths, 5.0) as fig:
        for ax, name in zip(fig.subplots(2, 2).flat, NAMES, strict=True):
            for colour, alpha in zip(COLOURS, curves[name].columns.unique("alpha"), strict=False):
                for dashes, (beta, curve) in zip(
                    ("-", "--", ":"), curves[name][alpha].items(), strict=True
                ):
                    ax.plot(
                        curve / curve[0.0], dashes, color=colour, label=f"α = {alpha}, β = {beta}"
                    )
            ax.axvline(0, color="lightgrey", lw=0.6, zorder=0)
            ax.set(
                title=f"estimates of {SYMBOLS[name]}",
                xlabel="θ₁",
                ylabel="variance / that at θ₁ = 0",
            )
        legend(fig, columns=3)
