"""What the tables print. The results are invented, and each table is read back from its files."""

import html
import re
from itertools import product
from math import inf, nan
from typing import NamedTuple

import pandas as pd
import pytest

from project import ROOT
from stablequant.core.storage import write_csv
from stablequant.display.captions import at_most
from stablequant.display.results import read_results
from stablequant.display.tables import study_table
from stablequant.display.typeset import TableOptions, figures_of, with_decimals, write_table

CELL = {"alpha": 1.5, "beta": 0.5, "gamma": 2.0, "delta": -1.0, "ma": "", "ar": "", "n": 720}
CELL |= {"process": "", "estimator": "mcculloch", "replications": 2000, "failed": 0}
SUMMARY = CELL | {"parameter": "alpha", "true_value": 1.5, "mean": 1.4, "sd": 0.1, "note": ""}
SUMMARY |= {"n_variance": 7.0, "asymptotic_variance": 8.0, "cramer_rao": nan, "n_mse": 9.0}
SUMMARY |= {"mse_ratio": 1.0, "bias": -0.1, "rmse": 0.2}
SUMMARY |= dict.fromkeys(["gaussian", "beta_edge", "below_table", "fewer_levels"], 0)
SUMMARY |= {f"{k}_mcse": nan for k in ("mean", "n_variance", "bias", "rmse", "n_mse", "mse_ratio")}
COVERAGE = CELL | {"parameter": "alpha", "cov": "hac", "coverage": 0.95, "coverage_mcse": 0.004}
COVERAGE |= {"stderr_ratio": 1.0, "median_width": 0.3, "note": ""}
TESTS = CELL | {"test": "gof", "rejected": 0.05, "rejected_mcse": 0.005}

SYMBOLS = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "theta": "θ", "phi": "φ"}
SIGNS = {rf"\{name}": sign for name, sign in SYMBOLS.items()}
SIGNS |= {rf"\hat\{name}": sign + "\u0302" for name, sign in SYMBOLS.items()}
SIGNS |= {r"\infty": "∞", r"\cdot": "·", r"\times": "×", r"\pm": "±", "-": "−", "_1": "₁"}
MARKUP = {r"\rlap{)}": ")", r"\rlap{]}": "]", "{[}": "[", "{]}": "]", "{``}": "“", "{''}": "”"}
MARKUP |= {"--": "–", r"\%": "%", r"\itshape{}": ""}


class Page(NamedTuple):
    caption: str
    groups: list[tuple[str, int]]  # each spanning title, and the number of columns under it
    lines: list[str]  # the columns' headers, then the body, with " | " between cells


def pages_of_html(text):
    for caption, table in re.findall(r"<p>(.*?)</p>\s*<table>(.*?)</table>", text, re.DOTALL):
        top, *rows = re.findall(r"<tr>(.*)</tr>", table)
        (stubs, _), *groups = re.findall(r'<th colspan="(\d+)">(.*?)</th>', top)
        cells = [re.findall(r"<t[hd].*?>(.*?)</t[hd]>", row) for row in rows]
        count = int(stubs) + sum(int(span) for span, _ in groups)
        for row, texts in zip(rows, cells, strict=True):
            assert len(texts) == count or f'"heading" colspan="{count}"' in row
        titles = [(html.unescape(title), int(span)) for span, title in groups]
        yield Page(html.unescape(caption), titles, [html.unescape(" | ".join(c)) for c in cells])


def as_printed(latex):
    text = re.sub(r"\\ensuremath\{(.*?)\}", lambda found: SIGNS[found[1]], latex.strip())
    text = re.sub(r"\\multicolumn\{\d+\}\{.\}\{(.*)\}", r"\1", text)
    text = re.sub(r"\\parbox.*?\\strut\{\}(.*)\\strut\}", r"\1", text)
    for markup, sign in MARKUP.items():
        text = text.replace(markup, sign)
    return text


def pages_of_latex(text):
    for table in text.split(r"\begin{table}")[1:]:
        top, *rows = (row.split("&") for row in re.findall(r"^(.*)\\\\$", table, re.MULTILINE))
        spans = [cell for cell in top if cell.strip()]
        groups = [(as_printed(cell), int(re.search(r"\d+", cell)[0])) for cell in spans]
        column = len(top) - len(groups)
        for title, span in groups:  # a rule lies under the columns of each title
            assert (rf"\cmidrule(lr){{{column + 1}-{column + span}}}" in table) == bool(title)
            column += span
        for row in rows:
            assert len(row) == column or row[0].startswith(rf"\multicolumn{{{column}}}")
        assert len(re.search(r"\\begin\{tabular\}\{(\w+)\}", table)[1]) == column
        caption = as_printed(re.search(r"\\caption\{(.*)\}", table)[1])
        yield Page(caption, groups, [" | ".join(map(as_printed, row)) for row in rows])


@pytest.fixture
def typeset(tmp_path):
    def latex_and_html(name, rows, as_published=False, estimators=(), processes=(), **options):
        write_csv(tmp_path / "results.csv", rows)
        results = read_results(tmp_path / "results.csv", estimators, processes)
        sheets = study_table(name, results, as_published, results, TableOptions(**options))
        paths = [tmp_path / f"{name}.{suffix}" for suffix in ("tex", "html")]
        for path in paths:
            write_table(ROOT / "workflow/templates", path, sheets, name, TableOptions(**options))
        return [path.read_text("utf-8") for path in paths]

    return latex_and_html


@pytest.fixture
def printed(typeset):
    def pages(*arguments, **keywords):
        """The pages of a table, which must be the same in both forms."""
        latex, web = typeset(*arguments, **keywords)
        assert list(pages_of_latex(latex)) == list(pages_of_html(web))
        return list(pages_of_html(web))

    return pages


def rows_of(base, columns, *values):
    return [base | dict(zip(columns.split(), row, strict=True)) for row in values]


BETAS = rows_of(
    SUMMARY | {"parameter": "beta"},
    "beta ma true_value mean sd n_variance asymptotic_variance beta_edge",
    (0.0, "0.4", 0.0, -0.0004, 0.11149, 8.9496, 9.1234, 0),
    (0.0, "", 0.0, 0.0126, 0.1216, 10.6, 10.0004, 0),
    (-0.5, "0.4", -0.5, -0.5127, 0.25, 45.0, 123.4567, 7),
    (-0.5, "", -0.5, -0.4873, 0.3, 64.8, nan, 24),
)


def test_the_papers_tables_have_laws_down_the_side_and_processes_across(printed):
    (page,) = printed("beta", [SUMMARY, *BETAS], as_published=True)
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


@pytest.mark.parametrize(("parameter", "left_out"), [("gamma", 1), ("delta", 1), ("beta", 0)])
def test_the_papers_layout_leaves_out_only_its_own_process(parameter, left_out, printed):
    rows = rows_of(SUMMARY | {"parameter": parameter}, "ma ar", ("0.2", ""), ("0.2", "0.5"))
    (page,) = printed(parameter, rows, as_published=True)
    assert [title for title, _ in page.groups] == ["θ₁ = 0.2", "φ₁ = 0.5, θ₁ = 0.2"][left_out:]
    assert page.lines[0].count(f"true {SYMBOLS[parameter]}") == left_out
    assert len(printed(parameter, rows)[0].lines) == 3


def test_another_studys_table_has_a_line_for_each_cell_and_headers_in_words(printed):
    errors = [{"mean_mcse": 0.00671, "n_variance_mcse": 0.3}, {"n_variance_mcse": 1.16}, {}, {}]
    (page,) = printed("beta", [SUMMARY, *(a | b for a, b in zip(BETAS, errors, strict=True))])
    assert page.groups == [("estimates", 2), ("n × variance", 2), ("count", 1)]
    assert page.lines == [
        "process | α | β | mean | s.d. | simulated | asymptotic | at ±1",
        "θ₁ = 0.4 | 1.5 | 0.0 | 0.000 | 0.111 | 8.950 | 9.123 | 0",
        "θ₁ = 0.4 | 1.5 | −0.5 | −0.513 | 0.250 | 45.000 | 123.457 | 7",
        "independent | 1.5 | 0.0 | 0.013 | 0.122 | 10.600 | 10.000 | 0",
        "independent | 1.5 | −0.5 | −0.487 | 0.300 | 64.800 | – | 24",
    ]
    assert page.caption == (
        "Estimates of β: their mean and standard deviation (s.d.), and n times their variance "
        "beside its asymptotic value. Monte Carlo standard errors are at most 0.0068 for a mean "
        "and 11% of a variance. β was estimated as ±1 in 31 replications, with at most 24 of 2,000 "
        "in a cell. Setting: McCulloch estimator, n = 720, 2,000 series a cell; innovations "
        "S0(α, β, 2.0, −1.0). Here θ stands for moving-average coefficients."
    )


@pytest.mark.parametrize(
    ("parameter", "truth", "shown"),
    [("beta", 0.18271, "0.183"), ("gamma", 2.0, "2.000"), ("delta", -1.0, "−1.000")],
)
def test_the_true_value_is_shown_unless_it_is_down_the_side(parameter, truth, shown, printed):
    same = SUMMARY | {"parameter": parameter, "beta": 0.0}
    same |= {"true_value": same[parameter]}
    (page,) = printed(parameter, [SUMMARY | {"parameter": parameter, "true_value": truth}, same])
    assert page.lines[:2] == [
        f"α | β | true {SYMBOLS[parameter]} | mean | s.d. | simulated | asymptotic",
        f"1.5 | 0.5 | {shown} | 1.400 | 0.100 | 7.000 | 8.000",
    ]


def test_small_errors_call_for_more_decimals_in_their_own_columns(printed):
    small = {"parameter": "gamma", "true_value": 0.0123456, "mean": 0.0124449, "sd": 0.00056}
    (page,) = printed("gamma", [SUMMARY | small | {"n_variance": 0.002258}])
    assert page.lines[1:] == ["1.5 | 0.5 | 0.01235 | 0.01244 | 0.00056 | 0.0023 | 8.0000"]


@pytest.mark.parametrize(
    ("name", "row", "as_published", "numbers"),
    [
        ("gamma", SUMMARY | {"parameter": "gamma"}, False, "1.5 | 1.4 | 0.1 | 7.0 | 8.0"),
        ("alpha", SUMMARY | {"n_variance": 9.762}, True, "1.4 | 9.8"),
        ("alpha", SUMMARY | {"gaussian": 3}, False, "1.4 | 0.1 | 7.0 | 8.0 | 3"),
        ("error", SUMMARY, False, "−0.1 | 0.2"),
        ("efficiency", SUMMARY, False, "9.0 | 1.00"),
        ("coverage", COVERAGE, False, "95.0 | 0.3 | 1.00"),
    ],
)
def test_decimals_are_for_estimates_and_not_for_ratios_or_counts(
    name, row, as_published, numbers, printed
):
    (page,) = printed(name, [row], as_published, decimals=1)
    assert page.lines[1].endswith(f"1.5 | 0.5 | {numbers}")


def test_troubles_have_columns_and_the_caption_counts_them(printed):
    rows = rows_of(
        SUMMARY,
        "n replications failed gaussian below_table fewer_levels mean sd",
        (50, 1988, 12, 24, 3, 2000, 1.3, 0.2),
        (100, 1999, 1, 2, 4, 0, 1.6, 0.1),
        (200, 0, 2000, 0, 0, 0, nan, nan),
    )
    (page,) = printed("alpha", [*rows, SUMMARY | {"n": 400, "replications": 1000}])
    assert page.lines[:4] == [
        "n | α | β | mean | s.d. | simulated | asymptotic | at 2 | failed",
        "50 | 1.5 | 0.5 | 1.300 | 0.200 | 7.000 | 8.000 | 24 | 12",
        "100 | 1.5 | 0.5 | 1.600 | 0.100 | 7.000 | 8.000 | 2 | 1",
        "200 | 1.5 | 0.5 | – | – | 7.000 | 8.000 | 0 | 2000",
    ]
    assert page.caption.endswith(
        "value. α was estimated as 2 in 26 replications, with at most 24 of 1,988 in a cell. α was "
        "held at the lowest value that is searched in 7 replications, with at most 4 of 1,999 in a "
        "cell. Failures are left out: 2,013 replications. "
        "Short series used fewer quantile levels than the "
        "asymptotic variance assumes. Setting: McCulloch estimator, independent, 2,000 series a "
        "cell; innovations S0(α, β, 2.0, −1.0)."
    )


def test_one_replication_is_singular_and_is_counted_once_for_all_parameters(printed):
    once = SUMMARY | {"failed": 1, "gaussian": 1, "below_table": 1}
    (page,) = printed("error", [once, once | {"parameter": "gamma"}])
    assert re.findall(r"\d+ replications?", page.caption) == ["1 replication"] * 3


def test_troubles_are_counted_for_each_estimator(printed):
    rows = rows_of(
        SUMMARY, "estimator n gaussian", *[("a", 1, 0), ("b", 1, 2), ("c", 1, 9), ("b", 2, 3)]
    )
    (page,) = printed("error", rows)
    assert "as 2 in 5 replications of b and 9 of c, with at most 9 of 2,000 in" in page.caption


def test_the_caption_gives_four_reasons_for_dashes_with_missing_true_values_first(printed):
    notes = ["", "one", "one", "two", "three", "four", "five"]
    rows = [SUMMARY | {"n": n, "note": note} for n, note in enumerate(notes)]
    (page,) = printed("alpha", [*rows[:-1], rows[-1] | {"true_value": nan}])
    assert "A dash can mean that five; or that one; or that two; or that three. " in page.caption


def test_bias_and_rmse_have_the_estimators_side_by_side(printed):
    rows = rows_of(
        SUMMARY,
        "estimator parameter bias rmse bias_mcse rmse_mcse",
        ("mcculloch", "alpha", -0.0214, 0.1281, 0.0091, 0.006),
        ("mcculloch", "gamma", 0.00011, 0.00052, 0.00002, 0.000031),
        ("hill", "alpha", 0.3, 0.5, 0.01, 0.0121),
    )
    (page,) = printed("error", rows, estimators=[{"name": "hill", "settings": {"k": 20}}])
    assert page.groups == [("McCulloch", 2), ("hill", 2)]
    assert page.lines == [
        "estimate of | α | β | bias | RMSE | bias | RMSE",
        "α | 1.5 | 0.5 | −0.021 | 0.128 | 0.300 | 0.500",
        "γ | 1.5 | 0.5 | 0.00011 | 0.00052 | – | –",
    ]
    assert page.caption == (
        "Bias and root mean squared error (RMSE) of each estimator, on the same series. Monte "
        "Carlo standard errors are at most 0.013 for α and 3.1e−05 for γ. None is more than 7.2% "
        "of its RMSE. A dash can mean that an estimator does not give that parameter. Setting: "
        "independent, n = 720, 2,000 series a cell; innovations S0(α, β, 2.0, −1.0). “hill” has "
        "k = 20."
    )


def test_coverage_and_width_have_the_methods_side_by_side(printed):
    rows = rows_of(
        COVERAGE,
        "ma parameter coverage coverage_mcse median_width stderr_ratio replications failed note",
        ("", "alpha", 0.9466, 0.0052, 0.312, 1.046, 1997, 3, ""),
        ("", "beta", 1.0, 0.0, 2.0, inf, 1997, 3, ""),
        ("-0.4", "alpha", 0.8734, 0.00741, 0.456, 0.874, 1996, 4, ""),
        ("-0.4", "beta", nan, nan, 0.7, 0.5, 1996, 4, "there are no true values"),
    )
    (page,) = printed("coverage", rows)
    assert page.groups == [("α̂", 3), ("β̂", 3)]
    assert page.lines == [
        "process | α | β | cover | width | se/sd | cover | width | se/sd",
        "independent | 1.5 | 0.5 | 94.7 | 0.31 | 1.05 | 100.0 | 2.00 | ∞",
        "θ₁ = −0.4 | 1.5 | 0.5 | 87.3 | 0.46 | 0.87 | – | 0.70 | 0.50",
    ]
    assert page.caption.startswith(
        "Coverage of 95% HAC intervals in percent, their median width, and the median standard "
        "error over the standard deviation of the estimates (se/sd). HAC stands for "
        "heteroskedasticity and autocorrelation consistent. Monte Carlo standard errors are at "
        "most 0.75 for a coverage. A fit that fails counts as a miss, as 7 fits did. A dash can "
        "mean that there are no true values. Setting: McCulloch estimator, n = 720, 2,000 series"
    )
    for other, titles in [
        ({"cov": "bootstrap"}, ["HAC", "block bootstrap"]),
        ({"estimator": "mle"}, ["McCulloch", "Maximum likelihood"]),
        ({"estimator": "mine", "cov": "iid"}, ["McCulloch, HAC", "mine, i.i.d."]),
    ]:
        (page,) = printed("coverage", [COVERAGE, COVERAGE | other | {"coverage": 0.5}])
        assert page.groups == [(title, 3) for title in titles]
        assert page.lines[1:] == ["α | 1.5 | 0.5 | 95.0 | 0.30 | 1.00 | 50.0 | 0.30 | 1.00"]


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
    assert page.groups == [("test of fit", 2), ("test for drift", 2)]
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
        SUMMARY | {"n_mse_mcse": 0.001},
        "ma estimator parameter n_mse mse_ratio mse_ratio_mcse cramer_rao asymptotic_variance",
        ("", "mcculloch", "alpha", 5.0, 1.0, 0.0, 2.228, 4.0),
        ("", "mcculloch", "gamma", 0.05, 1.0, 0.0, 0.0123, 0.04),
        ("", "mine", "gamma", 0.0456, 0.912, 0.026, 0.0123, nan),
        ("", "efficient", "alpha", 2.468, 0.617, 0.014, 2.228, 2.4),
        ("0.4", "efficient", "alpha", 13.0, 1.238, 0.02, nan, 3.0),
    )
    rows[2] |= {"note": "no variance is known"}
    ratios, bounds = printed("efficiency", rows)
    assert ratios.groups == [("α̂", 2), ("γ̂", 2)]
    assert ratios.lines == [
        "estimator | process | α | β | n·MSE | ratio | n·MSE | ratio",
        "McCulloch | independent | 1.5 | 0.5 | 5.00 | 1.00 | 0.050 | 1.00",
        "mine | independent | 1.5 | 0.5 | – | – | 0.046 | 0.91",
        "Efficient | independent | 1.5 | 0.5 | 2.47 | 0.62 | – | –",
        "Efficient | θ₁ = 0.4 | 1.5 | 0.5 | 13.00 | 1.24 | – | –",
    ]
    assert ratios.caption.startswith(
        "n times the mean squared error (MSE), and its ratio to that of the McCulloch estimator on "
        "the same series. Monte Carlo standard errors are at most 2.2% of an MSE and 0.026 for a "
        "ratio. A dash can mean that an estimator does not give that parameter. Setting: n = 720"
    )
    assert bounds.groups == [("α̂", 3), ("γ̂", 3)]
    assert bounds.lines == [
        "estimator | α | β | bound | simul. | asympt. | bound | simul. | asympt.",
        "McCulloch | 1.5 | 0.5 | 2.23 | 44.6 | 55.7 | 0.012 | 24.6 | 30.8",
        "mine | 1.5 | 0.5 | – | – | – | 0.012 | 27.0 | –",
        "Efficient | 1.5 | 0.5 | 2.23 | 90.3 | 92.8 | – | – | –",
    ]
    assert "at most 2.2% of a simulated efficiency" in bounds.caption
    assert "or that no variance is known. Setting: independent, n = 720" in bounds.caption


@pytest.mark.parametrize("name", ["efficiency", "error"])
def test_without_true_values_a_table_says_why_and_there_are_no_bounds(name, printed):
    unknown = SUMMARY | dict.fromkeys(["true_value", "n_mse", "mse_ratio", "bias", "rmse"], nan)
    unknown |= {"note": "there are no true values"}
    (page,) = printed(name, [unknown, unknown | {"estimator": "efficient"}])
    assert page.lines[-1].endswith("– | –")
    assert "same series. A dash can mean that there are no true values. Setting" in page.caption


def test_rows_are_gathered_under_each_estimator_and_keep_the_studys_own_order(printed):
    cells = product([1.8, 1.2], [720, 50], ["mcculloch", "efficient"])
    rows = rows_of(TESTS, "alpha n estimator", *cells)
    (page,) = printed("tests", [row | {"rejected": k / 100} for k, row in enumerate(rows)])
    assert page.lines[:8] == [
        "n | α | β | rejected | s.e.",
        "McCulloch",
        "720 | 1.8 | 0.5 | 0.0 | 0.5",
        "720 | 1.2 | 0.5 | 4.0 | 0.5",
        "50 | 1.8 | 0.5 | 2.0 | 0.5",
        "50 | 1.2 | 0.5 | 6.0 | 0.5",
        "Efficient",
        "720 | 1.8 | 0.5 | 1.0 | 0.5",
    ]


def test_a_large_table_is_cut_into_even_parts_that_show_each_number_once_in_its_place(printed):
    cells = list(product("abcdef", ["0.1", "0.2", "0.3", "0.4"], range(100, 111)))
    rows = rows_of(SUMMARY, "estimator ma n bias", *((*cell, k) for k, cell in enumerate(cells)))
    settings = [{"name": name, "settings": {"k": name}} for name in "abcdef"]
    pages, found = printed("error", rows, estimators=settings), []
    for page in pages:
        heading = None
        for line in page.lines[1:]:
            if " | " not in line:
                heading = line
                continue
            n, _, _, *numbers = line.split(" | ")
            for (name, _), bias in zip(page.groups, numbers[::2], strict=True):
                found.append((float(bias), name, heading, int(n)))
        assert re.findall("“(.)” has", page.caption) == [name for name, _ in page.groups]
    expected = [(k, e, f"Estimates of α; θ₁ = {ma}", n) for k, (e, ma, n) in enumerate(cells)]
    assert sorted(found) == expected
    assert [(len(page.lines), len(page.groups)) for page in pages] == [(1 + 2 * 12, 3)] * 4
    assert ["(continued)" in page.caption for page in pages] == [False, True, True, True]


def test_a_long_process_is_numbered_and_spelt_out_in_the_caption(printed):
    (page,) = printed("alpha", [SUMMARY, SUMMARY | {"ma": "0.1 -0.2 0.3", "ar": "0.5"}])
    assert page.lines[2].startswith("ARMA(1, 3), no. 2 | ")
    assert page.caption.endswith(
        "Here φ stands for autoregressive and θ stands for moving-average coefficients. "
        "“ARMA(1, 3), no. 2” has φ₁ = 0.5, θ = (0.1, −0.2, 0.3)."
    )


def four_rows(process, **truths):
    cell = SUMMARY | {"process": process}
    names = ("alpha", "beta", "gamma", "delta")
    return [cell | {"parameter": k, "true_value": truths.get(k, cell[k])} for k in names]


def test_the_caption_says_what_the_law_is_to_each_process_and_gives_its_settings(printed):
    copula = {"name": "copula", "title": "Copula", "settings": {"rho": -0.6, "lags": [1, 2]}}
    (page,) = printed("alpha", four_rows("copula"), processes=[copula])
    assert page.caption.endswith(
        "Setting: McCulloch estimator, Copula, n = 720, 2,000 series a cell. The stable law "
        "S0(α, β, 2.0, −1.0) is the marginal law of “Copula”. “Copula” has rho = −0.6, "
        "lags = (1, 2)."
    )
    rows = [*four_rows(""), *four_rows("copula"), *four_rows("twice", gamma=4), *four_rows("t")[:1]]
    (page,) = printed("alpha", rows, processes=[copula])
    assert (
        "is that of the innovations of each ARMA process, the marginal law of “Copula” and the "
        "input to “twice” and “t”. “Copula” has rho"
    ) in page.caption


def test_titles_replace_names_and_never_join_two_estimators_or_processes(printed):
    estimators = [{"name": "a", "title": "McCulloch"}, {"name": "b", "title": "Hill, k = 2"}]
    estimators[1] |= {"settings": {"k": 2}}
    processes = [{"ma": [0.5], "ar": [], "title": "independent"}, {"ma": [], "ar": []}]
    rows = rows_of(SUMMARY, "estimator ma", *product(["mcculloch", "a", "b"], ["0.5", ""]))
    (page,) = printed("error", rows, estimators=estimators, processes=processes)
    titles = ["McCulloch (mcculloch)", "McCulloch (a)", "Hill, k = 2"]
    assert [title for title, _ in page.groups] == titles
    assert "independent (θ₁ = 0.5)" in "".join(page.lines)
    assert "independent (independent)" in "".join(page.lines)
    assert "has k = 2" not in page.caption


def test_each_label_has_the_prefix(typeset):
    rows = [SUMMARY | {"n": n} for n in range(40)]
    for options, prefix in [({}, "tab:"), ({"label": "tab:mine-"}, "tab:mine-")]:
        latex, _ = typeset("alpha", rows, **options)
        assert re.findall(r"\\label\{(.*)\}", latex) == [f"{prefix}alpha", f"{prefix}alpha-2"]


def test_a_bare_table_is_only_tabulars_with_its_caption_as_a_comment(typeset):
    latex, web = typeset("beta", BETAS[::2], bare=True)
    _, comment, *lines = latex.splitlines()
    assert comment.startswith(r"% Estimates of \ensuremath{\beta}: their mean")
    assert (lines[0], lines[-1]) == (r"\begin{tabular}{llrrrrr}", r"\end{tabular}%")
    floating, same = typeset("beta", BETAS[::2])
    assert "\n".join(lines[:-1]) in floating
    assert web == same


def test_a_bare_table_names_its_one_estimator_if_the_study_has_others(typeset):
    rows = [SUMMARY | {"estimator": "hill"}, BETAS[0]]
    assert "McCulloch" in typeset("beta", rows, bare=True)[0].partition("midrule")[2]
    assert "McCulloch" not in typeset("beta", rows)[0].partition("midrule")[2]


@pytest.mark.parametrize("name", ["007", "1e3", "1.50", "nan", "NA", "None", "True"])
def test_a_users_name_is_not_taken_for_a_value(name, printed):
    (page,) = printed("alpha", [SUMMARY | {"estimator": name, "process": name}])
    assert f"Setting: {name} estimator, {name}, n = 720" in page.caption


def test_a_users_text_is_not_taken_for_markup(typeset):
    text = r"<b>a_b & 5% \x{y}--$"
    rows = [SUMMARY | {"estimator": "a", "ar": "0.5"}, SUMMARY]
    titles = [{"name": "a", "title": text}], [{"ar": [0.5], "title": text}]
    latex, web = typeset("error", rows, False, *titles)  # so it is in a title, a row and a caption
    escaped = r"\ensuremath{<}b\ensuremath{>}a\_b \& 5\% \textbackslash{}x\{y\}-{}-\$"
    assert latex.count(escaped) == 3
    assert web.count(r"&lt;b&gt;a_b &amp; 5% \x{y}--$") == 3


@pytest.mark.parametrize(
    ("errors", "bound"),
    [([0.0101, 0.002], "0.011"), ([0.07], "0.070"), ([99.5, nan], "100"), ([0], "0"), ([nan], "")],
)
def test_a_bound_on_errors_is_rounded_up(errors, bound):
    assert at_most(pd.Series(errors)) == bound


@pytest.mark.parametrize(
    ("values", "sds", "shown"),
    [
        ([9.762, -0.001, nan], [], ["9.76", "0.00", "–"]),
        ([2e-5], [0.1], ["0.00"]),
        ([2e-5], [1e-5], ["2.00e−05"]),
        ([3e6], [], ["3.00e+06"]),
    ],
)
def test_fixed_decimals_keep_exponents_for_huge_and_tiny_numbers(values, sds, shown):
    assert with_decimals(values, sds, 2) == shown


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
