"""A dataset's tables, with the decimals that the configuration asks for."""

import numpy as np
import pytest

import stablequant as sq
from display.cheap_results import compiled
from project import ROOT
from stablequant.display.dataset import fit_table, process_table, report_dataset
from stablequant.display.layout import lay_out
from stablequant.display.typeset import DEFAULTS, write_table

X = sq.LinearProcess(sq.Stable(1.5, 0.5, 2, 10), ar=[0.5]).simulate(300, rng=0)


def assert_shows(table, result):
    numbers = np.column_stack([result.params, result.stderr, result.conf_int()])
    (sheet,) = lay_out(table, bare=False)
    for (line,), row in zip(sheet.rows, numbers, strict=True):
        assert line[1:5] == [f"{number:z.2f}".replace("-", "−") for number in row]


@pytest.mark.parametrize(
    ("option", "has_hint"), [({"column": "none such"}, True), ({"fix": ["beta=0"]}, False)]
)
def test_an_error_names_the_dataset_and_explains_the_readers_flags(option, has_hint, tmp_path):
    np.savetxt(tmp_path / "x.txt", X)
    entry = {"name": "mine", "path": str(tmp_path / "x.txt"), "transform": "none"}
    entry |= {"method": "mcculloch", "cov": "hac"} | option
    with pytest.raises(ValueError, match=r"^dataset 'mine': ") as caught:
        report_dataset({"seed": 1, "dataset": entry}, None, ROOT, tmp_path / "mine")
    assert ("--option is the key" in str(caught.value)) == has_hint


def test_decimals_of_a_law():
    fit = sq.fit(X)
    assert_shows(fit_table(fit, "mine", [], 2), fit)


@pytest.mark.full
def test_decimals_of_a_process():
    model = sq.fit_process(X, 1, 0)
    assert_shows(process_table(model, "mine", 2), model)


@pytest.mark.full
def test_a_table_of_very_long_numbers_fits_and_a_fixed_parameter_says_so(tmp_path):
    fit = sq.fit(1e-3 * X - 1e11, "mle", fixed={"beta": 0.125})
    sheets = [lay_out(fit_table(fit, "mine", [], decimals), False) for decimals in (None, 1)]
    assert sheets[1][0].rows[1][0][:3] == ["β", "0.125", "fixed"]
    write_table(ROOT / "workflow/templates", tmp_path / "t.tex", sheets[0], "t", DEFAULTS)
    for size in ("10pt", "11pt", "12pt"):
        compiled(tmp_path, r"\input{t}", size)
