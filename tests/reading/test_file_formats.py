"""Workbooks, compressed files and the formats of other programs; their limits and their faults."""

import bz2
import gzip
import io
import lzma
import pickle
import sys
import zipfile
from datetime import date, datetime
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from stablequant.reading import decode, read_series

DATA = Path(__file__).parents[1] / "data"
TEXT = b"date,x\n2021-01-06,-3\n2021-01-05,2.25\n2021-01-04,1.5\n"
FRAME = pd.read_csv(io.BytesIO(TEXT), parse_dates=["date"])


def saved(write, *arguments, **options):
    write(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


FORMATS = {
    "gzip": lambda: gzip.compress(TEXT),
    "bzip2": lambda: bz2.compress(TEXT),
    "xz": lambda: lzma.compress(TEXT),
    "zip": lambda: zipped({"a/": "", "a/x.csv": TEXT, "__MACOSX/a/._x.csv": "?"}),
    "zipped xlsx": lambda: zipped({"x.xlsx": workbook(A=[[1.5], [2.25], [-3]])}),
    "xlsx row": lambda: workbook(A=[[1.5, 2.25, -3]]),
    "xls": (DATA / "downloads" / "frame.xls").read_bytes,
    "Stata 10": lambda: saved(FRAME.to_stata, convert_dates={"date": "td"}),
    "Stata 14": lambda: gzip.compress(saved(FRAME.to_stata, version=118, write_index=False)),
    "Parquet": lambda: saved(FRAME.set_index("date").tz_localize("Asia/Tokyo").to_parquet),
    "Parquet of numbers": lambda: saved(
        FRAME.assign(date=[20210106, 20210105, 20210104]).to_parquet
    ),
    "npy": lambda: saved(np.save, np.array([[1.5, np.nan, 2.25, -3]], ">f4")),
    "npy records": lambda: saved(np.save, FRAME.to_records(index=False)),
    "npz": lambda: saved(np.savez_compressed, [1.5, 2.25, -3]),
}


@pytest.mark.parametrize("name", FORMATS)
def test_formats(read, name):
    assert read(FORMATS[name]()).values.tolist() == [1.5, 2.25, -3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pickle.dumps([1.5, 2.5]), "pickle.*save the table as CSV"),
        (saved(np.save, np.array([1.5, None])), "NumPy array.*pickle"),
        (saved(np.save, np.zeros((2, 3, 4))), "NumPy array"),
        (saved(np.save, np.zeros(0)), "empty"),
        (saved(np.save, np.array([1.5, np.inf])), "not a finite number"),
        (saved(np.save, np.array([1.5j, 2j])), "no columns are numeric"),
        (zipped({"a.csv": TEXT, "b.csv": TEXT}), r"2 files.*a\.csv.*unpack"),
        (gzip.compress(TEXT)[:-9], "compressed"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF.*save the table as CSV"),
        (b"<!DOCTYPE html>\n<p>404</p>", "web page"),
        (b"\x89HDF\r\n\x1a\n\0\0", "binary.*save the table as CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_get_a_remedy(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_parquet_without_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(ValueError, match="needs pyarrow"):
        read_series(DATA / "downloads" / "frame.parquet")


def test_a_code_in_single_precision(read):
    content = saved(np.save, np.array([1.5, -99.99, 2.5, -99.99], np.float32))
    with pytest.raises(ValueError, match=r"--missing -99\.99 "):
        read(content)
    assert read(content, missing=["-99.99"]).values.tolist() == [1.5, 2.5]


def test_workbook_cells(read):
    rows = [["Prices"], [], ["Date", "Close"], [datetime(2021, 1, 7, 9), 1.234]]
    rows += [[date(2021, 1, 6), "#N/A"], [date(2021, 1, 5), "2,5"], [date(2021, 1, 4), 3]]
    series = read(workbook(About=[["Nothing here"]], Data=rows))
    assert (series.column, series.values.tolist()) == ("Close", [3, 2.5, 1.234])
    assert "Dropped 1 missing value (line 5)." in series.notes


def test_several_sheets(read):
    content = workbook(One=[[1.234], [2.345]], Two=[[3], [4]])
    assert read(content, sheet="one").values.tolist() == [1.234, 2.345]
    for sheet in (None, "Three"):
        with pytest.raises(ValueError, match=r"--sheet .*'One', 'Two'"):
            read(content, sheet=sheet)


@pytest.mark.parametrize("content", [b"1\n2\n", workbook(A=[[1], [2]])], ids=["text", "xlsx"])
def test_standard_input(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert read_series("-").values.tolist() == [1, 2]


def test_size_limits(read, monkeypatch):
    with pytest.raises(ValueError, match="limit of 12,000,000 cells"):
        read(workbook(A=[[1], *[[]] * 1000, {"XFD": 2}]))
    monkeypatch.setattr(decode, "MAX_BYTES", 10_000)
    monkeypatch.setattr(decode, "MAX_CELLS", 100)
    bombs = (zipped({"xl/workbook.xml": bytes(20_000)}), zipped({"x": b"1" * 20_000}))
    for content in (
        b"1" * 10_001,
        gzip.compress(b"1" * 20_000),
        *bombs,
        "1\n" * 101,
        "a;1\n" * 51,
        "a 1\n" * 51,
    ):
        with pytest.raises(ValueError, match="over the limit"):
            read(content)


def ods(*sheets):
    """Each sheet is rows, as (repeats, cells), and each cell is (repeats, a number or None)."""

    def cell(repeats, value):
        filled = "" if value is None else f'office:value-type="float" office:value="{value}"'
        return f'<table:table-cell table:number-columns-repeated="{repeats}" {filled}/>'

    def row(repeats, cells):
        inside = "".join(cell(*each) for each in cells)
        return f'<table:table-row table:number-rows-repeated="{repeats}">{inside}</table:table-row>'

    tables = "".join(
        f'<table:table table:name="S{k}">{"".join(row(*each) for each in rows)}</table:table>'
        for k, rows in enumerate(sheets)
    )
    with zipfile.ZipFile(DATA / "grids-and-logs/stray-far-cell.ods") as sample:
        members = {name: sample.read(name) for name in sample.namelist()}
    return zipped(members | {"content.xml": f"<office:body>{tables}</office:body>"})


def test_the_extent_of_an_ods_file_is_checked_before_it_is_loaded(read, monkeypatch):
    padded = [(1, [(1, 1.5), (1023, None)]), (2, [(1, 2.5)]), (1_048_573, [(1024, None)])]
    assert read(ods(padded)).values.tolist() == [1.5, 2.5, 2.5]
    monkeypatch.delattr("stablequant.reading.split_binary.CalamineWorkbook")
    for content in (
        (DATA / "grids-and-logs/stray-far-cell.ods").read_bytes(),
        ods([(1_000_000, [(13, 1.5)])]),
        ods([(1, [(9999, None), (1, 1.5)]), (2000, [(1, 2.5)])]),
        ods(*[[(1_000_000, [(5, 1.5)])]] * 3),
    ):
        with pytest.raises(ValueError, match=r"^the workbook is over the limit of 12,000,000"):
            read(content)


def test_damaged_files_raise_only_value_errors(read):
    rng = np.random.default_rng(2)
    originals = [path.read_bytes()[:200] for path in sorted(DATA.glob("*/*.[ct][sx][vt]"))]
    originals += [path.read_bytes() for path in sorted(DATA.glob("downloads/[af]r[ra][am]*"))]
    for original in [*originals, workbook(A=[[1], [2]])] * 12:
        content = np.frombuffer(original, np.uint8).copy()
        content[rng.integers(content.size, size=4)] = rng.choice(list(b'\n\t ,;"#-.:0e\xb2'), 4)
        try:
            values = read(content.tobytes()).values
        except ValueError:
            continue
        assert np.isfinite(values).all()


def test_options_in_binary_files(read):
    rows = [[7, 8.5], ["Land", 1990, 1991, 1992, 1993], ["A", 1.234, 2, None, 3], ["B", 4, 5, 6, 8]]
    content = workbook(One=[[1]], Two=rows)
    series = read(content, sheet=2, skip=1, across=(1990, 1993), where={"land": "A"})
    assert (series.values.tolist(), series.times.tolist()) == ([1.234, 2, 3], [1990, 1991, 1993])
    array = saved(np.save, np.array([[1.5, 2], [3, 4]]))
    assert read(array, across="1:2").values.tolist() == [1.5, 2, 3, 4]
    with pytest.raises(ValueError, match="--skip is for text and workbooks"):
        read(array, skip=1)
