"""Series that run down the columns of a grid, and the labels that show which way a grid runs."""

import calendar
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from stablequant.reading import read_series

SAMPLES = Path(__file__).parents[1] / "data/grids-and-logs"
NAMES = np.array(calendar.month_abbr)
MONTHS = pd.date_range("1998-01-01", "2005-05-01", freq="MS")
QUARTERS = pd.date_range("1998-01-01", periods=40, freq="QS")
DAYS = pd.bdate_range("2020-01-01", "2020-12-31")
YEARS_OF_DAYS = pd.date_range("2019-01-01", "2022-12-31")
HOURS = pd.date_range("2021-01-04", periods=120, freq="h")


def pivot(times, rows, columns):
    """A random series, and the grid of it. `rows` maps names to labels, kept in order of time."""
    values = np.random.default_rng(0).standard_cauchy(len(times)).round(2)
    frame = pd.DataFrame({**rows, "heading": columns, "x": values})
    grid = frame.pivot(index=list(rows), columns="heading", values="x")[frame["heading"].unique()]
    if not pd.api.types.is_numeric_dtype(first := frame[next(iter(rows))]):
        grid = grid.loc[first.unique()]
    return values, grid


GRIDS = {  # The times, the labels of their rows and of their columns, and whether those date them.
    "months": (MONTHS, {"Month": NAMES[MONTHS.month]}, MONTHS.year, True),
    "no corner": (MONTHS, {"": MONTHS.strftime("%B")}, MONTHS.year, True),
    "numbered months": (MONTHS, {"Monat": MONTHS.month}, MONTHS.strftime("X%Y"), True),
    "quarters": (QUARTERS, {"": [f"Q{q}" for q in QUARTERS.quarter]}, QUARTERS.year, True),
    "days": (DAYS, {"Day": DAYS.day}, NAMES[DAYS.month], False),
    "unnamed days": (DAYS, {"": DAYS.day}, NAMES[DAYS.month], False),
    "days named Date": (DAYS, {"Date": DAYS.day}, NAMES[DAYS.month], False),
    "days under dates": (DAYS, {"Day": DAYS.day}, DAYS.strftime("%Y-%m"), False),
    "days of the year": (
        YEARS_OF_DAYS,
        {"DOY": YEARS_OF_DAYS.day_of_year},
        YEARS_OF_DAYS.year,
        True,
    ),
    "months and days": (
        YEARS_OF_DAYS,
        {"Month": YEARS_OF_DAYS.month, "Day": YEARS_OF_DAYS.day},
        YEARS_OF_DAYS.year,
        True,
    ),
    "a grid for each year": (
        YEARS_OF_DAYS,
        {"Year": YEARS_OF_DAYS.year, "Day": YEARS_OF_DAYS.day},
        NAMES[YEARS_OF_DAYS.month],
        True,
    ),
    "clock": (HOURS, {"Time": HOURS.strftime("%H:%M")}, HOURS.strftime("%Y-%m-%d"), True),
    "hours": (HOURS, {"Hour": HOURS.hour}, HOURS.strftime("%d %b %Y"), True),
}


@pytest.mark.parametrize(("separator", "step"), [(",", 1), (";", -1)])
@pytest.mark.parametrize("name", GRIDS)
def test_a_grid_that_runs_down(read, name, separator, step):
    times, rows, columns, dated = GRIDS[name]
    values, grid = pivot(times, rows, columns)
    ends = [str(end) for end in grid.columns[[0, -1]]]
    text = grid.iloc[
        :: step if name not in ("unnamed days", "days named Date") else 1, ::step
    ].to_csv(sep=separator)
    series = read(text, down=ends[::step])
    assert_array_equal(series.values, values)
    assert not any("assumed" in note for note in series.notes)
    assert (series.times[1:] >= series.times[:-1]).all()
    if dated:
        assert_array_equal(series.times, times.to_numpy())
    for options in ({}, {"rows": "oldest-first"}):
        with pytest.raises(ValueError, match="give --down in place of --across"):
            read(text, across=ends, **options)


@pytest.mark.parametrize("name", ["months", "numbered months", "quarters", "clock"])
def test_a_grid_that_runs_across_is_not_read_down(read, name):
    values, grid = pivot(*GRIDS[name][:3])
    grid = grid.T.rename(index=lambda label: str(label).lstrip("X")).rename_axis("Year")
    ends = 2, grid.shape[1] + 1
    assert_array_equal(read(grid.to_csv(), across=ends).values, values)
    with pytest.raises(ValueError, match="give --across in place of --down"):
        read(grid.to_csv(), down=ends)


VALUES, MONTHLY = pivot(*GRIDS["months"][:3])


@pytest.mark.parametrize("total", ["Total", "Annual", "Mean"])
def test_a_total_below_the_months_is_skipped(read, total):
    series = read(MONTHLY.to_csv() + total + ",1.5" * 8, down="1998:2005")
    assert_array_equal(series.values, VALUES)
    assert series.span == ("Jan 1998", "May 2005")


def test_a_total_among_the_labels_is_named(read):
    notes = read_series(SAMPLES / "grid-with-annual.csv", across="2:14").notes
    assert any("'Annual' is no month" in note for note in notes)
    notes = read(MONTHLY.to_csv() + "Max" + ",1.5" * 8, down="2:9", rows="oldest-first").notes
    assert any("'Max' is no month" in note for note in notes)


def test_without_labels_the_output_says_what_was_assumed(read):
    notes = read_series(SAMPLES / "code-and-year-joined.txt", across="2:13").notes
    assert "all 60 rows are one series, along one row after another" in notes[0]
    assert "Found no dates" in notes[1]
    series = read("1.5 4\n2.5 5\n3.5 6\n", down="1:2")
    assert series.values.tolist() == [1.5, 2.5, 3.5, 4, 5, 6]
    assert "down one column after another. For the other way, give --across" in series.notes[0]
    series = read(MONTHLY.to_csv(index=False), down="1998:2005")
    assert_array_equal(series.values, VALUES)
    np.testing.assert_allclose(series.times, 1998 + np.arange(len(VALUES)) / 12)


def test_numbers_that_only_look_like_dates_do_not_decide_the_way(read):
    text = MONTHLY.set_axis(pd.RangeIndex(1, 13, name="Date")).to_csv()
    assert_array_equal(read(text, down="1998:2005").values, VALUES)
    values, grid = pivot(HOURS, {"Date": HOURS.strftime("%Y-%m-%d")}, HOURS.strftime("%H00"))
    assert_array_equal(read(grid.to_csv(), across="0000:2300").values, values)


def test_several_series_are_not_run_together(read):
    with pytest.raises(ValueError, match="--where Land=A"):
        read("Land,1990,1991,1992,1993\nA,1.5,2,3,4\nB,5,6,7,9\n", down="1990:1993")
    text = pd.concat({"A": MONTHLY, "B": MONTHLY + 1}, names=["Station"]).to_csv()
    with pytest.raises(ValueError, match="--where Station=A"):
        read(text, down="1998:2005")
    assert_array_equal(read(text, down="1998:2005", where="Station=A").values, VALUES)


def test_months_that_were_sorted_as_text_need_the_option(read):
    text = MONTHLY.sort_index().to_csv()
    with pytest.raises(ValueError, match="--time 1"):
        read(text, down="1998:2005")
    assert_array_equal(read(text, down="1998:2005", time=1).values, VALUES)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (MONTHLY.to_csv(), {"down": "1998"}, "--down must have the form"),
        (MONTHLY.to_csv(), {"down": "1998:2030"}, "give --down with a name"),
        (MONTHLY.to_csv(), {"down": "2:9", "across": "2:9"}, "--across cannot go with --down"),
        (MONTHLY.to_csv(), {"down": "2:9", "column": 2}, "--column cannot go with --down"),
        ("Day Jan Feb\n28 1.5 2\n29 1.5 3\n30 4.5\n", {"down": "Jan:Feb"}, "2 cells where 3"),
        (
            pivot(*GRIDS["a grid for each year"][:3])[1].to_csv(),
            {"down": "Jan:Dec", "rows": "oldest-first"},
            "a grid of its own",
        ),
    ],
    ids=range(6),
)
def test_refusals(read, text, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, **options)
