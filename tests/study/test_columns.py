"""Every column of a study's CSV files, against a calculation that shares no code with study/."""

from math import isnan

import pytest
from numpy.testing import assert_array_equal

from stablequant.study import simulation
from study.csv_files import assert_holds, read_rows
from study.rows_by_hand import expected_files
from study.series_by_hand import draw
from study.tiny_study import BLOCK_VALUES, STUDIES, run_study

SEARCH = 1e-6  # the efficient estimator's last digits depend on the other series in its block
QUADRATURE = dict.fromkeys(["asymptotic_variance", "cramer_rao"], 1e-5)

pytestmark = pytest.mark.filterwarnings("ignore:.*(too few for the outer|too heavy for the table)")


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(simulation, "BLOCK_VALUES", BLOCK_VALUES)


def checked(study, folder):
    """Run a study, compare all of its files, and return the rows that they were found to hold."""
    run_study(STUDIES[study], folder)
    expected = expected_files(STUDIES[study])
    assert {path.name for path in folder.glob("*.csv*")} == set(expected)
    for name, rows in expected.items():
        assert_holds(folder / name, rows, SEARCH, QUADRATURE)
    return expected


def varies(rows, column):
    """Whether a column holds several numbers, so that a wrong row or a constant would show."""
    return len({row[column] for row in rows if not isnan(row[column])}) > 1


def test_built_in_estimators_with_intervals_and_tests(tmp_path):
    files = checked("built-in", tmp_path)
    assert varies(files["summary.csv"], "fewer_levels")
    assert varies(files["coverage.csv"], "coverage")
    assert varies(files["tests.csv"], "failed")
    assert varies(files["distributions.csv"], "-1")


def test_laws_on_the_edges_and_the_papers_options(tmp_path):
    summary = checked("edges", tmp_path)["summary.csv"]
    assert all(varies(summary, count) for count in ("gaussian", "beta_edge", "below_table"))
    assert len({row["note"] for row in summary}) == 4


def test_estimators_and_processes_from_files_that_fail_in_every_way(tmp_path):
    files = checked("from files", tmp_path)
    assert varies(files["summary.csv"], "warned")
    assert varies(files["tests.csv"], "rejected")
    assert {(row["stage"], row["kind"]) for row in files["faults.csv"]} == {
        *(("estimate", kind) for kind in ("error", "nan", "warning")),
        ("iid", "error"),
    }
    failing = {row["estimator"] for row in files["summary.csv"] if row["failed"]}
    assert failing == {"moody", "mcculloch"}

    # A row of estimates.csv.gz is all that is needed to draw its series again.
    rows = read_rows(tmp_path / "estimates.csv.gz")
    last = {row["process"]: row for row in rows}
    for process in STUDIES["from files"]["processes"]:
        x = draw(1, (1.5, 0.5, 2.0, 1.0), process, 60, 24, BLOCK_VALUES)[-1]
        assert_array_equal(simulation.series(**last[process.get("name", "")]), x)
