"""Tables as plain text in rows and columns, and their rendering as LaTeX, HTML or Markdown.

A column's numbers share one form here. In the printed table of a fit each row has its own scale,
so inference/summary.py formats that one.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from ..core.storage import write_text
from .latex import tex, tex_cell, tex_lines

MISSING = "–"
MOST_DECIMALS, LARGEST_PLAIN = 6, 1e6  # beyond these a column may take exponents
SMALLEST_PLAIN = 1e-4  # and with fixed decimals, below this
EXPONENT_WIDTH = 6  # the characters that 1.23e+45 has besides its decimals
MOST_DIGITS = 16  # decimals that a float can fill


@dataclass(frozen=True)
class TableOptions:
    """What the configuration says under `tables`."""

    decimals: int | None = None
    label: str = "tab:"
    bare: bool = False


DEFAULTS = TableOptions()


class Span(NamedTuple):
    """Text that stands over several columns."""

    text: str
    ems: float | None  # the width at which LaTeX wraps it, unless it fits on one line


@dataclass(frozen=True)
class Sheet:
    """One part of a table. Each row has one or more lines, and each line a cell per column."""

    caption: str
    footnote: str  # what the caption has no room for
    stubs: Sequence[str]  # the headers of the columns that name the rows
    groups: Sequence[tuple[Span, Sequence[str]]]  # a title, and the headers under it
    rows: Sequence[Sequence[Sequence[str]]]
    headings: Mapping[int, Span]  # above the rows with these numbers
    padding: int  # points on each side of a column


def figures_of(values: Iterable[float], sizes: Iterable[float], decimals: int = 3) -> list[str]:
    """A column's numbers, all in one form. Each shows two digits of its size, such as its sd.

    They have these `decimals` or more, unless very large or small numbers call for exponents.
    """
    values, sizes = list(values), list(sizes)
    least = min((size for size in sizes if 0 < size < math.inf), default=1.0)
    most = max((abs(value) for value in values if math.isfinite(value)), default=1.0)
    needed = max(0, 1 - magnitude(least))
    if (decimals := max(decimals, needed)) <= MOST_DECIMALS and most < LARGEST_PLAIN:
        spec = f"z.{decimals}f"
    else:
        pairs = zip(values, sizes, strict=False)
        spans = [magnitude(v) - magnitude(s) for v, s in pairs if 0 < abs(v * s) < math.inf]
        digits = max([2, *spans]) + 1
        is_shorter = digits > 3 and len(f"{most:.{needed}f}") <= digits + EXPONENT_WIDTH
        spec = f"z.{needed}f" if is_shorter else f".{min(digits, MOST_DIGITS)}e"
    return formatted(values, spec)


def with_decimals(values: Iterable[float], sizes: Iterable[float], decimals: int) -> list[str]:
    """A column's numbers with just these decimals, and exponents if they are huge or all tiny."""
    values = list(values)
    most = max((abs(value) for value in [*values, *sizes] if 0 < abs(value) < math.inf), default=1)
    is_plain = min(SMALLEST_PLAIN, 10**-decimals) <= most < LARGEST_PLAIN
    return formatted(values, f"z.{decimals}{'f' if is_plain else 'e'}")


def formatted(values: Iterable[float], spec: str) -> list[str]:
    return [MISSING if math.isnan(value) else in_print(f"{value:{spec}}") for value in values]


def in_print(number: str) -> str:
    """A formatted number, with the proper signs for minus and infinity."""
    return number.replace("-", "−").replace("inf", "∞")


def magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def render(template: Path, output: Path, **context: object) -> None:
    """Fill a Jinja template. LaTeX templates use <% %> and << >>, since braces are taken."""
    is_tex = ".tex" in template.suffixes
    marks = ("<%", "%>", "<<", ">>", "<#", "#>") if is_tex else ("{%", "%}", "{{", "}}", "{#", "#}")
    environment = Environment(
        *marks,
        loader=FileSystemLoader(template.parent),
        autoescape=select_autoescape(["html.j2"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(tex=tex, tex_cell=tex_cell, tex_lines=tex_lines)
    write_text(output, environment.get_template(template.name).render(context))


def write_table(
    templates: Path, output: Path, sheets: Sequence[Sheet], name: str, options: TableOptions
) -> None:
    """As LaTeX or HTML, by the suffix of `output`."""
    render(
        templates / f"table{output.suffix}.j2", output, sheets=sheets, name=name, options=options
    )


def caption_name(result: Path) -> str:
    """Which file in workflow/report/ describes a result, in the report and in the PDF."""
    if result.suffix == ".html":
        return "table"
    return "dataset" if result.parent.name == "datasets" else result.stem
