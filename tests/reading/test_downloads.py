"""Invented files in the layouts of real downloads give the right fit, or the right refusal."""

import csv
import re
import shlex
from pathlib import Path

import pytest

import stablequant as sq
from stablequant.cli import parser
from stablequant.reading import read_series
from stablequant.reading.options import OPTIONS

DATA = Path(__file__).parents[1] / "data"
CASES = [
    case | {"path": str(DATA / folder / case["file"])}
    for folder in ("downloads", "more-downloads", "grids-and-logs", "advice")
    for case in csv.DictReader((DATA / folder / "expected.csv").read_text().splitlines())
    if "--method" not in case["arguments"]  # That refusal is the fit's, and not the reader's.
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['arguments']}")
@pytest.mark.filterwarnings("ignore:The series seems to be clipped")
def test_a_download(case):
    given = parser().parse_args(["fit", case["path"], *shlex.split(case["arguments"])])
    options = {name: getattr(given, name) for name in OPTIONS}
    if case["message_names"]:
        with pytest.raises(ValueError, match=re.escape(case["message_names"])):
            read_series(given.file, **options)
        return
    values = read_series(given.file, **options).values
    assert len(values) == int(case["n"])
    expected = [float(case[name]) for name in ("alpha", "beta", "gamma", "delta")]
    assert list(sq.estimate(values)) == pytest.approx(expected, rel=1e-5)
