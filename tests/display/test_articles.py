"""Tables and figures go into LaTeX's article as they are, at each size of type."""

import re
import string

import pytest
import yaml

from display.cheap_results import compiled, write_results, write_tables
from project import ROOT
from stablequant.display import latex
from stablequant.display.figures import draw_study_figure
from stablequant.display.layout import Group, Row, Stub, Table, lay_out
from stablequant.display.typeset import DEFAULTS, write_table
from stablequant.runs.config import load_config, titled_entries

SIZES = ["10pt", "11pt", "12pt"]
HILL = {"path": "config/estimators/hill.py"}
KOUTROUVELIS = {"path": "config/estimators/koutrouvelis.py"}
GARCH = {"path": "config/processes/garch.py"}
FIVE = {
    "study": "five",
    "sample_sizes": [200, 1000],
    "innovations": {"alpha": [1.3, 1.7], "beta": 0},
    "processes": [{"title": "Independent"}, {"ar": 0.5}, GARCH | {"title": "GARCH, ρ = 0.6"}],
    "estimators": [
        *("mcculloch", "efficient", "mle"),
        KOUTROUVELIS | {"title": "Kogon–Williams"},
        HILL | {"title": "_Hill & $5% of_k$", "settings": {"k": 20}},
    ],
    "intervals": ["hac", "long-memory"],
    "tests": ["gof", "drift"],
}
WORDY = FIVE | {
    "sample_sizes": [50, 100],
    "innovations": {"alpha": [0.7, 1.2000000000000002], "beta": -0.123456789, "delta": -1e8},
    "processes": [
        {"title": "W" * 80, "ma": [-1 / k for k in range(3, 30)]},
        {"title": "Εκτιμητής του Hill — Ωμέγα, Čížek & Erdős [*] 100% a_b^c ~ # {x} \\y $z$ <i>"},
        GARCH | {"title": "A very long title that an author gave to a process, against all advice"},
    ],
    "estimators": [
        {"name": "mcculloch", "title": "McCulloch’s five-quantile estimator with a refined table"},
        HILL | {"title": "M" * 23 + " " + "m" * 56, "settings": {"k": 10}},
        KOUTROUVELIS | {"title": "価格 -- –- \\input{x} ``q'' ?` !` $\\alpha^$"},
    ],
}
STUDIES = {path.stem: yaml.safe_load(path.read_bytes()) for path in ROOT.glob("config/studies/*")}
STUDIES |= {
    "paper": {},
    "five": FIVE,
    "wordy": WORDY,
    "tiny": FIVE | {"innovations": {"alpha": 1.5, "beta": 0.5, "gamma": 1e-12, "delta": -1e-5}},
    "huge": WORDY | {"innovations": {"alpha": 0.7, "beta": 0.5, "gamma": 300, "delta": -9e5}},
    "many": {
        "study": "many",
        "innovations": {"alpha": 1.5, "beta": 0},
        "estimators": [HILL | {"name": f"hill{k}", "settings": {"k": k}} for k in range(10, 26)],
    },
}
STUDIES["huge"] |= {"tables": {"decimals": 10}}


def inputs(paths):
    return "\n".join(rf"\input{{{path.stem}}}" for path in paths)


@pytest.mark.full
@pytest.mark.filterwarnings("ignore:Glyph .* missing")
@pytest.mark.parametrize("name", sorted(STUDIES))
def test_a_studys_tables_fit(name, tmp_path):
    config = load_config(STUDIES[name] | {"replications": 3}, ROOT)
    files = write_results(config, tmp_path)
    tables = write_tables(config, files, tmp_path)
    for size in SIZES:
        compiled(tmp_path, inputs(tables), size)
    assert not re.search(
        "resizebox|scalebox|tiny|scriptsize", "".join(p.read_text() for p in tables)
    )

    if name in ("paper", "five", "wordy", "huge", "dependence"):
        config["tables"]["bare"] = True
        tables = write_tables(config, files, tmp_path)
        for size in SIZES:  # in the text, where a page may end between two tabulars
            compiled(tmp_path, "\n\n".join(inputs([path]) for path in tables), size)
    if name == "paper":
        floats = [rf"\begin{{table*}}\caption{{Mine}}{inputs([p])}\end{{table*}}" for p in tables]
        compiled(tmp_path, "".join(floats), "12pt,twocolumn")

    if name in ("five", "wordy", "many"):
        names = ["variances", "distributions", "efficiency", *files.keys() & {"coverage", "tests"}]
        body = ""
        for figure in names + ["error"] * (len(config["sample_sizes"]) > 1):
            draw_study_figure(figure, files, [tmp_path / f"{figure}.pdf"], **titled_entries(config))
            body += rf"\begin{{figure}}\includegraphics[width=\textwidth]{{{figure}}}"
            body += rf"\caption{{{'Three lines of words. ' * 9}}}\end{{figure}}"
        compiled(tmp_path, body, "12pt")


def test_a_caption_that_would_fill_the_page_goes_on_under_the_table(tmp_path):
    sentences = [f"Note {k} is as long as a note on a fit can be. " * 5 for k in range(10)]
    rows = [Row([name], [[["1.000"]]]) for name in "αβγδ"]
    table = Table("Mine", sentences, [Stub("")], [Group("law", ["estimate"])], rows)
    (sheet,) = lay_out(table, bare=False)
    assert f"{sheet.caption} {sheet.footnote}" == " ".join(sentences)
    assert "Note 9" in sheet.footnote
    for suffix in ("tex", "html"):
        write_table(ROOT / "workflow/templates", tmp_path / f"t.{suffix}", [sheet], "t", DEFAULTS)
        assert "Note 9" in (tmp_path / f"t.{suffix}").read_text("utf-8")
    compiled(tmp_path, r"\input{t}", "12pt")


@pytest.mark.parametrize(
    ("bare", "columns", "most"),
    [(False, 1, 67), (False, 9, 58), (False, 29, 34), (True, 1, 59), (True, 19, 39)],
)
def test_a_table_is_divided_only_when_some_article_has_no_room(bare, columns, most):
    """A digit is half an em. Few columns fill the 12-point article first, and many the smallest."""
    for digits, parts in [(most, 1), (most + 1, 2)]:
        texts = ["0" * (digits - columns), *["0"] * columns]
        groups, row = [Group("", [""])] * len(texts), Row([""], [[[text]] for text in texts])
        assert len(lay_out(Table("", [], [Stub("")], groups, [row]), bare)) == parts


def test_no_text_is_wider_than_it_is_taken_to_be(tmp_path):
    texts = [*string.printable[:94], *latex.MATH, *latex.TEXT, *"éÆßØČőάΏ価", "α̂", "x̄", "a. B, c"]
    texts = [f"0{text * 5}0" for text in texts]
    body = [rf"\settowidth{{\dimen0}}{{{latex.tex(t)}}}\typeout{{wide \the\dimen0}}" for t in texts]
    points = re.findall(r"wide ([\d.]+)pt", compiled(tmp_path, "\n".join(body)))
    ratios = {t: float(pt) / 10 / latex.width(t) for t, pt in zip(texts, points, strict=True)}
    assert not {text: ratio for text, ratio in ratios.items() if ratio > 1.001}
    assert min(ratios[f"0{text * 5}0"] for text in "0.−α") > 0.95


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Kogon–Williams — 5% & $", r"Kogon--Williams --- 5\% \& \$"),
        ("a–-b--c", "a--{}-b-{}-c"),
        ("ρλΩ", r"\ensuremath{\rho}\ensuremath{\lambda}\ensuremath{\Omega}"),
        ("α̂ά", r"\ensuremath{\hat\alpha}\ensuremath{\acute\alpha}"),
        ("Čížek", r"\v{C}í\v{z}ek"),
        ("価", "{[}U+4FA1{]}"),
    ],
)
def test_text_stays_text(text, code):
    assert latex.tex(text) == code
