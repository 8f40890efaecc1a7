"""An option that a message suggests does not turn off the check for the file's real fault."""

import calendar
import re
import shlex

import numpy as np
import pandas as pd
import pytest

X = (20 + np.random.default_rng(0).normal(size=120).cumsum()).round(2)
DAYS = pd.DataFrame({"Date": pd.bdate_range("2019-03-01", periods=120).astype(str), "x": X})
LONG = pd.concat(
    [DAYS.assign(Time="08:00", Kind="spot"), DAYS.assign(Time="", Kind="mean", x=X + 0.25)]
)[["Date", "Time", "Kind", "x"]].sort_values("Date", kind="stable", ignore_index=True)
CELLS = np.random.default_rng(1).normal(50, 5, (24, 31)).round(3)
MONTHS = pd.DataFrame(CELLS, columns=[f"D{k:02}" for k in range(1, 32)])
MONTHS.insert(0, "Month", pd.date_range("2011", periods=24, freq="MS").astype(str))
YEARS = pd.DataFrame(CELLS[:, :12], columns=calendar.month_abbr[1:])
YEARS.insert(0, "Year", range(1980, 2004))
DOWN = YEARS.set_index("Year").T.rename_axis("Month").reset_index()


def with_cell(frame, column, row, cell):
    frame = frame.astype({column: object})
    frame.loc[row, column] = cell
    return frame


def follow(read, refusal, frame, **options):
    """Add the --where of each message, as a user would, until the file is read."""
    text, where = frame.to_csv(index=False), []
    for _ in range(3):
        words = shlex.split(
            refusal(text, where=where, **options).partition("--where")[2][:60].split(", ")[0]
        )
        where.append(words[0])
        try:
            return read(text, where=where, **options).values.tolist()
        except ValueError:
            continue
    pytest.fail(f"{where} did not settle it")


PANELS = {
    "words": LONG,
    "blocks": LONG.sort_values("Kind", kind="stable", ascending=False),
    "codes": LONG.assign(Kind=(LONG.Kind == "mean") * 1),
    "depths": LONG.assign(Kind=(LONG.Kind == "mean") + 0.5),
    "few means": LONG[(LONG.Kind == "spot") | (LONG.index < 8)],
    "hour as a number": LONG.assign(Time=LONG.Time.str[:2]).rename(columns={"Time": "Hour"}),
    "one cell": LONG.assign(Date=(LONG.Date + " " + LONG.Time).str.strip()).drop(columns="Time"),
    "two columns": pd.concat([LONG.assign(Gauge="A"), LONG.assign(Gauge="B", x=LONG.x + 1)]),
    "a spot without its hour": with_cell(LONG, "Time", 10, ""),
    "a date is missing too": with_cell(LONG, "Date", 11, "").drop(columns="Time"),
    "dates not understood": LONG.assign(Date="day " + LONG.Date + " h").drop(columns="Time"),
}


@pytest.mark.parametrize("name", PANELS)
def test_two_series_behind_a_blank_hour(read, refusal, name):
    assert "'Kind' tells apart 2 series" in refusal(PANELS[name], column="x")
    if name != "dates not understood":
        assert follow(read, refusal, PANELS[name], column="x") == X.tolist()


def test_only_the_hour_tells_them_apart(read, refusal):
    assert follow(read, refusal, LONG.drop(columns="Kind")) == (X + 0.25).tolist()


@pytest.mark.parametrize("labels", [{"spot": 0.5, "mean": 1.5}, {"spot": "", "mean": "m"}])
def test_time_does_not_pool_series_with_unusual_labels(read, refusal, labels):
    frame = LONG.assign(Kind=LONG.Kind.map(labels)).drop(columns="Time")
    assert follow(read, refusal, frame, column="x", time="Date") == X.tolist()


def test_a_grid_of_two_hours_and_a_mean(read, refusal):
    parts = []
    for k, hour in enumerate(["07:00", "17:00", ""]):
        parts.append(part := pd.concat([MONTHS.Month, MONTHS.iloc[:, 1:] + k], axis=1))
        part.insert(1, "Hour", hour)
        part.insert(2, "Mean", int(not hour))
    grid = pd.concat(parts).sort_values("Month", kind="stable")
    assert follow(read, refusal, grid, across="D01:D31") == CELLS.ravel().tolist()


def test_the_rows_option_pools_series_but_not_in_silence(read):
    assert "'Kind'" in read(LONG.to_csv(index=False), rows="oldest-first").notes[0]
    assert read(DAYS.to_csv(index=False), rows="oldest-first").notes == ()


def test_every_column_that_parts_the_rows_is_named(refusal):
    halves = LONG.drop(columns="Time").assign(Kind=LONG.Kind.map({"spot": "am", "mean": "pm"}))
    assert "so may 'Pegel'" in refusal(pd.concat([halves.assign(Pegel=name) for name in "AB"]))


@pytest.mark.parametrize("cell", ["", "2019-02-30"])
@pytest.mark.parametrize(("step", "rows"), [(1, "oldest-first"), (-1, "newest-first")])
def test_one_bad_date_brings_the_right_direction(refusal, cell, step, rows):
    assert re.findall(r"--rows (\S+)", refusal(with_cell(DAYS, "Date", 50, cell)[::step])) == [rows]


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (with_cell(DAYS, "Date", 50, "").sample(frac=1, random_state=0), "is not a date"),
        (with_cell(DAYS, "Date", 50, "Total"), "remove the row"),
        (pd.concat([with_cell(DAYS, "Date", 50, ""), DAYS[118:]]), "have the same date"),
        (pd.concat([with_cell(DAYS, "Date", 50, ""), DAYS]), "start again"),
        (pd.concat([DAYS[:60], DAYS[59:]]), "the values are the same too"),
        (with_cell(DAYS, "Date", 50, DAYS.Date[45]).assign(x=X % 0.1), "lines 47 and 52"),
        (
            DAYS.assign(Date=pd.to_datetime(DAYS.Date).dt.strftime("%m/%d/%y")).sample(
                frac=1, random_state=0
            ),
            "cannot be sorted safely",
        ),
    ],
    ids=["shuffled", "total", "overlap", "stacked", "copied", "mistyped day", "short years"],
)
def test_no_order_is_offered_where_it_would_be_wrong(refusal, frame, cause):
    message = refusal(frame)
    assert cause in message
    assert not re.search("--rows|--time", message)


def test_the_wrong_order_of_day_and_month_brings_the_other(refusal):
    frame = DAYS.assign(Date=pd.to_datetime(DAYS.Date).dt.strftime("%m/%d/%Y"))
    assert refusal(frame, dates="dmy").endswith("; give --dates mdy")


def twice(frame, rows):
    """Give some rows again, each after its first, with a revised last value."""
    revised = frame[rows].copy()
    revised[frame.columns[-1]] += 0.5
    return pd.concat([frame, revised]).sort_index(kind="stable")


@pytest.mark.parametrize("time", [None, 1])
@pytest.mark.parametrize(
    ("frame", "options", "named"),
    [
        (twice(MONTHS, slice(16, 24)), {"across": "D01:D31"}, "18 and 19 .*'2012-05-01'"),
        (twice(MONTHS, slice(5, 6))[::-1], {"across": "D01:D31"}, "20 and 21 .*'2011-06-01'"),
        (twice(MONTHS, slice(0, 24)), {"across": "D01:D31"}, "2 and 3 .*'2011-01-01'"),
        (twice(YEARS, slice(10, 11)), {"across": "Jan:Dec"}, "12 and 13 .*'1990'"),
        (twice(YEARS, slice(0, 24)), {"across": "Jan:Dec"}, "2 and 3 .*'1980'"),
        (pd.concat([YEARS[:11], YEARS[7:]]), {"across": "Jan:Dec"}, "9 and 13 .*'1987'"),
        (twice(DOWN, slice(4, 5)), {"down": "1980:2003"}, "6 and 7 .*'May'"),
        (pd.concat([DOWN, DOWN[9:]]), {"down": "1980:2003"}, "line 14 .*'Oct'"),
        (DOWN.rename(columns={1990: 1989}), {"down": "1980:2003"}, "11 and 12 .*'1989'"),
        (YEARS.rename(columns={"Apr": "Mar"}), {"across": "Jan:Dec"}, "4 and 5 .*'Mar'"),
        (twice(DAYS, slice(100, 120)), {}, "102 and 103"),
        (pd.concat([DAYS[:60], DAYS[50:].assign(x=1.5)]), {}, "52 and 62"),
    ],
    ids=range(12),
)
def test_periods_that_are_given_twice(refusal, frame, options, named, time):
    message = refusal(frame, time=time, **options)
    assert re.search(named, message)
    assert not re.search("--rows|--time", message)


@pytest.mark.parametrize("months", [40544 + 30 * np.arange(24), MONTHS.Month + " 07:00"])
def test_months_as_serial_days_or_with_an_hour_are_no_log(refusal, months):
    grid = twice(MONTHS.assign(Month=months), slice(5, 6))
    assert "lines 7 and 8" in refusal(grid, across="D01:D31", time="Month")


def test_a_year_that_is_given_twice_in_a_grid_without_a_header(refusal):
    text = twice(YEARS, slice(10, 11)).to_csv(index=False, header=False)
    assert "lines 11 and 12 have the same date, '1990'" in refusal(text, across="2:13")


def test_rows_is_not_offered_to_grids_that_refuse_it(refusal):
    days = YEARS.iloc[np.arange(93) % 24].assign(Year=2019 + np.arange(93) // 31)
    days.insert(1, "Day", np.arange(93) % 31 + 1)
    message = refusal(with_cell(days.reset_index(drop=True), "Year", 40, 2002), down="Jan:Dec")
    assert message.startswith("line 42: ")
    assert "--rows" not in message


def test_a_column_that_marks_a_few_revised_rows_is_named(read, refusal):
    frame = twice(DAYS, slice(116, 120))
    frame["Status"] = np.where(frame.Date.duplicated(), "revised", "")
    assert follow(read, refusal, frame) == X.tolist()


def test_a_year_may_take_two_rows(read):
    grid = pd.DataFrame(CELLS[:, :6], index=pd.Index(1990 + np.arange(24) // 2, name="Year"))
    series = read(grid.add_prefix("v").to_csv(), across="v0:v5", time="Year")
    assert series.values.tolist() == CELLS[:, :6].ravel().tolist()


def test_a_log_by_the_day_is_still_offered_its_option(read, refusal):
    frame = DAYS.assign(Date=np.sort(np.random.default_rng(2).choice(DAYS.Date, 120)))
    assert "--time 1" in refusal(frame)
    assert read(frame.to_csv(index=False), time=1).values.tolist() == X.tolist()


def test_months_that_start_in_july_are_not_to_be_sorted(refusal):
    assert "--time" not in refusal(pd.concat([DOWN[6:], DOWN[:6]]), down="1980:2003")


def test_seasons_of_two_stations_are_not_offered_as_one_series(refusal):
    seasons = DOWN[:4].assign(Month=["Winter", "Spring", "Summer", "Autumn"])
    assert "--rows" in refusal(seasons, down="1980:2003")
    assert "--rows" not in refusal(pd.concat([seasons, seasons]), down="1980:2003")


def test_rows_is_not_advised_for_the_order_of_columns(read):
    notes = read(DOWN.rename(columns={1990: 1909}).to_csv(index=False), down="1980:2003").notes
    assert "exchange the two" in notes[-1]
    assert "newest-first" not in " ".join(notes)


def test_columns_that_are_no_periods_are_not_joined_in_silence(read):
    frame = DAYS.assign(High=X + 1, Low=X - 1)
    assert "--column" in read(frame.to_csv(index=False), across="x:Low").notes[0]


@pytest.mark.parametrize("cell", ["<0.1", "12.5E", "3.5]"])
def test_a_value_with_text_is_not_called_a_gap(refusal, cell):
    assert "--missing would drop it" in refusal(with_cell(DAYS, "x", 9, cell))


def test_a_zero_among_prices_may_be_a_gap(refusal):
    assert "--missing 0," in refusal(with_cell(DAYS, "x", 9, 0), transform="log-returns")
    assert "--missing" not in refusal(DAYS.assign(x=X - X.mean()), transform="log-returns")


def test_every_code_that_missing_none_would_keep_is_named(refusal):
    frame = with_cell(with_cell(DAYS, "x", [9, 10], -99.99), "x", 50, -9999)
    assert "-9999 (1 of the values, first on line 52)" in refusal(frame)


def test_skip_is_not_advised_for_one_faulty_row(refusal):
    text = DAYS.to_csv(index=False).replace(f"{DAYS.Date[50]},", f"{DAYS.Date[50]},1,")
    assert refusal(text).startswith("line 52: ")
    assert "--skip" not in refusal(text)


def test_a_repeated_header_may_only_start_a_new_page(read, refusal):
    text = DAYS[:60].to_csv(index=False) + DAYS[60:].to_csv(index=False)
    assert "remove its header" in read(text).notes[0]
    assert "--skip 61" in refusal(text, where="Date=2030")
