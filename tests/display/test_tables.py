"""What the tables print. The results are invented, and each table is read back from its files."""

import html
import re
from itertools import product
from math import inf, nan
from typing import NamedTuple

import pytest

from project import ROOT
from stablequant.core.storage import write_csv
from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import figures_of, write_table

CELL = {"alpha": 1.5, "beta": 0.5, "gamma": 2.0, "delta": -1.0, "ma": "", "ar": "", "n": 720}
CELL |= {"process": "", "estimator": "mcculloch", "replications": 2000, "failed": 0}
SUMMARY = CELL | {"parameter": "alpha", "true_value": 1.5, "mean": 1.4, "sd": 0.1, "note": ""}
SUMMARY |= {"n_variance": 7.0, "asymptotic_variance": 8.0, "cramer_rao": nan, "n_mse": 9.0}
SUMMARY |= {"mse_ratio": 1.0, "mse_ratio_mcse": 0.0, "below_table": 0, "fewer_levels": 0}
COVERAGE = CELL | {"parameter": "alpha", "cov": "hac", "coverage": 0.95, "coverage_mcse": 0.004}
COVERAGE |= {"stderr_ratio": 1.0, "note": ""}
TESTS = CELL | {"test": "gof", "rejected": 0.05, "rejected_mcse": 0.005}

SYMBOLS = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "theta": "θ", "phi": "φ"}
SIGNS = {rf"\{name}": sign for name, sign in (SYMBOLS | {"infty": "∞", "cdot": "·"}).items()}
SIGNS |= {"-": "−", "_1": "₁", r"\rlap{)}": ")", r"\rlap{]}": "]", "{[}": "[", "{]}": "]"}


class Page(NamedTuple):
    caption: str
    groups: list[tuple[str, int]]  # each spanning title, and the number of columns under it
    lines: list[str]  # the columns' headers, then the body, with " | " between cells


def pages_of_html(text):
    for caption, table in re.findall(r"<p>(.*?)</p>\s*<table>(.*?)</table>", text, re.DOTALL):
        top, *rows = re.findall(r"<tr>(.*)</tr>", table)
        (stubs, _), *groups = re.findall(r'<th colspan="(\d+)">(.*?)</th>', top)
        cells = [re.findall(r"<t[hd]>(.*?)</t[hd]>", row) for row in rows]
        assert {len(row) for row in cells} == {int(stubs) + sum(int(span) for span, _ in groups)}
        titles = [(html.unescape(title), int(span)) for span, title in groups]
        yield Page(html.unescape(caption), titles, [html.unescape(" | ".join(c)) for c in cells])


def as_printed(latex):
    text = re.sub(r"\\ensuremath\{(.*?)\}", lambda found: SIGNS[found[1]], latex.strip())
    text = re.sub(r"\\rlap\{.\}|\{[][]\}", lambda found: SIGNS[found[0]], text)
    return text.replace("--", "–").replace(r"\%", "%")


def pages_of_latex(text):
    for table in text.split(r"\begin{table}")[1:]:
        top, *rows = (row.split("&") for row in re.findall(r"^(.*)\\\\$", table, re.MULTILINE))
        spans = re.findall(r"\\multicolumn\{(\d+)\}\{c\}\{(.*?)\} &", "&".join([*top, ""]))
        groups = [(as_printed(title), int(span)) for span, title in spans]
        column = len(top) - len(groups)
        for _, span in groups:  # a rule lies under the columns of each title
            assert rf"\cmidrule(lr){{{column + 1}-{column + span}}}" in table
            column += span
        assert {len(row) for row in rows} == {column}
        assert len(re.search(r"\\begin\{tabular\}\{(\w+)\}", table)[1]) == column
        caption = as_printed(re.search(r"\\caption\{(.*)\}", table)[1])
        yield Page(caption, groups, [" | ".join(map(as_printed, row)) for row in rows])


@pytest.fixture
def typeset(tmp_path):
    def latex_and_html(name, rows, as_published=False):
        write_csv(tmp_path / "results.csv", rows)
        sheets = study_table(name, read_results(tmp_path / "results.csv"), as_published)
        paths = [tmp_path / f"{name}.{suffix}" for suffix in ("tex", "html")]
        for path in paths:
            write_table(ROOT / "workflow/templates", path, sheets, name)
        return [path.read_text("utf-8") for path in paths]

    return latex_and_html


@pytest.fixture
def printed(typeset):
    def pages(name, rows, as_published=False):
        """The pages of a table, which must be the same in both forms."""
        latex, web = typeset(name, rows, as_published)
        assert list(pages_of_latex(latex)) == list(pages_of_html(web))
        return list(pages_of_html(web))

    return pages


def rows_of(base, columns, *values):
    return [base | dict(zip(columns.split(), row, strict=True)) for row in values]


def test_a_parameters_table_has_laws_down_the_side_and_processes_across(printed):
    rows = rows_of(
        SUMMARY | {"parameter": "beta"},
        "beta ma true_value mean sd n_variance asymptotic_variance",
        (0.0, "0.4", 0.0, -0.0004, 0.11149, 8.9496, 9.1234),
        (0.0, "", 0.0, 0.0126, 0.1216, 10.6, 10.0004),
        (-0.5, "0.4", -0.5, -0.5127, 0.25, 45.0, 123.4567),
        (-0.5, "", -0.5, -0.4873, 0.3, 64.8, nan),
    )
    (page,) = printed("beta", [SUMMARY, *rows])
    assert page.groups == [("θ₁ = 0.4", 2), ("independent", 2)]
    assert page.lines == [
        "α | β | (i) | (ii) | (i) | (ii)",
        "1.5 | 0.0 | 0.000 | 8.950 | 0.013 | 10.600",
        " |  | (0.111) | [9.123] | (0.122) | [10.000]",
        "1.5 | −0.5 | −0.513 | 45.000 | −0.487 | 64.800",
        " |  | (0.250) | [123.457] | (0.300) | –",
    ]
    assert page.caption == (
        "Estimates of β. For each process, (i) is their mean, with their standard deviation in "
        "( ), and (ii) is n times their variance, with the asymptotic variance in [ ]. Setting: "
        "McCulloch estimator, n = 720, 2,000 series a cell; innovations S0(α, β, 2.0, −1.0)."
    )


@pytest.mark.parametrize(
    ("parameter", "truth", "shown"),
    [("beta", 0.18271, "0.183"), ("gamma", 2.0, "2.000"), ("delta", -1.0, "−1.000")],
)
def test_the_true_value_is_shown_unless_it_is_down_the_side(parameter, truth, shown, printed):
    same = SUMMARY | {"parameter": parameter, "beta": 0.0}
    same |= {"true_value": same[parameter]}
    (page,) = printed(parameter, [SUMMARY | {"parameter": parameter, "true_value": truth}, same])
    assert page.lines[:3] == [
        f"α | β | true {SYMBOLS[parameter]} | (i) | (ii)",
        f"1.5 | 0.5 | {shown} | 1.400 | 7.000",
        " |  |  | (0.100) | [8.000]",
    ]


def test_small_errors_call_for_more_decimals_in_their_own_columns(printed):
    small = {"parameter": "gamma", "true_value": 0.0123456, "mean": 0.0124449, "sd": 0.00056}
    (page,) = printed("gamma", [SUMMARY | small | {"n_variance": 0.002258}])
    assert page.lines[1:] == [
        "1.5 | 0.5 | 0.01235 | 0.01244 | 0.0023",
        " |  |  | (0.00056) | [8.0000]",
    ]


def test_failures_have_a_column_and_the_caption_counts_the_other_troubles(printed):
    rows = rows_of(
        SUMMARY,
        "n replications failed below_table fewer_levels mean sd",
        (50, 1988, 12, 3, 2000, 1.3, 0.2),
        (100, 1999, 1, 4, 0, 1.6, 0.1),
        (200, 0, 2000, 0, 0, nan, nan),
    )
    (page,) = printed("alpha", [*rows, SUMMARY | {"n": 400, "replications": 1000}])
    assert page.lines[:7] == [
        "n | α | β | (i) | (ii) | failed",
        "50 | 1.5 | 0.5 | 1.300 | 7.000 | 12",
        " |  |  | (0.200) | [8.000] | ",
        "100 | 1.5 | 0.5 | 1.600 | 7.000 | 1",
        " |  |  | (0.100) | [8.000] | ",
        "200 | 1.5 | 0.5 | – | 7.000 | 2000",
        " |  |  | – | [8.000] | ",
    ]
    assert page.caption.endswith(
        "in [ ]. Failed replications are counted, and are in no other column. In 7 replications, "
        "α was held at the lowest value that is searched. Short series used fewer quantile levels "
        "than the asymptotic variance assumes. Setting: McCulloch estimator, 2,000 series a cell; "
        "innovations S0(α, β, 2.0, −1.0)."
    )


def test_the_caption_gives_four_reasons_for_dashes_with_missing_true_values_first(printed):
    notes = ["", "one", "one", "two", "three", "four", "five"]
    rows = [SUMMARY | {"n": n, "note": note} for n, note in enumerate(notes)]
    (page,) = printed("alpha", [*rows[:-1], rows[-1] | {"true_value": nan}])
    reasons = re.findall(r"A dash can mean that (.*?)\.", page.caption)
    assert reasons == ["five", "one", "two", "three"]


@pytest.mark.parametrize(
    ("parameter", "as_published", "left_out"),
    [("gamma", True, 1), ("delta", True, 1), ("beta", True, 0), ("gamma", False, 0)],
)
def test_the_papers_layout_leaves_out_only_its_own_process(
    parameter, as_published, left_out, printed
):
    rows = rows_of(SUMMARY | {"parameter": parameter}, "ma ar", ("0.2", ""), ("0.2", "0.5"))
    (page,) = printed(parameter, rows, as_published)
    assert [title for title, _ in page.groups] == ["θ₁ = 0.2", "φ₁ = 0.5, θ₁ = 0.2"][left_out:]


def test_coverage_has_a_table_for_each_estimator_and_kind_of_interval(printed):
    rows = rows_of(
        COVERAGE,
        "ma parameter coverage coverage_mcse stderr_ratio replications failed note",
        ("", "alpha", 0.9466, 0.0052, 1.046, 1997, 3, ""),
        ("", "beta", 1.0, 0.0, inf, 1997, 3, ""),
        ("-0.4", "alpha", 0.8734, 0.0074, 0.874, 1996, 4, ""),
        ("-0.4", "beta", nan, nan, 0.5, 1996, 4, "there are no true values"),
    )
    others = rows_of(
        COVERAGE,
        "estimator cov coverage coverage_mcse",
        ("mcculloch", "bootstrap", 0.5, 0.011),
        ("efficient", "hac", nan, nan),
    )
    hac, bootstrap, efficient = printed("coverage", [*rows, *others])
    assert hac.groups == [("α", 2), ("β", 2)]
    assert hac.lines == [
        "process | α | β | cover | se/sd | cover | se/sd",
        "independent | 1.5 | 0.5 | 94.7 | 1.05 | 100.0 | ∞",
        "θ₁ = −0.4 | 1.5 | 0.5 | 87.3 | 0.87 | – | 0.50",
    ]
    assert hac.caption == (
        "Coverage of 95% intervals with cov = hac, in percent (Monte Carlo standard error at most "
        "0.7), and the median standard error over the standard deviation of the estimates. The 7 "
        "fits that failed count as misses. A dash can mean that there are no true values. Setting: "
        "McCulloch estimator, n = 720, 2,000 series a cell; innovations S0(α, β, 2.0, −1.0)."
    )
    assert bootstrap.lines[1:] == ["1.5 | 0.5 | 50.0 | 1.00"]
    assert (
        "cov = bootstrap, in percent (Monte Carlo standard error at most 1.1)" in bootstrap.caption
    )
    assert efficient.lines[1:] == ["1.5 | 0.5 | – | 1.00"]
    assert "cov = hac, in percent, and the" in efficient.caption
    assert "estimates. Setting: Efficient estimator, independent, n = 720" in efficient.caption


def test_rejections_are_percentages_with_their_errors(printed):
    rows = rows_of(
        TESTS,
        "estimator test rejected rejected_mcse replications failed",
        ("mcculloch", "gof", 0.0466, 0.0047, 2000, 0),
        ("mcculloch", "drift", 0.9994, 0.0012, 2000, 0),
        ("efficient", "gof", nan, nan, 0, 2000),
        ("efficient", "drift", 0.0, 0.0, 2000, 0),
    )
    (page,) = printed("tests", rows)
    assert page.groups == [("gof", 2), ("drift", 2)]
    assert page.lines == [
        "estimator | α | β | rejected | s.e. | rejected | s.e.",
        "McCulloch | 1.5 | 0.5 | 4.7 | 0.5 | 99.9 | 0.1",
        "Efficient | 1.5 | 0.5 | – | – | 0.0 | 0.0",
    ]
    assert "rejects at the 5% level" in page.caption
    assert "gave no p-value are left out. Setting: independent, n = 720, 2,000" in page.caption
    assert "left out" not in printed("tests", rows[:2])[0].caption


def test_efficiency_is_against_the_first_estimator_and_then_against_the_bound(printed):
    rows = rows_of(
        SUMMARY,
        "ma estimator parameter n_mse mse_ratio mse_ratio_mcse cramer_rao asymptotic_variance",
        ("", "mcculloch", "alpha", 4.0, 1.0, 0.0, 2.228, 4.0),
        ("", "mcculloch", "gamma", 0.05, 1.0, 0.0, 0.0123, 0.05),
        ("", "mine", "gamma", 0.0456, 0.912, 0.026, 0.0123, nan),
        ("", "efficient", "alpha", 2.468, 0.617, 0.014, 2.228, 2.4),
        ("0.4", "efficient", "alpha", 13.0, 1.238, 0.02, nan, 3.0),
    )
    rows[2] |= {"note": "no variance is known"}
    ratios, bounds = printed("efficiency", rows)
    assert ratios.groups == [("γ", 2), ("α", 2)]
    assert ratios.lines == [
        "estimator | process | α | β | n·MSE | ratio | n·MSE | ratio",
        "mine | independent | 1.5 | 0.5 | 0.046 | 0.91 | – | –",
        "Efficient | independent | 1.5 | 0.5 | – | – | 2.47 | 0.62",
        "Efficient | θ₁ = 0.4 | 1.5 | 0.5 | – | – | 13.00 | 1.24",
    ]
    assert ratios.caption.startswith(
        "n times the mean squared error, and its ratio to that of the McCulloch estimator on the "
        "same series (Monte Carlo standard error at most 0.03). Setting: n = 720"
    )
    assert bounds.groups == [("α", 2), ("γ", 2)]
    assert bounds.lines == [
        "estimator | α | β | bound | eff. | bound | eff.",
        "McCulloch | 1.5 | 0.5 | 2.23 | 55.7 | 0.012 | 24.6",
        "mine | 1.5 | 0.5 | – | – | 0.012 | –",
        "Efficient | 1.5 | 0.5 | 2.23 | 92.8 | – | –",
    ]


def test_efficiency_without_true_values_says_why_and_has_no_table_of_bounds(printed):
    unknown = SUMMARY | dict.fromkeys(["true_value", "n_mse", "mse_ratio", "mse_ratio_mcse"], nan)
    unknown |= {"note": "there are no true values"}
    (page,) = printed("efficiency", [unknown, unknown | {"estimator": "efficient"}])
    assert page.lines[1:] == ["1.5 | 0.5 | – | –"]
    assert "same series. A dash can mean that there are no true values. Setting" in page.caption


def test_rows_are_gathered_by_estimator_and_keep_the_studys_own_order(printed):
    cells = product([1.8, 1.2], [720, 50], ["mcculloch", "efficient"])
    rows = rows_of(TESTS, "alpha n estimator", *cells)
    (page,) = printed("tests", [row | {"rejected": k / 100} for k, row in enumerate(rows)])
    assert page.lines[:6] == [
        "estimator | n | α | β | rejected | s.e.",
        "McCulloch | 720 | 1.8 | 0.5 | 0.0 | 0.5",
        "McCulloch | 720 | 1.2 | 0.5 | 4.0 | 0.5",
        "McCulloch | 50 | 1.8 | 0.5 | 2.0 | 0.5",
        "McCulloch | 50 | 1.2 | 0.5 | 6.0 | 0.5",
        "Efficient | 720 | 1.8 | 0.5 | 1.0 | 0.5",
    ]


def test_a_large_table_is_cut_into_pages_that_show_each_number_once_in_its_place(printed):
    titles = {"mcculloch": "McCulloch", "efficient": "Efficient"}
    cells = list(product(titles, range(100, 111), ["0.1", "0.2", "0.3", "0.4", "0.5", "0.6"]))
    rows = rows_of(SUMMARY, "estimator n ma mean", *((*cell, k) for k, cell in enumerate(cells)))
    pages, found = printed("alpha", rows), []
    for page in pages:
        title = re.search(r"Setting: (\w+) estimator", page.caption)[1]
        for n, _, _, *numbers in (line.split(" | ") for line in page.lines[1::2]):
            for (process, _), mean in zip(page.groups, numbers[::2], strict=True):
                found.append((float(mean), title, int(n), process))
    assert sorted(found) == [(k, titles[e], n, f"θ₁ = {ma}") for k, (e, n, ma) in enumerate(cells)]
    shapes = [(len(page.lines) // 2, len(page.groups)) for page in pages]
    assert shapes == [(6, 4), (5, 4), (6, 2), (5, 2)] * 2
    assert [page.caption.endswith("(Continued.)") for page in pages] == [
        False,
        True,
        True,
        True,
    ] * 2


@pytest.mark.parametrize(
    ("name", "columns", "most"),
    [
        ("alpha", [SUMMARY, SUMMARY | {"ma": "0.4"}], 9),
        ("tests", [TESTS, TESTS | {"test": "drift"}], 28),
    ],
)
def test_estimators_share_a_page_while_they_fit_on_it(name, columns, most, printed):
    def first_headers(count):
        cells = [{"estimator": ["mine", "yours"][n % 2], "n": n} for n in range(count)]
        pages = printed(name, [row | cell for cell in cells for row in columns])
        return [page.lines[0].split()[0] for page in pages]

    assert first_headers(most) == ["estimator"]
    assert first_headers(most + 1) == ["n", "n"]


def test_a_long_process_is_numbered_and_spelt_out_in_the_caption(printed):
    (page,) = printed("alpha", [SUMMARY, SUMMARY | {"ma": "0.1 -0.2 0.3", "ar": "0.5"}])
    assert page.groups == [("independent", 2), ("ARMA(1, 3), no. 2", 2)]
    assert page.caption.endswith("−1.0). Process 2 has φ₁ = 0.5, θ = (0.1, −0.2, 0.3).")


@pytest.mark.parametrize("name", ["007", "1e3", "1.50", "nan", "NA", "None", "True"])
def test_a_users_name_is_not_taken_for_a_value(name, printed):
    (page,) = printed("alpha", [SUMMARY | {"estimator": name, "process": name}])
    assert page.groups == [(name, 2)]
    assert f"Setting: {name} estimator" in page.caption


def test_a_users_text_is_not_taken_for_markup(typeset):
    text = r"<b>a_b & 5% \x{y}--$"
    odd = SUMMARY | {"estimator": text, "process": text, "note": text}
    latex, web = typeset("alpha", [odd, SUMMARY])  # so it is in a title, a row and the caption
    escaped = r"\ensuremath{<}b\ensuremath{>}a\_b \& 5\% \textbackslash{}x\{y\}-{}-\$"
    assert latex.count(escaped) == 3
    assert web.count(r"&lt;b&gt;a_b &amp; 5% \x{y}--$") == 3


@pytest.mark.parametrize(
    ("values", "sds", "shown"),
    [
        ([1.23456, -0.0001], [0.2, 0.2], ["1.235", "0.000"]),
        ([1013250.37, 0.01], [0.01], ["1013250.370", "0.010"]),
        ([1.5e9], [3e8], ["1.500e+09"]),
        ([1.2345678e-20], [3e-26], ["1.2345678e−20"]),
        ([1.00000012], [2e-8], ["1.000000120"]),
        ([2.5e-7, 4e7], [2.5e-7, 4e7], ["2.500e−07", "4.000e+07"]),
    ],
)
def test_a_number_has_the_digits_that_its_error_calls_for(values, sds, shown):
    assert figures_of(values, sds) == shown
