"""A mistyped date is refused, while rows that are only misplaced or shuffled are sorted."""

import itertools
import re

import numpy as np
import pandas as pd
import pytest

from stablequant.core.strays import longest_rise

N = 300
NOISE = np.random.default_rng(0).standard_t(3, N).round(3)
CALENDARS = {
    "trading": pd.bdate_range("2015-01-05", periods=N),
    "daily": pd.date_range("2015-01-05", periods=N),
    "monthly": pd.date_range("1990-01-01", periods=N, freq="MS"),
    "hourly": pd.date_range("2015-01-25", periods=N, freq="h"),
}
ROWS = {1: "oldest-first", -1: "newest-first"}


def table(times, values=NOISE, order=slice(None), form="%Y-%m-%d %H:%M", header="date,x"):
    rows = np.array([f"{t.strftime(form)},{x}" for t, x in zip(times, values, strict=True)])
    return "\n".join([header, *rows[order]])


def mistyped(times, rows, **shift):
    return [t + pd.DateOffset(**shift) if i in rows else t for i, t in enumerate(times)]


@pytest.mark.parametrize("calendar", CALENDARS)
@pytest.mark.parametrize(
    ("rows", "shift", "step"),
    [
        ([200], {"years": -1}, 1),
        ([200], {"years": 36}, -1),
        ([0], {"years": 1}, 1),
        ([1], {"years": -1}, 1),
        ([N - 2], {"years": 1}, -1),
        ([N - 1], {"years": -10}, 1),
        ([N - 1], {"years": -1}, -1),
        ([40, 200], {"years": -2}, 1),
        (range(150, 160), {"years": -1}, 1),
        ([200], {"months": -3}, -1),
    ],
    ids=str,
)
def test_a_mistyped_date_is_named_and_the_advice_works(read, refusal, calendar, rows, shift, step):
    text = table(mistyped(CALENDARS[calendar], rows, **shift), order=slice(None, None, step))
    line = min(range(N)[::step].index(i) for i in rows) + 2
    for options in ({}, {"time": "date"}):
        message = refusal(text, **options)
        assert message.startswith(f"line {line}: ")
        assert re.findall(r"--rows (\S+)", message) == [ROWS[step]]
    assert read(text, rows=ROWS[step]).values.tolist() == NOISE.tolist()


@pytest.mark.parametrize(
    ("header", "form"),
    [("year,month,day", "%Y,%m,%d"), ("date", "%Y%m%d"), ("Datum", "%d.%m.%Y"), ("t", "%b %d %Y")],
)
def test_a_mistyped_year_in_any_form(refusal, header, form):
    times = mistyped(CALENDARS["trading"], [99], years=-10)
    assert refusal(table(times, form=form, header=f"{header},x")).startswith("line 101: ")


@pytest.mark.parametrize("year", [1897, 1997])
def test_a_mistyped_year_in_a_grid(refusal, year):
    grid = pd.DataFrame(NOISE.reshape(25, 12), columns=[f"M{k:02}" for k in range(1, 13)])
    grid.insert(0, "Year", [year if y == 1987 else y for y in range(1980, 2005)])
    assert refusal(grid, across="M01:M12", time="Year").startswith(f"line 9: '{year}'")


def test_a_mistyped_year_in_a_log(refusal):
    times = mistyped(pd.date_range("2015", periods=N // 3, freq="7D").repeat(3), [200], years=-1)
    assert refusal(table(times), time="date").startswith("line 202: ")


def test_a_date_that_stands_for_none(refusal):
    times = CALENDARS["daily"].where(np.arange(N) != 7, pd.Timestamp("1970-01-01"))
    assert refusal(table(times)).startswith("line 9: '1970")
    ages = pd.DataFrame({"Age": np.where(np.arange(N) == 7, -999, 9 * np.arange(N)), "x": NOISE})
    assert refusal(ages, time="Age").startswith("line 9: '-999'")


def test_days_and_months_that_a_spreadsheet_exchanged(read, refusal):
    times = [t.replace(month=t.day, day=t.month) if t.day < 13 else t for t in CALENDARS["daily"]]
    assert "--rows oldest-first" in refusal(table(times))


def test_the_values_show_what_irregular_dates_cannot(read, refusal):
    days = np.cumsum(np.random.default_rng(1).geometric(0.02, N))
    times, levels = pd.Timestamp("1980") + pd.to_timedelta(days, "D"), 5 * np.arange(N) + NOISE
    late = [*range(100), *range(101, N), 100]
    assert read(table(times, levels, late)).values.tolist() == levels.tolist()
    assert refusal(table(times[late], levels)).startswith(f"line {N + 1}: ")


@pytest.mark.parametrize("calendar", CALENDARS)
@pytest.mark.parametrize(
    "order",
    [
        np.random.default_rng(2).permutation(N),
        np.r_[:100, 101:N, 100],
        np.r_[:40, 41:200, 40, 200:N],
        np.r_[:99, 100, 99, 101:N][::-1],
        np.r_[150:N, :150],
        np.r_[8:N, :8],
        np.r_[:60, 72:N, 60:72],
    ],
    ids=["shuffled", "late", "moved", "swapped", "halves", "start last", "late block"],
)
def test_rows_with_true_dates_are_sorted(read, calendar, order):
    assert read(table(CALENDARS[calendar], order=order)).values.tolist() == NOISE.tolist()


def test_a_row_that_was_moved_is_named(read):
    notes = read(table(CALENDARS["daily"], order=np.r_[:100, 101:N, 100])).notes
    assert f"Check the date on line {N + 1}" in notes[-1]


def test_the_order_is_not_offered_if_it_has_another_fault(refusal):
    times = mistyped(CALENDARS["daily"], [200], years=-10)
    for order in (np.r_[:50, 51:N, 50], np.r_[:51, 50:N]):
        message = refusal(table(times, order=order))
        assert "mistyped" in message
        assert "--rows" not in message


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("options", [{}, {"time": 1}])
def test_times_that_pass_midnight_are_not_sorted(refusal, step, options):
    times = pd.date_range("2021-01-01 22:00", periods=N, freq="min")
    message = refusal(table(times, NOISE, slice(None, None, step), "%H:%M", "time,x"), **options)
    assert "pass midnight" in message
    assert re.findall(r"--\w+ \S+", message) == [f"--rows {ROWS[step]}"]


def test_the_longest_rise_agrees_with_a_search_of_every_subsequence():
    for times in np.random.default_rng(3).integers(0, 6, (30, 8)):
        parts = (part for size in range(9) for part in itertools.combinations(times, size))
        longest = max(len(part) for part in parts if list(part) == sorted(part))
        found = times[longest_rise(times)].tolist()
        assert (found, len(found)) == (sorted(found), longest)
