"""Logs with tied times and with addresses, and small tables that stand above the data."""

import uuid

import numpy as np
import pandas as pd
import pytest

RNG = np.random.default_rng(0)
TOOK = RNG.integers(20, 300, 600)
# Each request is logged when it ends, with the time at which it began.
BEGAN = 1_700_000_000_000 + np.cumsum(RNG.integers(0, 60, 600)) - TOOK
STAMPS = {
    "ms": BEGAN,
    "s": BEGAN // 1000,
    "text": pd.to_datetime(BEGAN, unit="ms").strftime("%Y-%m-%d %H:%M:%S"),
    "clock": pd.to_datetime(BEGAN, unit="ms").strftime("%H:%M:%S"),
}
LABELS = {"label": RNG.choice(["home", "cart", "pay"], 600), "code": RNG.choice([200, 404], 600)}


@pytest.mark.parametrize("labels", [{}, LABELS])
@pytest.mark.parametrize("form", STAMPS)
def test_rows_of_equal_time_keep_their_order(read, form, labels):
    frame = pd.DataFrame({"time": STAMPS[form], "took": TOOK, **labels})
    series = read(frame.to_csv(index=False), column="took", time="time")
    assert series.values.tolist() == frame.sort_values("time", kind="stable")["took"].tolist()
    assert f"In {600 - frame['time'].nunique()} of the rows" in series.notes[0]


def test_ties_are_reversed_with_a_file_that_runs_backwards(read):
    series = read("date,x\n2021-01-05,3\n2021-01-04,2\n2021-01-04,1\n", time="date")
    assert series.values.tolist() == [1, 2, 3]
    assert "reversed with the rest" in series.notes[0]


@pytest.mark.parametrize("step", ["D", "h"])
@pytest.mark.parametrize(("columns", "cause"), [("tx", "start again"), ("tkx", "--where k=A")])
def test_a_panel_is_still_refused(read, columns, cause, step):
    times = np.tile(pd.date_range("2021", periods=300, freq=step), 2)
    frame = pd.DataFrame({"t": times, "k": np.repeat(["A", "B"], 300), "x": TOOK})
    with pytest.raises(ValueError, match=cause):
        read(frame[[*columns]].to_csv(index=False), time="t")


@pytest.mark.parametrize(
    "form",
    [
        "2001:db8::{:x}",
        "[2001:db8::{:x}]:443",
        "2001:0db8:0:0:12:34:0:{:x}",
        "fe80::1:20{:02}",
        "00:11:22:33:44:{:02x}",
        "10.0.0.{}:80",
        "node{}:5432",
        "GET /blog/2021/{}",
        "https://example.org/2021/{}",
    ],
)
def test_an_address_is_no_date(read, form):
    text = "peer,x\n" + "".join(f"{form.format(k)},{x}\n" for k, x in enumerate(TOOK[:60]))
    assert read(text).values.tolist() == TOOK[:60].tolist()


def test_a_year_in_one_identifier_is_no_date(read):
    keys = ["0a1b2c3d-2019-4e5f", *(uuid.UUID(int=7**k) for k in range(30, 40))]
    assert len(read("".join(f"{key},1.5\n" for key in keys)).values) == 11


@pytest.mark.parametrize("form", ["2021:{:02}", "{:02}/Oct/2000:13:55:36", "09:{:02} EST"])
def test_dates_that_are_not_understood_are_still_refused(read, form):
    with pytest.raises(ValueError, match="cannot read"):
        read("when,x\n" + "".join(f"{form.format(k)},{k}.5\n" for k in range(12, 0, -1)))


DATA = "Date,Depth,Level\n" + "".join(f"2010-01-{k + 1:02},{TOOK[k]},{k}.5\n" for k in range(30))


@pytest.mark.parametrize(
    "above",
    [
        "Built,East,North\n2009-05-01,1200,3400\n",
        "Built,East,North,Top\n2009-05-01,1200,3400,80\n2009-06-01,1300,3500,90\n",
        "Well,East,North\nW7,1200,3400\n",
        "Id,East,North,Top,Foot\n7,1200,3400,80,2\n",
        "East,North\n1200,3400\n",
    ],
)
@pytest.mark.parametrize("column", [None, "Level"])
def test_a_small_table_above_the_data_is_passed_over_or_brings_the_advice(read, above, column):
    with pytest.raises(ValueError, match=r"--skip|'Level' \(3\)|^30$"):
        raise ValueError(len(read(above + "\n" + DATA, column=column).values))
