"""Plain text as LaTeX that prints it, and the room that it then takes."""

import re
import string
import unicodedata
from functools import cache

GREEK = {char: unicodedata.name(char).split()[-1].lower() for char in "αβγδεζηθικμνξπρστυφχψω"}
GREEK |= {char: unicodedata.name(char).split()[-1].title() for char in "ΓΔΘΞΠΣΥΦΨΩ"}
GREEK |= {"λ": "lambda", "Λ": "Lambda", "ς": "varsigma", "ϑ": "vartheta", "ϱ": "varrho"}
GREEK |= {"ϕ": "phi", "ϵ": "epsilon", "µ": "mu", "∆": "Delta"}
SIGNS = {"×": "times", "·": "cdot", "±": "pm", "≥": "geq", "≤": "leq", "≠": "neq", "≈": "approx"}
SIGNS |= {"∞": "infty", "√": "surd", "→": "to", "ℓ": "ell"}
MATH = (  # what stands for a character in a formula
    {char: "\\" + name for char, name in (GREEK | SIGNS).items()}
    | {char: rf"\mathrm{{{a}}}" for char, a in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)}
    | {char: f"_{k}" for k, char in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {char: f"^{k}" for k, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {"ο": "o", "−": "-", "<": "<", ">": ">", "|": "|", "°": r"^\circ", "′": "'", "⁻": "^-"}
)
TEXT = (
    {char: "\\" + char for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*`"}  # after \\ or an accent these would be syntax
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {'"': r"\texttt{\char34}", "“": "{``}", "”": "{''}", "‘": "{`}", "’": "{'}"}
    | {"…": r"\ldots{}", "–": "--", "—": "---", "\N{ZERO WIDTH NON-JOINER}": "{}"}
    | {"€": r"\texteuro{}", "£": r"\pounds{}", "\N{ZERO WIDTH SPACE}": r"\hspace{0pt}"}
    | {"ł": r"\l{}", "Ł": r"\L{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ı": r"\i{}"}
)
ACCENTS = {  # for each combining mark, its command in text and in a formula
    "\u0300": ("`", "grave"),
    "\u0301": ("'", "acute"),
    "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"),
    "\u0304": ("=", "bar"),
    "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"),
    "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"),
    "\u030b": ("H", None),
    "\u030c": ("v", "check"),
    "\u0327": ("c", None),
}
LETTER = re.compile(".[\u0300-\u036f]*")  # with its combining marks
WIDEST_WORD = 12  # ems, beyond which a line may end inside a word

# No character of Computer Modern is wider than this, in ems. Any other counts as WIDEST.
WIDTHS = {
    char: ems
    for ems, chars in {
        0.28: ".,:;!'‘’`[]|il·",
        0.34: " -fj",
        0.40: "()rstI",
        0.45: "cez₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹",
        0.50: string.digits + "ag–/*$?“”{}_",
        0.56: "bdhknopquvxyJS",
        0.66: "αβγδεζηθικλμνξοπρςστυφχωFL",
        0.79: "ψABCDEGHKNOPQRTUVXYZw−+=<>×±&",
        1.35: "…",
    }.items()
    for char in chars
}
WIDEST, CODE_POINT = 1.03, 6.0


def tex(text: str) -> str:
    """Any text, as LaTeX that prints it. A letter that pdfLaTeX lacks appears as its code point."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    text = re.sub("(?<=[-–—])(?=[-–—])", "\N{ZERO WIDTH NON-JOINER}", text)  # or TeX joins them
    return "".join(known(letter) or code_points(letter) for letter in LETTER.findall(text))


def known(letter: str) -> str | None:
    """LaTeX for one character with any accent, if it needs no package."""
    if letter in TEXT:
        return TEXT[letter]
    if letter in MATH:
        return rf"\ensuremath{{{MATH[letter]}}}"
    if re.fullmatch(r"[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]", letter):
        return letter
    parts = unicodedata.normalize("NFD", letter)
    base, marks = parts[0], parts[1:]
    in_text, in_math = ACCENTS.get(marks, (None, None))
    if in_text and base in string.ascii_letters:
        return rf"\{in_text}{{{base}}}"
    if in_math and base.isalpha() and base in MATH:
        symbol = MATH[base] if base in GREEK else f"{{{MATH[base]}}}"
        return rf"\ensuremath{{\{in_math}{symbol}}}"
    return None


def code_points(letter: str) -> str:
    return "".join(known(char) or f"{{[}}U+{ord(char):04X}{{]}}" for char in letter)


def tex_cell(text: str) -> str:
    """Closing brackets hang into the margin, so that decimal points line up."""
    return tex(text[:-1]) + rf"\rlap{{{text[-1]}}}" if is_bracketed(text) else tex(text)


def is_bracketed(text: str) -> bool:
    return text.endswith((")", "]")) and text.startswith(("(", "["))


def tex_lines(text: str) -> str:
    """Text that may run over several lines, even if it has no spaces."""
    return tex(" ".join("\N{ZERO WIDTH SPACE}".join(pieces(word)) for word in text.split()))


def pieces(word: str) -> list[str]:
    """A word, cut up if it is too wide to be kept whole."""
    if width(word) <= WIDEST_WORD:
        return [word]
    parts = [""]
    for letter in LETTER.findall(word):
        if width(parts[-1] + letter) > WIDEST_WORD / 2:
            parts.append("")
        parts[-1] += letter
    return list(filter(None, parts))


@cache
def width(text: str) -> float:
    """The most ems that the text takes on one line."""
    pauses = len(re.findall(r"[.,:;!?]\W* ", text))  # TeX widens the space after these
    return 0.12 * pauses + sum(WIDTHS.get(x) or rare_width(x) for x in LETTER.findall(text))


def rare_width(letter: str) -> float:
    if not known(letter):
        return CODE_POINT * len(letter)
    return WIDTHS.get(letter[0], WIDEST)


def word_widths(text: str) -> list[float]:
    return [width(piece) for word in text.split() for piece in pieces(word)]


def line_count(text: str, ems: float) -> int:
    """The most lines that the text takes in a box of this width."""
    count, used = 0, ems
    for word in word_widths(text):
        used += WIDTHS[" "] + word
        if used > ems:
            count, used = count + 1, word
    return count
