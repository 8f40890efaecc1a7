"""Find the few times that break an order, and tell the mistyped from the merely misplaced.

Sorting mends a misplaced row, but it carries a row with a mistyped date away from its place. A date
is taken to be mistyped if another year or month would put it between its neighbours, if it lies far
from all the others, or if its value suits only the place where it stands. The thresholds were
set by judgement.
"""

from bisect import bisect_right
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arguments import Array

Mask = NDArray[np.bool_]

DAY = 86400  # seconds
MONTH, YEAR = 30 * DAY, 365 * DAY
FEWEST_ROWS = 12  # Fewer may be nearly in order by chance.
MOST_STRAYS = 0.25  # With a greater share of the rows out of order, they are shuffled,
ROWS_A_STEP_BACK = 20  # and so they are if time steps back more often than once in so many rows.
FEW = 3  # So many rows, or steps back, are slips in a file of any length.
LONG_STEP = 5  # In usual steps. A weekend with a holiday is no longer.
COMMON = 0.1  # A step that makes up this share of all, as a weekend does, is no hole.
LEAP = 5  # A value suits a place alone if it is so many times as far from those in the other.
# A corrected date fits by chance about as often as its room is a part of the year or month. The
# ends need less room to convince, since rows that come late are added there.
ROOM_WITHIN, ROOM_AT_AN_END = 1 / 3, 1 / 20


class Strays(NamedTuple):
    direction: int  # 1 if the other rows run from oldest to newest, and -1 if the other way
    rows: NDArray[np.intp]  # the fewest rows without which the rest are in order
    mistyped: NDArray[np.intp]  # those of them whose times seem to be wrong


def find_strays(times: Array, values: Array, in_seconds: bool) -> Strays | None:
    """The rows that are out of order, or None if there are none or the rows are shuffled.

    Times that are `in_seconds` count from 1970. Any others only rise as time goes on.
    """
    if len(times) < FEWEST_ROWS:
        return None
    if in_seconds and (swapped := swapped_days_and_months(times)):
        return swapped
    steps = np.sign(np.diff(times))
    direction = 1 if steps.sum() >= 0 else -1
    if not 0 < (steps == -direction).sum() <= max(FEW, len(times) / ROWS_A_STEP_BACK):
        return None
    times, values = times[::direction], values[::direction]
    stray = out_of_order(times)
    if stray.mean() > MOST_STRAYS or np.ptp(times[~stray]) == 0:
        return None
    wrong = np.zeros_like(stray)
    here, there = where_values_belong(times, values, stray)
    wrong[stray] = here | (
        are_mistyped(times, stray, there) if in_seconds else are_remote(times, stray, 0)
    )
    return Strays(direction, np.flatnonzero(stray[::direction]), np.flatnonzero(wrong[::direction]))


def swapped_days_and_months(times: Array) -> Strays | None:
    """A spreadsheet of another country exchanges the day and the month wherever it can."""
    mended = with_day_and_month_exchanged(times)
    for direction in (1, -1):
        if (direction * np.diff(mended) > 0).all() and (direction * np.diff(times) < 0).any():
            rows = np.flatnonzero(mended != times)
            return Strays(direction, rows, rows)
    return None


def out_of_order(times: Array) -> Mask:
    """The fewest rows to leave out. Of two choices, it takes that which leaves the shorter span."""
    latest, earliest = np.maximum.accumulate(times), np.minimum.accumulate(times[::-1])[::-1]
    involved = (times < latest) | (times > earliest)
    some, choices = times[involved], [involved.copy(), involved.copy()]
    choices[0][involved] = ~longest_rise(some)
    choices[1][involved] = ~longest_rise(-some[::-1])[::-1]
    return min(choices, key=lambda stray: np.ptp(times[~stray]))


def longest_rise(times: Array) -> Mask:
    """Mark a longest subsequence that never falls."""
    ends: list[float] = []  # the least time on which a rise of each length can end
    lengths = []
    for time in times.tolist():
        lengths.append(length := bisect_right(ends, time))
        ends[length : length + 1] = [time]
    chosen, wanted = np.zeros(len(times), bool), len(ends) - 1
    for i in reversed(range(len(times))):
        if lengths[i] == wanted:
            chosen[i], wanted = True, wanted - 1
    return chosen


def places_of(stray: Mask) -> NDArray[np.intp]:
    """How many of the other rows stand before each stray."""
    return np.flatnonzero(stray) - np.arange(stray.sum())


def where_values_belong(times: Array, values: Array, stray: Mask) -> tuple[Mask, Mask]:
    """Which strays have values that suit only where they stand, and only where they would go.

    Levels and prices show this. Independent values do not, nor a whole block, nor a short move.
    """
    others, own = values[~stray] / 4, values[stray] / 4  # so that no difference overflows
    usual = np.median(abs(np.diff(others)))

    def distance(places: NDArray[np.intp]) -> Array:
        neighbours = others[np.clip([places - 1, places], 0, len(others) - 1)]
        return np.maximum(abs(neighbours - own).min(axis=0), usual)

    origin, goal = places_of(stray), np.searchsorted(times[~stray], times[stray])
    here, there = distance(origin), distance(goal)
    telling = (abs(goal - origin) >= FEWEST_ROWS) & (len(own) <= FEW and usual > 0)
    return telling & (here < there / LEAP), telling & (there < here / LEAP)


def are_remote(times: Array, stray: Mask, least: float) -> Mask:
    """Which strays lie alone beyond the others, by more than `least` and by many of their gaps."""
    others, own = times[~stray], times[stray]
    beyond = np.maximum(others[0] - own, own - others[-1])
    remote = beyond > max(least, LONG_STEP * np.diff(others).max())
    return remote & (len(np.unique(own[beyond > 0])) <= FEW)


def are_mistyped(times: Array, stray: Mask, vouched: Mask) -> Mask:
    """Which strays are remote, or would fit where they stand with another year or month.

    Some are `vouched` for by their values.
    """
    others, own, place = times[~stray], times[stray], places_of(stray)
    steps = np.diff(others)
    long_step = min(steps.max(), LONG_STEP * np.median(steps[steps > 0]))
    first = others[0] - long_step * (place == 0).sum()
    last = others[-1] + long_step * (place == len(others)).sum()
    before, after = np.append(first, others)[place], np.append(others, last)[place]
    at_an_end = (place == 0) | (place == len(others))
    homeless = ~have_a_place(own, others, long_step)
    # A misplaced row has come between two that are a common step apart.
    misplaced = vouched | (are_common(after - before, steps) & ~at_an_end & (not is_log(steps)))

    def fit(corrections: list[Array], unit: float) -> Mask:
        dates = np.array(corrections)
        between = (before <= dates) & (dates <= after)
        free = ~np.isin(dates, others) | is_log(steps)
        convincing = after - before <= unit * np.where(at_an_end, ROOM_AT_AN_END, ROOM_WITHIN)
        return (between & free).any(axis=0) & (homeless | (convincing & ~misplaced))

    year, month, rest = calendar(own)
    (year_before, month_before, _), (year_after, month_after, _) = calendar(before), calendar(after)
    years = [start_of(y, month) + rest for y in (year_before, year_before + 1, year_after)]
    months = [
        start_of(year, m) + rest for m in (month_before, (month_before + 1) % 12, month_after)
    ]
    sure = fit(years, YEAR) | are_remote(times, stray, MONTH)
    likely = sure | fit([*months, with_day_and_month_exchanged(own)], MONTH)
    return likely if likely.mean() >= 0.5 else sure  # Among many strays, a month fits by chance.


def have_a_place(own: Array, others: Array, long_step: float) -> Mask:
    """Which times fill a hole among the others, or carry on from one of their ends."""
    steps = np.diff(others)
    beyond = np.maximum(others[0] - own, own - others[-1])
    outside = own[beyond > 0]
    a_record = len(outside) > FEW and np.ptp(outside) > 2 * MONTH  # of its own, after a gap
    adjoining = (beyond <= long_step * len(outside)) | a_record
    gap = steps[np.searchsorted(others, own).clip(1, len(steps)) - 1]
    hole = (gap > 1.5 * np.median(steps)) & ~are_common(gap, steps)
    within = (hole & ~np.isin(own, others)) | is_log(steps)  # A log has room anywhere.
    return np.where(beyond > 0, adjoining, within)


def is_log(steps: Array) -> bool:
    """Whether rows often share a time."""
    return bool((steps == 0).sum() > FEW)


def are_common(gaps: Array, steps: Array) -> Mask:
    lengths, counts = np.unique(steps, return_counts=True)
    return np.isin(gaps, lengths[counts > COMMON * len(steps)])


def calendar(times: Array) -> tuple[NDArray[Any], NDArray[Any], Array]:
    """The years since 1970, the months since January, and the seconds since the month began."""
    year, month = np.divmod(times.astype("M8[s]").astype("M8[M]").astype(int), 12)
    return year, month, times - start_of(year, month)


def start_of(year: NDArray[Any], month: NDArray[Any]) -> Array:
    return (12 * year + month).astype("M8[M]").astype("M8[s]").astype(float)


def with_day_and_month_exchanged(times: Array) -> Array:
    """A date after the 12th of its month stays as it is."""
    year, month, rest = calendar(times)
    day, clock = np.divmod(rest, DAY)
    return np.where(day < 12, start_of(year, day.astype(int)) + DAY * month + clock, times)
