"""Every public function that depends on the order of a series judges its dates in the same way."""

import numpy as np
import pandas as pd
import pytest

import stablequant as sq
from stablequant.core.time_order import IN_ORDER, time_order

N = 400
X = sq.LinearProcess(sq.Stable(1.5), ar=[0.6]).simulate(N, rng=0)
DAYS = pd.date_range("1968-06-01", periods=N)  # pandas reads '68 as 2068, and '69 as 1969
MONTHS = pd.date_range("1990-01-01", periods=N, freq="MS")
MINUTES = pd.date_range("2021-03-30 22:00", periods=N, freq="17min")
DAY_FORMATS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y"),
    *("%m/%d/%y", "%d.%m.%y", "%y-%m-%d", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%d %B %Y"),
    *("%a, %d %b %Y", "%A, %B %d, %Y", " %Y-%m-%d"),
]
INDEXES = {
    **{form: DAYS.strftime(form) for form in DAY_FORMATS},
    **{form: MONTHS.strftime(form) for form in ("%Y-%m", "%b %Y", "%b-%y", "%m/%Y", "%YM%m")},
    **{
        form: MINUTES.strftime(form)
        for form in ("%Y-%m-%dT%H:%M:%SZ", "%d/%m/%Y %H:%M", "%m/%d/%y %H:%M", "%m/%d/%Y %I:%M %p")
    },
    "first days, day first": MONTHS.strftime("%d/%m/%Y"),
    "unpadded": pd.Index([f"{day.year}-{day.month}-{day.day}" for day in DAYS]),
    "quarters": pd.period_range("1900Q1", periods=N, freq="Q").astype(str),
    "timestamps": DAYS,
    "zoned": MINUTES.tz_localize("Asia/Tokyo"),
    "nanoseconds": pd.date_range("1970-01-01", periods=N, freq="ns"),
    "periods": MONTHS.to_period("M"),
    "dates": pd.Index(DAYS.date),
    "elapsed": DAYS - DAYS[0],
    "categories": pd.CategoricalIndex(DAYS.astype(str)),
    "years": pd.Index(range(1600, 1600 + N), name="Year"),
    "one missing": DAYS.where(np.arange(N) != 7),
    "repeated": DAYS[: N // 4].repeat(4),
    "ticker, date": pd.MultiIndex.from_product([["ABC"], DAYS]),
    "text, ticker": pd.MultiIndex.from_product([DAYS.strftime("%m/%d/%Y"), ["ABC"]]),
    "date, hour": pd.MultiIndex.from_product([DAYS[: N // 4], [0, 6, 12, 18]]),
    "date, clock": pd.MultiIndex.from_product([DAYS[: N // 2], ["09:30", "16:00"]]),
    "date, elapsed": pd.MultiIndex.from_product([DAYS[:4], MINUTES[: N // 4] - MINUTES[0]]),
    "weekday, date": pd.MultiIndex.from_arrays([DAYS.day_name(), DAYS]),
}


@pytest.mark.parametrize("name", INDEXES)
def test_each_kind_of_date(name):
    series = pd.Series(X, INDEXES[name])
    assert time_order(series) == IN_ORDER
    backwards, shuffled = time_order(series[::-1]), time_order(series.sample(N, random_state=0))
    assert "not in increasing order" in backwards.fault == shuffled.fault
    assert "newest to oldest" in backwards.notes[0]
    assert "may be wrong" in shuffled.notes[0]


@pytest.mark.parametrize(
    "index",
    [
        np.arange(N)[::-1],
        [f"site {k}" for k in range(N, 0, -1)],
        [f"market {k}" for k in range(N, 0, -1)],
        [f"{k}-{k % 7}" for k in range(5000, 5000 - N, -1)],
        ["2021-01-01", *(f"row {k}" for k in range(1, N))],
        pd.DatetimeIndex([pd.NaT] * N),
        pd.date_range("2021-10-30", periods=N, freq="15min", tz="Europe/Paris").tz_localize(None),
    ],
)
def test_what_is_no_fault(index):
    assert time_order(pd.Series(X, index)) == IN_ORDER


@pytest.mark.parametrize(("names", "swap"), [("AB", False), ("AB", True), ([7, 3], False)])
def test_a_panel_is_flagged_and_not_refused(names, swap):
    panel = pd.Series(X, pd.MultiIndex.from_product([list(names), DAYS[: N // 2]]))
    panel = panel.swaplevel().sort_index() if swap else panel
    for result in (sq.fit(panel), sq.fit_process(panel, ar=1)):
        assert "dates of 2 series" in result.flags[0]


@pytest.mark.parametrize("name", ["timestamps", "%Y-%m-%d", "%d/%m/%Y"])
@pytest.mark.parametrize("step", [1, -1])
def test_a_mistyped_date_is_named_and_sorting_is_not_advised(name, step):
    days = DAYS.where(np.arange(N) != 100, DAYS[100] - pd.DateOffset(years=10))[::step]
    fault, (note,) = time_order(pd.Series(X, days if name == "timestamps" else days.strftime(name)))
    for message in (fault, note):
        assert f"at position {np.argmin(days)} " in message
        assert "mistyped" in message
        assert "sort_index" not in message


@pytest.mark.parametrize(("start", "again"), [(0, 200), (180, 20)])
def test_stacked_or_overlapping_series_are_not_to_be_sorted(start, again):
    fault, (note,) = time_order(pd.Series(X, DAYS[:200].append(DAYS[start : start + 200])))
    assert f"position 200, and {again} of them come again" in note
    assert "sort_index" not in fault + note


def test_a_late_row_is_to_be_sorted():
    assert "sort_index" in time_order(pd.Series(X, DAYS.delete(100).append(DAYS[100:101]))).fault


def test_fit_flags_and_gives_the_same_numbers():
    shuffled = pd.Series(X, DAYS).sample(N, random_state=0)
    dated, plain = sq.fit(shuffled), sq.fit(shuffled.to_numpy())
    assert "not in increasing order" in dated.flags[0]
    assert dated.flags[1:] == plain.flags
    assert (dated.stderr == plain.stderr).all()
    assert sq.fit(shuffled.sort_index()).flags == sq.fit(X).flags


@pytest.mark.parametrize("name", ["timestamps", "%m/%d/%Y", "ticker, date"])
def test_a_function_refuses_only_if_its_result_would_be_wrong(name):
    backwards = pd.Series(X, INDEXES[name])[::-1]
    with pytest.raises(ValueError, match="not in increasing order"):
        sq.fit_process(backwards.to_frame(), ar=1)
    with pytest.raises(ValueError, match="not in increasing order"):
        sq.sample_joint_cdf(backwards, [0, 1], lag=1)
    assert (sq.sample_joint_cdf(backwards, [0, 1], 0) == sq.sample_joint_cdf(X, [0, 1], 0)).all()
    assert (sq.estimate(backwards) == sq.estimate(X)).all()
    assert "newest to oldest" in sq.fit_process(backwards).flags[0]
