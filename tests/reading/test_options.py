"""The user has the last word, in whichever Python values come naturally, and sees what was read."""

import io
import pickle

import numpy as np
import pytest
import yaml

from project import DATA, ROOT
from stablequant.analysis import read as read_dataset
from stablequant.reading import Series, read_series
from stablequant.reading.options import OPTIONS
from stablequant.runs.config import load_config

TWO_DATES = "traded,settled,x\n2021-01-04,2021-01-09,1\n2021-01-05,2021-01-07,2\n"
TWO_DATES += "2021-01-06,2021-01-08,3\n"
FIRMS = "tic,id,x\nA,7,1.5\nB,8,5\nA,7,-99\nA,7,2.5\n"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (TWO_DATES, {}, [1, 2, 3]),
        (TWO_DATES, {"time": "Settled"}, [2, 3, 1]),
        (TWO_DATES, {"time": 2}, [2, 3, 1]),
        (TWO_DATES, {"rows": "newest-first"}, [3, 2, 1]),
        (TWO_DATES, {"rows": "newest-first", "dates": "ignore"}, [3, 2, 1]),
        ("step,x\n2.5,1\n-1,2\n10,3\n", {"time": "step"}, [2, 1, 3]),
        ("x,seq\n1,9\n2,7\n3,7\n", {"time": "seq"}, [3, 2, 1]),
        ("x;km\n1;1,500\n2;0,500\n3;1,250\n", {"time": "km", "decimal": ","}, [2, 3, 1]),
        ("x;km\n1;1,500\n2;1,125\n3;1,250\n", {"time": "km", "decimal": ","}, [2, 3, 1]),
        ("date,n,x\nsoon,3,1\nlater,2,2\n", {"time": "n"}, [2, 1]),
        ("date,x\n2021-02-30,1\n,2\n2021-01-01,3\n", {"rows": "oldest-first"}, [1, 2, 3]),
        ("1\n2\n3\n4\n", {"skip": 2}, [3, 4]),
        ("1\n2\n", {"skip": 0}, [1, 2]),
        ("2021\n1.5\n2.5\n", {"skip": np.int64(1)}, [1.5, 2.5]),
        ("1;2;3\r\n\r\n4;5;6\r\nx\r\n1.5\r\n2.5\r\n", {"skip": 3}, [1.5, 2.5]),
        ('"open\nsep=|\na|x\nu|1,5\nv|2,5\n', {"skip": 1}, [1.5, 2.5]),
        ("7\n" * 400 + "1.5 2.5 3.5\n", {"skip": 400}, [1.5, 2.5, 3.5]),
        ("a,b\n1.5,2\n3.5,4\n", {"column": 2}, [2, 4]),
        ("a,b\n1.5,2\n3.5,4\n", {"column": np.int32(1), "transform": None}, [1.5, 3.5]),
        (FIRMS, {"column": 3, "where": {"tic": "A"}, "missing": -99}, [1.5, 2.5]),
        (FIRMS, {"column": 3, "where": {2: 7.0}, "missing": {-99.0, "C"}}, [1.5, 2.5]),
        (FIRMS, {"column": 3, "where": "id=7", "missing": np.array([-99, 1.5])}, [2.5]),
        ("a=b,x\nu,1\nv,2\n", {"where": {"a=b": "v"}}, [2]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_options(read, text, options, expected):
    assert read(text, **options).values.tolist() == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": 2.5}, "--column must be a name or a whole number"),
        ({"column": True}, "--column must be a name or a whole number"),
        ({"column": 0}, "no columns are named '0'"),
        ({"time": "when"}, "give --time with a name or number"),
        ({"time": "x", "column": "x"}, "the series itself"),
        ({"time": "x"}, "no columns are numeric"),
        ({"time": 1, "rows": "oldest-first"}, "--time cannot go with --rows"),
        ({"time": 1, "dates": "ignore"}, "--time cannot go with"),
        ({"rows": "up"}, "--rows must be one of"),
        ({"skip": -1}, "--skip must be a whole number"),
        ({"skip": 1.5}, "--skip must be a whole number"),
        ({"skip": 4}, "--skip 4 leaves no lines"),
        ({"skip": 10**12}, "leaves no lines"),
        ({"across": "x"}, "FIRST:LAST"),
        ({"across": 133}, "FIRST:LAST"),
        ({"across": "x:y"}, "no columns are named 'y'.*--across"),
        ({"across": "3:3", "column": "x"}, "--column cannot go with --across"),
        ({"where": 7}, "COLUMN=VALUE"),
        ({"encoding": ["utf-8"]}, "--encoding must be"),
    ],
    ids=str,
)
def test_bad_options(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(TWO_DATES, **options)


@pytest.mark.parametrize(
    ("text", "options", "option"),
    [
        ("date,x\n2021-01-04,1\n2021-01-04,2\n", {}, "--time.*--rows"),
        ("date,x\n2021-01-04,1\n,2\n2021-01-06,2\n", {}, "--rows"),
        ("name,x\nu,1\nv,2\n", {"time": "name"}, "--rows"),
        ("date,x\n010121,1\n311220,2\n301220,3\n", {"time": "date"}, "--rows"),
        ("a,b,c\n1.5,2,3\n4.5,5,6\n", {}, "--across.*--column"),
        ("ROWS 3\n1 2.5 3\n4 5.5 6\n7 8.5 9\n", {"column": "b"}, "--skip"),
        ("1948 2024\n1 2.5 3\n4 5.5 6\n7 8.5 9\n", {"column": 2}, "--skip"),
        ("kind,x\nu,1%\nv,2\n", {}, "--where"),
        ("1.5\ninf\n", {}, "--missing"),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(read, text, options, option):
    with pytest.raises(ValueError, match=option):
        read(text, **options)


def test_skipped_lines_keep_their_numbers(read):
    with pytest.raises(ValueError, match="line 5: 'oops'"):
        read("a\nb\nx\n1.5\noops\n2.5\n", skip=2)


def test_open_files():
    for file in (io.StringIO("Größe\n1\n2\n"), io.BytesIO("Größe\n1\n2\n".encode())):
        series = read_series(file)
        assert (series.column, series.values.tolist()) == ("Größe", [1, 2])
    with pytest.raises(ValueError, match="a path or an open file, not list"):
        read_series([1, 2])


@pytest.mark.parametrize(
    ("text", "column", "first", "last"),
    [
        ("Date,x\n6 Jan 2021,1\n5 Jan 2021,2\n4 Jan 2021,NA\n", "Date", "5 Jan 2021", "6 Jan 2021"),
        ("x,month,year\n1.5,12,1999\n2.5,1,2000\n3,2,2000\n", "year, month", "1999 12", "2000 2"),
        ("Price,Close\nTicker,A\nDate,\n2021-01,1\n2021-02,2\n", "Date", "2021-01", "2021-02"),
        (",x\nDecimals,2\n2021-01,1\n2021-02,2\n", "column 1", "2021-01", "2021-02"),
    ],
)
def test_the_series_says_what_ordered_it(read, text, column, first, last):
    series = read(text, transform="diff")
    assert (series.time_column, series.span) == (column, (first, last))
    assert not any("assumed" in note for note in series.notes)


@pytest.mark.parametrize(
    ("options", "noted"),
    [
        ({}, False),
        ({"transform": "diff"}, True),
        ({"transform": "diff", "rows": "oldest-first"}, 0),
    ],
)
def test_an_assumed_order_is_noted_where_it_matters(read, options, noted):
    series = read("1\n2\n4\n", **options)
    assert ["oldest to newest" in note for note in series.notes] == [True] * noted
    assert series.times is series.time_column is series.span is None


def test_a_series_that_was_stored_without_times_opens():
    stored = Series(np.ones(2), "x", ())
    for name in ("times", "time_column", "span"):
        del vars(stored)[name]
    series = pickle.loads(pickle.dumps(stored))
    assert (series.column, series.times, series.describe_order()) == ("x", None, [])


def test_a_dataset_takes_every_option(tmp_path):
    grid = DATA / "more-downloads/year-by-month-grid.csv"
    study = tmp_path / "study.yaml"
    study.write_text(f"datasets:\n- path: {grid}\n  across: 2:13\n  time: 1\n  skip: 1\n")
    (dataset,) = load_config(yaml.safe_load(study.read_text()), ROOT, [study])["datasets"]
    assert read_dataset(grid, dataset).span == ("1971 Jan", "2030 Dec")
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_bytes())
    assert set(OPTIONS) <= set(schema["properties"]["datasets"]["items"]["properties"])
