"""Tables as plain text in rows and columns, and their rendering as LaTeX, HTML or Markdown.

A column's numbers share one form here. In the printed table of a fit each row has its own scale,
so inference/summary.py formats that one.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from ..core.storage import write_text

GREEK = {char: unicodedata.name(char).split()[-1].lower() for char in "αβγδεθμνξπστφ"}
TEX = (
    {char: "\\" + char for char in "&%$#_{}"}
    | {char: rf"\ensuremath{{\{name}}}" for char, name in GREEK.items()}
    | {char: rf"\ensuremath{{{char}}}" for char in "<>|"}
    | {char: f"{{{char}}}" for char in "[]*`"}  # after \\ or an accent these would be syntax
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        '"': r"\texttt{\char34}",
        "−": r"\ensuremath{-}",
        "×": r"\ensuremath{\times}",
        "·": r"\ensuremath{\cdot}",
        "±": r"\ensuremath{\pm}",
        "≥": r"\ensuremath{\geq}",
        "∞": r"\ensuremath{\infty}",
        "₀": r"\ensuremath{_0}",
        "₁": r"\ensuremath{_1}",
        "…": r"\ldots{}",
        "–": "--",
        "\u200c": "{}",
        "€": r"\texteuro{}",
        "£": r"\pounds{}",
    }
)
MISSING = "–"
MOST_DECIMALS, LARGEST_PLAIN = 6, 1e6  # beyond these a column may take exponents
EXPONENT_WIDTH = 6  # the characters that 1.23e+45 has besides its decimals
MOST_DIGITS = 16  # decimals that a float can fill


@dataclass(frozen=True)
class Sheet:
    """One page of a table. Each row has one or more lines, and each line a cell per column."""

    caption: str
    stubs: Sequence[str]
    groups: Sequence[tuple[str, Sequence[str]]]  # a spanning title, and the columns under it
    rows: Sequence[Sequence[Sequence[str]]]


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
    return [MISSING if math.isnan(value) else in_print(f"{value:{spec}}") for value in values]


def in_print(number: str) -> str:
    """A formatted number, with the proper signs for minus and infinity."""
    return number.replace("-", "−").replace("inf", "∞")


def magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def tex(text: str) -> str:
    """Any text, as LaTeX that prints it. A letter that pdfLaTeX lacks appears as its code point."""

    def escape(char: str) -> str:
        accented = re.fullmatch(r"[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]", char)
        return char if " " <= char <= "~" or accented else f"{{[}}U+{ord(char):04X}{{]}}"

    text = " ".join(unicodedata.normalize("NFC", text).split())
    text = re.sub("-(?=-)", "-\u200c", text)  # so that TeX joins no hyphens into a dash
    text = "".join(TEX.get(char) or escape(char) for char in text)
    hatted = r"ensuremath\{(\\\w+)\}" + re.escape(escape("\N{COMBINING CIRCUMFLEX ACCENT}"))
    return re.sub(hatted, r"ensuremath{\\hat\1}", text)  # as in α̂


def tex_cell(text: str) -> str:
    """Closing brackets hang into the margin, so that decimal points line up."""
    hanging = text.endswith((")", "]")) and text.startswith(("(", "["))
    return tex(text[:-1]) + rf"\rlap{{{text[-1]}}}" if hanging else tex(text)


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
    environment.filters.update(tex=tex, tex_cell=tex_cell)
    write_text(output, environment.get_template(template.name).render(context))


def write_table(templates: Path, output: Path, sheets: Sequence[Sheet], label: str) -> None:
    """As LaTeX or HTML, by the suffix of `output`."""
    render(templates / f"table{output.suffix}.j2", output, sheets=sheets, label=label)


def caption_name(result: Path) -> str:
    """Which file in workflow/report/ describes a result, in the report and in the PDF."""
    if result.suffix == ".html":
        return "table"
    return "dataset" if result.parent.name == "datasets" else result.stem
