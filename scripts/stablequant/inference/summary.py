"""A table of estimates as text, HTML, JSON or a frame, with the digits that each number needs.

Each row here has a scale of its own, and printing it must not wait for Jinja. A study's tables,
in which a whole column shares one form, are laid out by display/typeset.py.
"""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array
from ..distribution.stable import Stable
from .uncertainty import JUST_ABOVE_ZERO

if TYPE_CHECKING:
    import pandas as pd

HEADER = ("", "estimate", "std. error", "95% low", "95% high")
LEVEL = 0.05  # of the tests' verdicts
TINY_P = 1e-10  # no test here is accurate that far out, so a smaller p-value is not printed
SAME_LAW = 1e-5  # in units of the scale: how closely printed parameters must give the law back


class Estimates(Protocol):
    """What the fit of a law and the fit of a process have in common."""

    @property
    def params(self) -> Array: ...
    @property
    def stderr(self) -> Array: ...
    def conf_int(self) -> Array: ...


@dataclass(frozen=True)
class Summary:
    """A title, rows of cells of which the first is the header, and lines to go under them."""

    title: str
    rows: Sequence[Sequence[str]]
    lines: Sequence[str]

    def text(self) -> str:
        first, *others = (max(map(len, cells)) for cells in zip(*self.rows, strict=True))
        table = [
            row[0].ljust(first)
            + "".join(f"{cell:>{width + 3}}" for cell, width in zip(row[1:], others, strict=True))
            for row in self.rows
        ]
        return "\n".join([self.title, *(line.rstrip() for line in table), *self.lines])

    def html(self) -> str:
        def tagged(tag: str, texts: Sequence[str]) -> str:
            return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

        header, *rows = self.rows
        body = "".join(f"<tr>{tagged('th', row[:1])}{tagged('td', row[1:])}</tr>" for row in rows)
        table = (
            f"<table><thead><tr>{tagged('th', header)}</tr></thead><tbody>{body}</tbody></table>"
        )
        # The class keeps a notebook from reading dollar signs in a column's name as mathematics.
        content = tagged("p", [self.title]) + table + tagged("p", self.lines)
        return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def estimate_cells(result: Estimates) -> list[list[str]]:
    """For each parameter, the cells that follow its name under HEADER."""
    return [row_cells(*row) for row in estimate_table(result)]


def estimate_table(result: Estimates) -> Array:
    """A row for each parameter: its estimate, its standard error and its 95% limits."""
    return np.column_stack([result.params, result.stderr, result.conf_int()])


def estimate_frame(result: Estimates, names: Sequence[str]) -> "pd.DataFrame":
    import pandas as pd  # slow to import

    index = pd.Index(names, name="parameter")
    return pd.DataFrame(estimate_table(result), index, ["estimate", "stderr", "low", "high"])


def row_cells(estimate: float, stderr: float, low: float, high: float) -> list[str]:
    """A standard error of zero marks a fixed parameter."""
    if stderr == 0:
        return [repr(float(estimate)), "fixed", "", ""]
    limits = [0.0 if limit == JUST_ABOVE_ZERO else limit for limit in (low, high)]
    return [
        rounded(estimate, stderr),
        significant(stderr, 3),
        *(rounded(v, stderr) for v in limits),
    ]


def rounded(value: float, stderr: float) -> str:
    """At least four digits, and enough to show a tenth of the standard error."""
    size = abs(value) / stderr
    return significant(value, min(17, 3 + math.floor(math.log10(size))) if size >= 100 else 4)


def significant(value: float, digits: int) -> str:
    return f"{value:#.{digits}g}".rstrip(".")


def scipy_call(law: Stable) -> str:
    """The law as SciPy's `levy_stable` takes it, in the fewest digits that still give this law.

    Many are needed where δ is far from 0, and beside α = 1, where the S1 location runs off.
    """
    for digits in range(6, 18):
        texts = [f"{value:.{digits}g}" for value in law.to_s1()]
        printed = Stable.from_s1(*map(float, texts))
        if abs(printed.delta - law.delta) < SAME_LAW * law.gamma:
            break
    return "levy_stable({0}, {1}, loc={3}, scale={2})".format(*texts)


def p_equals(pvalue: float) -> str:
    return f"p < {TINY_P}" if pvalue < TINY_P else f"p = {pvalue:.2g}"


def verdict(hypothesis: str, pvalue: float) -> str:
    outcome = "rejected" if pvalue < LEVEL else "not rejected"
    return f"{p_equals(pvalue)}, so {hypothesis} is {outcome} at the {LEVEL:.0%} level"


def keyed(names: Sequence[str], values: ArrayLike) -> dict[str, Any]:
    """The values for JSON, each under its name."""
    return dict(zip(names, for_json(values), strict=True))


def for_json(values: ArrayLike) -> Any:
    """A number, or nested lists of them, with None for each that is not finite."""
    return np.where(np.isfinite(values), np.array(values, dtype=object), np.array(None)).tolist()
