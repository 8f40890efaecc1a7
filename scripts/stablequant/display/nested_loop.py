"""Rücker and Schwarzer's nested-loop plot: all cells along one axis, with a key that names each."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .results import listing, plain
from .style import LETTER, LINE, wrapped

FACTORS = {"process": "process", "n": "n", "alpha": "α", "beta": "β"}  # the slowest first
PADDING, LADDER = 0.4 * LINE, 1.8 * LINE  # inches
MOST_LINES, LONGEST_UPRIGHT, MOST_LISTED = 3, 12, 30  # lines and letters of a label; labels


class Run(NamedTuple):
    """Neighbouring cells that share a factor's value."""

    text: str
    start: int
    stop: int


class Form(NamedTuple):
    """How the key shows a factor."""

    kind: Literal["level", "upright", "ladder"]
    height: float  # inches
    letters: int = 0  # in a line of a label


class Loop:
    """The cells of a study's rows, in order, along axes that are `inches` wide."""

    def __init__(
        self, rows: pd.DataFrame, inches: float, factors: Sequence[str] = tuple(FACTORS)
    ) -> None:
        self.factors, self.inches = list(factors), inches
        cells = rows[self.factors].drop_duplicates()
        ranks = cells.assign(process=cells["process"].factorize()[0])
        self.cells = cells.loc[ranks.sort_values(self.factors).index]
        self.pitch = inches / len(cells)
        self.varied = [factor for factor in factors if cells[factor].nunique() > 1]
        self.named = self.varied or ["process"]
        self.codes: dict[str, str] = {}  # that stand for the processes, if their names do not fit
        if self.form("process").kind == "ladder":
            self.codes = {name: f"P{k}" for k, name in enumerate(cells["process"].unique(), 1)}

    def runs(self, factor: str) -> list[Run]:
        slower = self.factors[: self.factors.index(factor) + 1]
        runs, start = [], 0
        for key, members in groupby(self.cells[slower].itertuples(index=False)):
            text = self.codes.get(key[-1], plain(key[-1]))
            runs.append(Run(text, start, start := start + len(list(members))))
        return runs

    def form(self, factor: str) -> Form:
        runs = self.runs(factor)
        room = self.pitch * min(run.stop - run.start for run in runs)

        def lines(letters: int) -> float:
            """Of the tallest label, if no word is cut."""
            labels = [label_lines(text, letters) for text in {run.text for run in runs}]
            fits = all(len(line) <= letters for label in labels for line in label)
            return max(map(len, labels)) if fits else np.inf

        if (count := lines(letters := max(1, int(room / LETTER - 0.5)))) <= MOST_LINES:
            return Form("level", count * LINE + PADDING, letters)
        for letters in range(1, LONGEST_UPRIGHT + 1):
            if lines(letters) * LINE <= room:
                return Form("upright", (letters + 1) * LETTER + PADDING, letters)
        return Form("ladder", LADDER)

    @property
    def key_height(self) -> float:
        return sum(self.form(factor).height for factor in self.named)

    def constants(self) -> str:
        first = self.cells.iloc[0]
        same = [factor for factor in self.factors if factor not in self.named]
        return ", ".join(
            first[f] if f == "process" else f"{FACTORS[f]} = {plain(first[f])}" for f in same
        )

    def notes(self) -> Iterator[str]:
        """What the key has no room to say."""
        if self.codes and "process" in self.named:
            names = [f"{code}: {name}" for name, code in self.codes.items()]
            yield f"{'; '.join(names[:MOST_LISTED])}{'; …' * (len(names) > MOST_LISTED)}."
        for factor in self.named:
            if self.form(factor).kind == "ladder":
                values = list(dict.fromkeys(run.text for run in self.runs(factor)))
                yield f"In the key, {FACTORS[factor]} steps up through {listing(values, 20)}."

    def draw(self, ax: Axes, rows: pd.DataFrame, value: str, **look: Any) -> None:
        """A step for each cell, in a band of ±2 Monte Carlo standard errors if they are known."""
        rows, edges = self.cells.merge(rows, "left"), np.arange(len(self.cells) + 1)
        if rows[value].isna().all():
            return
        ax.stairs(rows[value], edges, baseline=None, **look)
        if (error := rows.get(f"{value}_mcse")) is not None:
            low, high = (np.repeat(rows[value] + k * error, 2) for k in (-2, 2))
            x = np.repeat(edges, 2)[1:-1]
            ax.fill_between(x, low, high, color=look["color"], alpha=0.13, lw=0)

    def finish(self, panels: Sequence[Axes], key: Axes, rule_all: bool = False) -> None:
        """Rule the panels where the slower factors change, or all, and draw the key below them."""
        for ax in [*panels, key]:
            ax.set(xlim=(0, len(self.cells)), xticks=[])
        ruled = self.varied if rule_all else self.varied[:-1]
        for ax in panels:
            for factor, shade in zip(ruled, ("0.55", "0.8", "0.93"), strict=False):
                edges = [run.start for run in self.runs(factor)[1:]]
                style: dict[str, Any] = {"color": shade, "lw": 0.5, "zorder": -float(shade)}
                ax.vlines(edges, 0, 1, transform=ax.get_xaxis_transform(), **style)
        top, middles = 0.0, []
        for factor in reversed(self.named):
            form = self.form(factor)
            draw_factor(key, self.runs(factor), form, top)
            middles.append(top + form.height / 2)
            top += form.height
        key.set_yticks(middles, [FACTORS[factor] for factor in reversed(self.named)])
        key.set(ylim=(top, 0), xlabel=wrapped(self.constants(), self.inches))
        key.tick_params(length=0)
        key.spines[:].set_visible(False)


def label_lines(text: str, letters: int) -> list[str]:
    return textwrap.wrap(text, letters, break_long_words=False)


def draw_factor(key: Axes, runs: Sequence[Run], form: Form, top: float) -> None:
    """One row of the key: a labelled box for each run or, where they are too narrow, a ladder."""
    if form.kind == "ladder":
        values = list(dict.fromkeys(run.text for run in runs))
        rungs = np.linspace(top + 0.85 * form.height, top + 0.15 * form.height, len(values))
        levels = [rungs[values.index(run.text)] for run in runs]
        key.stairs(levels, [0, *(run.stop for run in runs)], baseline=None, color="0.3", lw=0.6)
        return
    bottom, turn = top + form.height, 90 if form.kind == "upright" else 0
    for k, (text, start, stop) in enumerate(runs):
        shade = "0.95" if k % 2 else "0.87"
        key.fill_between([start, stop], top, bottom, color=shade, edgecolor="white", lw=0.5)
        label, middle = "\n".join(label_lines(text, form.letters)), (top + bottom) / 2
        key.text((start + stop) / 2, middle, label, ha="center", va="center", rotation=turn)
