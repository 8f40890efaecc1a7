"""Type the columns: find those that tell the time, by their names or by how their values run."""

import re
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from .cells import kind, trend
from .dates import CLOCK, count_dates, month_number, readings
from .numbers import number
from .table import Table

DATE_NAME = r"(.*[ _]|data|trade|obs)?(date|datum|fecha)|datetime|timestamp"
YEAR_NAME = r"year|yr|yy|yyyy|jahr|année|annee|año|anno|ano|jaar"
IDENTIFIER = (
    r"(.*[ _])?(tic|ticker|symbol|permno|permco|gvkey|isin|cusip|sedol|ric|id|firm|company|stock|"
    r"asset|security|fund|name|country|region|entity|geo|station|site|series|variable|indicator)"
    r"([ _]?(id|no|code|name))?"
)
_UNIX_NAME = r"(unix|epoch)?[ _]?(time|ts|timestamp)?([ _]?\(?[mun]?s\)?)?(?<=..)"
_TIME_WORD = r".*(time|date|epoch|unix|stamp|utc|zeit|_at\b|(\b|_)(ts?|dt)(\b|_)).*"
_ELAPSED_NAME = r"(time|t|period|m?jd|quarter|month|week|day|hour|minute|second)( ?[(\[].*)?"
_CALENDAR = re.compile(r"(1[6-9]|20)\d\d(0[1-9]|1[0-2])([0-3]\d([0-2]\d([0-5]\d){0,2})?)?")
_PARTS = {  # From the largest: the names of each, and its greatest value.
    "quarter": ("quarter|qtr|q|quartal", 4),
    "month": ("month|mon|mnth|mo|mm|m|monat|mois|mes|mese|maand", 12),
    "week": ("week|wk|woche", 53),
    "day": ("day|dy|dd|d|doy|tag|jour|d[ií]a|giorno|dag", 366),
    "hour": ("hour|hr|hh|h|stunde|heure|hora|time|hhmm(ss)?", 240000),
    "minute": ("minute|min|mn|mi|mm", 59),
    "second": ("second|sec|ss", 60),
}


def time_columns(table: Table) -> list[int]:
    """Return the columns that tell the time, the most significant first."""
    dated = [j for j, name in enumerate(table.kinds) if name == "date"]
    clocks = [j for j in dated if any(map(CLOCK.match, table.sample[j][:9]))]
    numeric = [j for j, name in enumerate(table.kinds) if name == "number"]
    numeric = numeric if len(numeric) > 1 else []
    found = [j for j in dated if j not in clocks] + [j for j in numeric if _is_stamp(table, j)]
    years = [j for j in numeric if table.is_named(j, YEAR_NAME)]
    parts = _named_parts(table, numeric, bool(years))
    if found:  # Beside whole dates, an hour is a time only if it has rows to tell apart.
        found += years + parts if years or _repeats(table.sample[found[0]]) else []
    elif years and parts:
        found = years + parts
    else:
        running = parts if parts and _is_elapsed(table, parts) else []
        found = next(filter(None, (_unnamed_parts(table, j) for j in numeric)), years or running)
    elapsed = [j for j in numeric if table.is_named(j, _ELAPSED_NAME)]
    found += [j for j in elapsed if _is_elapsed(table, [j])]
    found = found or [j for j in numeric if _runs_like_time(table, j)][:1]
    return list(dict.fromkeys(found + clocks))


def own_times(table: Table, times: list[int], j: int) -> list[int]:
    """Return the times of column j, which are those next to it if series stand side by side."""
    times = [k for k in times if k != j]
    used = [k for k, name in enumerate(table.kinds) if k in (*times, j) or name == "number"]
    runs = [list(run) for _, run in groupby(used, times.__contains__)]
    place = next(i for i, run in enumerate(runs) if j in run)
    beside = [*runs, []][place - 1 if used[0] in times else place + 1]
    own = [k for k in times if k in beside]
    if not own or times[0] in own or CLOCK.match(table.sample[own[0]][0]):
        return times
    if table.headings[own[0]][0] == table.headings[times[0]][0] != "":
        return own
    pairs = zip(table.sample[own[0]], table.sample[j], strict=True)
    cells = [time for time, value in pairs if kind(value) != "missing"]
    return own if all(cells) and any(map(trend, readings(cells))) else times


def is_part_of_year(cells: list[str]) -> bool:
    """Tell whether cells are words such as Jan, Q1 or M01, which make a date with a year."""
    words = [f"2000 {cell}" for cell in cells if cell[:1].isalpha()]
    return bool(words) and count_dates(words) > 0.9 * len(cells)


def unwrap_years(years: NDArray[np.float64]) -> NDArray[np.float64]:
    """Make years of two digits run on where they pass from 99 to 00."""
    wraps = years.min() >= 0 and years.max() < 100 and (abs(np.diff(years)) > 90).any()
    return np.unwrap(years, period=100) if wraps else years


def _is_stamp(table: Table, j: int) -> bool:
    """Tell whether each number of a column is a whole date, such as 20210104 or a Unix time."""
    cells = [cell for cell in table.sample[j] if kind(cell) == "number"]
    run_together = [*filter(_CALENDAR.fullmatch, cells)]
    if table.is_named(j, DATE_NAME) or 4 * len(run_together) > 3 * len(cells) > 6:
        return True
    if not table.is_named(j, _TIME_WORD) or not is_unix(values := table.sample_numbers(j)):
        return False
    return table.is_named(j, _UNIX_NAME) or bool(trend(values, ties=True))


def is_unix(values: NDArray[np.float64]) -> bool:
    """Tell whether values may count seconds since 1970, or milli-, micro- or nanoseconds."""
    return any(1e8 < np.nanmax(values) / unit < 4.2e9 for unit in (1, 1e3, 1e6, 1e9))


def _is_elapsed(table: Table, columns: list[int]) -> bool:
    """Tell whether columns that have no year run one way, unlike months that go round and round."""
    keys = [*map(table.sample_numbers, columns)]
    rows = [*zip(*keys, strict=True)]
    labels = [cells for j, cells in enumerate(table.sample) if table.kinds[j] == "text"]
    # In a panel, time starts again with each block of labels.
    panel = any(1 < len([*groupby(cells)]) == len(set(cells)) < len(cells) / 2 for cells in labels)
    panel |= any(table.is_named(j, IDENTIFIER) for j in range(len(table.names)))
    direction = trend(*keys, ties=True)
    return direction < 0 or (direction > 0 and (panel or rows == sorted(rows)))


def _runs_like_time(table: Table, j: int) -> bool:
    """Tell whether numbers that have no telling name run as years or Unix times do."""
    values = (sample := table.sample_numbers(j))[np.isfinite(sample)]
    if len(values) < 3 or not trend(values, ties=True):
        return False
    if 1600 <= values.min() <= values.max() < 2100:
        steps = abs(np.diff(values[:200]))
        even = np.mean(abs(steps - np.median(steps)) < np.median(steps) / 2) > 0.7
        return bool((steps == 1).all() or (even and len(values) > 20 and np.median(steps) < 1))
    # A population may be as large and as steady, but is neither so round nor so nearly constant.
    span = values.max() / (1000 if any(table.headings[j]) else 50)
    brief = values.min() > values.max() - span and len(set(values)) >= 10
    return is_unix(values) and bool(brief or (values % 60 == 0).all())


def _named_parts(table: Table, numeric: list[int], with_year: bool) -> list[int]:
    """Return the columns that are named as a month, a day, an hour and so on."""
    worded = [j for j, cells in enumerate(table.sample) if with_year and is_part_of_year(cells)]
    found = {"month": worded[0]} if worded else {}
    for part, (names, most) in _PARTS.items():
        if part == "minute" and "hour" not in found:
            break  # Without an hour, "min" is a minimum.
        for j in numeric:
            minutes = part == "month" and not with_year and table.is_named(j, "mm")
            free = j not in found.values() and not minutes
            hhmmss = part == "hour" and not any(table.headings[j]) and _are_hhmmss(table.sample[j])
            named = hhmmss or table.is_named(j, names)
            if free and named and _whole(table.sample[j], most) is not None:
                found.setdefault(part, j)
    if "month" in found and "day" in found:
        found.pop("week", None)  # The week of 1 January may belong to the year before.
    return [found[part] for part in _PARTS if part in found]


def _unnamed_parts(table: Table, j: int) -> list[int]:
    """Return column j, if it is a year, with the neighbours that make the rows run like a clock."""
    years = _whole(table.sample[j], 2100)
    if years is None or len(years) < 6:
        return []
    short = years.max() < 100 and j == 0 and not any(table.headings[j])
    if years.min() < 1600 and not short:
        return []
    clock = [(12, 2400), (30, 59), (30, 60)]  # What a part reaches before it starts again.
    month, day, after = (12, 12), (26, 31), range(j + 1, len(table.names))
    for places, limits in (
        (after, [month, day, *clock]),
        (after, [(300, 366), *clock]),
        ([j - 2, j - 1, *after], [month, day, *clock]),
        ([j - 1, j - 2, *after], [month, day, *clock]),
    ):
        found, keys = [j], [unwrap_years(years)]
        for k, (least, most) in zip(places, limits, strict=False):
            key = _whole(table.sample[k], most) if k >= 0 and not trend(*keys) else None
            if key is None or (key.max() < least and np.ptp(np.sign(np.diff(key))) == 2):
                break
            found, keys = [*found, k], [*keys, key]
        spare = any(name == "number" and k not in found for k, name in enumerate(table.kinds))
        if len(found) > (2 if short else 1) and spare and trend(*keys):
            return found
    return []


def _whole(cells: list[str], most: int) -> NDArray[np.float64] | None:
    """Return cells as numbers if all are names of months, or whole numbers up to `most`."""
    if not 0 <= (month_number(cells[0]) or number(cells[0])) <= most:
        return None
    values = np.array([month_number(cell) or number(cell) for cell in cells], float)
    return values if np.array_equal(values, values.round().clip(0, most)) else None


def _are_hhmmss(cells: list[str]) -> bool:
    return len(set(cells)) > 5 and all(re.fullmatch(r"[0-2]\d([0-5]\d){2}", c) for c in cells)


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)
