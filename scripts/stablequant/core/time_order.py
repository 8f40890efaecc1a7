"""The one check that a pandas series or frame, if its index has dates, is in time order.

Dates may be timestamps, periods or text, in a plain index or in any level of a MultiIndex. Text
that can be read in several ways is in order if it is under any one of them.
"""

import re
import warnings
from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from .arguments import Array
from .strays import find_strays

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
DATE = re.compile(
    r"\s*(?:\d{4}[-/]\d\d?\b|\d{4}-?[QM]\d|\d\d?/\d{4}\b"  # 2021-03, 2021Q1, 3/2021
    r"|\d{1,4}([-/.])\d\d?\1\d"  # 31.03.2021, 3/31/21
    r"|(?:19|20)\d\d[01]\d[0-3]\d\b"  # 20210331
    rf"|(?:\w+,?[- ]){{0,2}}{MONTH}[-., ]+\d)",  # Mar 2021, 31-Mar-21, Wed, March 31, 2021
    re.IGNORECASE,
)
TIME_NAMES = ("date", "datetime", "timestamp", "year")  # of a level that holds numbers
HOUR, DAY = 3600, 86400  # seconds
SHORTEST_MEMBER = 20  # values in each series of a panel, on average; no fewer can be fitted
READABLE = 0.95  # the share of labels that a format must read; a few may be such as "Total"
CENTURY = 36525 * DAY


class TimeOrder(NamedTuple):
    fault: str  # for a function whose result would be wrong, to refuse with; else ""
    notes: tuple[str, ...]  # for a function that goes on, to flag


IN_ORDER = TimeOrder("", ())
NOT_INCREASING = "the dates of the series are not in increasing order: use sort_index()"
AS_TEXT = ", after pandas.to_datetime, since they are text"
NEWEST_FIRST = (
    "The dates run from newest to oldest. That does not change the fitted law, but differences or "
    "returns that were taken in this order have the wrong sign. Use sort_index(){}."
)
SHUFFLED = (
    "The dates are not in increasing order, so the dependence cannot be seen, and the standard "
    "errors and tests may be wrong. Use sort_index(){}."
)
MISTYPED = (
    "the date {} at position {} is out of order among the others, and may be mistyped. Correct it, "
    "since sorting would move its value"
)
TWICE = (
    "the dates go back at position {}, and {} of them come again, as if series were stacked or "
    "rows given twice. Keep one value for each date, since sorting would mix them"
)
OVERLAP = 5  # dates that come again in a later run of rows; fewer may be late entries in a log
SEVERAL = (
    "The index holds the dates of {} series, which have been taken as one. Select one of them, "
    "for example with xs()."
)


def time_order(series: object) -> TimeOrder:
    """What is wrong with the order of the series. Without dates, nothing is known to be."""
    index: Any = getattr(series, "index", None)
    if not hasattr(index, "nlevels") or len(index) < 2:
        return IN_ORDER
    levels = [index.get_level_values(k) for k in range(index.nlevels)]
    dated = [level for level in levels if holds_dates(level)]
    if not dated:
        return IN_ORDER
    dates = max(dated, key=lambda level: (is_date(level.dropna()[0]), level.nunique()))
    if not (clocks := list(readings(dates))):
        return IN_ORDER
    members = members_of([level for level in levels if not holds_dates(level)], len(index))
    if all_increasing(clocks, members):
        if len(members) == 1 or (dates.is_unique and all_increasing(clocks, [slice(None)])):
            return IN_ORDER
        return TimeOrder("", (SEVERAL.format(len(members)),))
    backwards = all_increasing([-clock for clock in clocks], members)
    if not backwards and len(members) == 1 and (cause := unsortable(dates, clocks)):
        fault = f"the dates of the series are not in increasing order: {cause}"
        return TimeOrder(fault, (f"{cause[0].upper()}{cause[1:]}.",))
    advice = AS_TEXT if isinstance(dates.dropna()[0], str) else ""
    note = NEWEST_FIRST if backwards else SHUFFLED
    return TimeOrder(NOT_INCREASING + advice, (note.format(advice),))


def unsortable(dates: Any, clocks: list[Array]) -> str:
    """Why sorting would hide the fault in the dates and not mend it, or else ""."""
    clock = min(clocks, key=lambda clock: np.count_nonzero(np.diff(clock) < 0))
    known = np.flatnonzero(~np.isnan(clock))
    clock = clock[known]
    # Only the index is judged here, so the values are given as all alike.
    strays = find_strays(clock, np.zeros(len(clock)), in_seconds=dates.dtype.kind not in "iufm")
    if strays and len(strays.mistyped):
        position = known[strays.mistyped[0]]
        return MISTYPED.format(dates[position], position)
    steps = np.sign(np.diff(clock))
    back = np.flatnonzero(steps == (-1 if steps.sum() >= 0 else 1)) + 1
    if 0 < len(back) <= len(clock) / SHORTEST_MEMBER:
        again = np.intersect1d(clock[: back[0]], clock[back[0] :])
        if len(again) >= OVERLAP:
            return TWICE.format(known[back[0]], len(again))
    return ""


def is_date(label: object) -> bool:
    """Whether one label of an index is a date, even if it was left as text."""
    return bool(DATE.match(label)) if isinstance(label, str) else hasattr(label, "year")


def holds_dates(level: Any) -> bool:
    if (level := level.dropna()).empty:
        return False
    if level.dtype.kind in "iuf":
        return str(level.name).strip().lower() in TIME_NAMES
    return is_date(level[0]) or isinstance(level[0], timedelta)


def members_of(levels: list[Any], n: int) -> list[Any]:
    """The rows of each series in a panel, or all of the rows if it is not one.

    A level tells series apart if it has few values, which are names or come one block after
    another. A level of hours, as numbers or as text, does neither.
    """
    for level in levels:
        codes, names = level.factorize()
        if 1 < len(names) <= n // SHORTEST_MEMBER:
            are_names = isinstance(names[0], str) and ":" not in names[0]
            if are_names or (np.diff(codes) >= 0).all():
                return [np.flatnonzero(codes == k) for k in range(len(names))]
    return [slice(None)]


def readings(dates: Any) -> Iterator[Array]:
    """The dates as numbers, once for each way in which they can be read. A missing one is NaN."""
    import pandas as pd  # which the caller has loaded, to have an index

    if dates.dtype == "category":
        dates = dates.astype(dates.categories.dtype)
    first = dates.dropna()[0]
    if isinstance(first, str):
        yield from text_readings(dates.astype(str).str.strip(), first.strip())
    elif isinstance(first, pd.Period):
        yield seconds(pd.PeriodIndex(dates).to_timestamp())
    elif isinstance(first, timedelta):
        yield pd.to_timedelta(dates).total_seconds().to_numpy()
    elif dates.dtype.kind in "iuf":
        yield DAY * dates.to_numpy(float, na_value=np.nan)  # so that no step passes for an hour
    else:
        yield seconds(pd.to_datetime(dates, utc=True, errors="coerce"))


def text_readings(texts: Any, first: str) -> Iterator[Array]:
    """Each format that the first date suggests, if nearly all of the others have it too."""
    import pandas as pd

    if re.match(r"\d{4}-?M\d", first, re.IGNORECASE):
        texts, first = texts.str.replace("-?[Mm]", "-", regex=True), "2000-01"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that a guess goes against `dayfirst`
        if re.match(r"\d{4}[-/.]", first) and "q" not in first.lower():
            formats = ["ISO8601", "mixed"]
        else:
            guess = pd.tseries.api.guess_datetime_format
            formats = [guess(first, dayfirst=day) for day in (False, True)]
        if short := re.match(r"\d\d?([-/.])\d\d?\1\d\d\b( \d\d?:\d\d)?(:\d\d)?$", first):
            time = (" %H:%M" if short[2] else "") + (":%S" if short[3] else "")
            orders = ("%m %d %y", "%d %m %y", "%y %m %d")
            formats = [order.replace(" ", short[1]) + time for order in orders]
        elif short := re.match(rf"{MONTH}([- ])\d\d$", first, re.IGNORECASE):
            formats = [f"%b{short[1]}%y", f"%B{short[1]}%y", f"%b{short[1]}%d"]
        for form in dict.fromkeys(form or "mixed" for form in formats):
            clock = seconds(parsed(texts, form))
            known = ~np.isnan(clock)
            if known.sum() >= READABLE * texts.notna().sum():
                if not re.search(r"\d{4}", first):  # years of two digits: 68 is followed by 69
                    clock[known] = np.unwrap(clock[known], period=CENTURY)
                yield clock
                if form == "ISO8601":
                    return


def parsed(texts: Any, form: str) -> Any:
    """The dates in this format. Python 3.15 refuses a day without a year, so one is supplied."""
    import pandas as pd

    if "%d" in form and "%y" not in form.lower():
        texts, form = "1900 " + texts, f"%Y {form}"
    return pd.to_datetime(texts, format=form, utc=True, errors="coerce")


def seconds(dates: Any) -> Array:
    return (dates.tz_localize(None).to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "s")


def all_increasing(clocks: list[Array], members: list[Any]) -> bool:
    """Whether, under any one reading of the dates, every member is in order."""
    return any(all(increasing(clock[rows]) for rows in members) for clock in clocks)


def increasing(clock: Array) -> bool:
    """Dates may repeat, and a local clock may go back by an hour, at night, once in a year."""
    clock = clock[~np.isnan(clock)]
    steps = np.diff(clock)
    back, when = steps[steps < 0], clock[1:][steps < 0]
    at_night, yearly = np.isin(when % DAY // HOUR, [1, 2, 3]), np.diff(when) > 300 * DAY
    return bool((back >= -HOUR).all() and at_night.all() and yearly.all())
