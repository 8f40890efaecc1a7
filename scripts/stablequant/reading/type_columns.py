"""Type the columns: find those that tell the time, by their names or by how their values run."""

import re
from itertools import groupby

import numpy as np

from ..core.arguments import Array
from .cells import direction, fold, kind, trend
from .dates import count_dates, is_clock, month_number
from .numbers import number
from .table import FIRST_ROWS, Table

# The columns that tell the time, the most significant first, each with its role: "year", one of
# _PARTS, "stamp" for a whole date in any form, or "count" for anything else.
Roles = dict[int, str]

YEARS = (1600, 2100)  # Numbers in this range may be years though they have no such name.
_UNIX_TIMES = (1e8, 4.2e9)  # In seconds: from 1973 to 2103.
MOST = 0.75  # The share of a column's cells that must look like dates.
_EVEN_STEPS, _LONG_RUN = 0.7, 20  # Decimal years have this share of even steps, over so many rows.
_SHORTEST_CALENDAR = 6  # Fewer rows may run like a calendar by chance.
_LATEST_BP = -100  # "Present" is 1950, so an age may be negative, but not by more years than this.
_MANY = 10  # With fewer different values, a column that runs one way may do so by chance.
_BRIEF, _BRIEF_IF_NAMED = 0.02, 0.001  # Of the time since 1970: about a year, and three weeks.

DATE_NAME = r"(.*[ _]|data|trade|obs)?(date|datum|fecha)|datetime|timestamp"
REVISION_NAME = r".*(revis|updat|modif|amend|(?<!ex)chang|(?<!cr)edit|änder|a[ck]tuali[sz]).*"
YEAR_NAME = r"year|yr|yy|yyyy|jahr|année|annee|año|anno|ano|jaar"
IDENTIFIER = (
    r"(.*[ _])?(tic|ticker|symbol|permno|permco|gvkey|isin|cusip|sedol|ric|id|firm|company|stock|"
    r"asset|security|fund|name|country|region|entity|geo|station|site|series|variable|indicator)"
    r"([ _]?(id|no|code|name))?"
)
_UNIX_NAME = r"(unix|epoch)?[ _]?(time|ts|timestamp)?([ _]?\(?[mun]?s\)?)?(?<=..)"
_TIME_WORD = r".*(time|date|epoch|unix|stamp|utc|zeit|_at\b|(\b|_)(ts?|dt)(\b|_)).*"
_ELAPSED_NAME = r"(time|t|period|m?jd|quarter|month|week|day|hour|minute|second)( ?[(\[].*)?"
_BEFORE_PRESENT = r"(?i:(^|age|years?|yrs?|cal|time|date|\bk?[ay])\W*(b\.?p\b|b ?2k|ago\b|before))"
_AGE_WORD = (
    r"(?i:(ice|gas)?age|alter|ka|ky|[km]yrs?|[km]ya|(time|date)\W+ma)|Ma"  # MA is an average.
)
_AGE = re.compile(rf"{_BEFORE_PRESENT}|(?<!/)(?<!per )\b({_AGE_WORD})\b")  # Not cm/ka, a rate.
CALENDAR = re.compile(r"(1[6-9]|20)\d\d(0[1-9]|1[0-2])([0-3]\d([0-2]\d([0-5]\d){0,2})?)?")
_PARTS = {  # From the largest: the names of each, and its greatest value.
    "quarter": ("quarter|qtr|q|quartal", 4),
    "month": ("month|mon|mnth|mo|mm|m|monat|mois|mes|mese|maand", 12),
    "week": ("week|wk|woche", 53),
    "day": ("day|dy|dd|d|doy|tag|jour|d[ií]a|giorno|dag", 366),
    "hour": ("hour|hr|hh|h|stunde|heure|hora|time|hhmm(ss)?", 240000),
    "minute": ("minute|min|mn|mi|mm", 59),
    "second": ("second|sec|ss", 60),
}


def time_columns(table: Table) -> Roles:
    """Return the columns that tell the time. Those that date a revision come last."""
    usable = [j for j, name in enumerate(table.kinds) if name != "text"]
    if table.kinds.count("number") == 1:  # That one is the series.
        usable.remove(table.kinds.index("number"))
    revisions = [j for j in usable if table.is_named(j, REVISION_NAME)]
    proper = _find(table, [j for j in usable if j not in revisions])
    dated = [j for j in revisions if table.kinds[j] == "date" or _is_stamp(table, j)]
    return proper | dict.fromkeys(dated, "stamp") or _find(table, revisions)


def _find(table: Table, columns: list[int]) -> Roles:
    dated = [j for j in columns if table.kinds[j] == "date"]
    numeric = [j for j in columns if j not in dated]
    clocks = [j for j in dated if any(map(is_clock, table.sample[j][:9]))]
    stamps = [j for j in dated if j not in clocks] + [j for j in numeric if _is_stamp(table, j)]
    found = dict.fromkeys(stamps, "stamp")
    years = {j: "year" for j in numeric if table.is_named(j, YEAR_NAME)}
    parts = named_parts(table, numeric, bool(years))
    if stamps:  # Beside whole dates, an hour is a time only if it has rows to tell apart.
        dates = table.sample[stamps[0]]
        found |= years | parts if years or len(set(dates)) < len(dates) else {}
    elif years and parts:
        found = years | parts
    else:
        running = parts if parts and _is_elapsed(table, list(parts)) else {}
        found = next(filter(None, (_unnamed_parts(table, j) for j in numeric)), years or running)
    for j in numeric:
        if table.is_named(j, _ELAPSED_NAME) and _is_elapsed(table, [j]):
            found.setdefault(j, "count")
    if not found:
        alike = [j for j in numeric if _runs_like_time(table, j)][:1]
        ages = [j for j in numeric if _runs_like_age(table, j)]
        alike = alike or sorted(ages, key=lambda j: not _AGE.search(_words(table.names[j])))
        found = {j: role_of(table, j) for j in alike}
    return found | dict.fromkeys(clocks, "stamp")


def role_of(table: Table, j: int) -> str:
    """Return the role of a column that is known to tell the time by itself."""
    if table.kinds[j] != "number" or _is_stamp(table, j):
        return "stamp"
    values = table.sample_numbers(j)
    if table.is_named(j, YEAR_NAME) or YEARS[0] <= values.min() <= values.max() < YEARS[1]:
        return "year"
    return "stamp" if unix_unit(values) else "count"


def time_name(table: Table, j: int) -> str:
    """Name a time column. Above the dates, a header of several rows has the names of those rows."""
    own, *others = table.headings[j]
    if own and re.fullmatch(_TIME_WORD, fold(own)):
        return table.names[j]
    telling = (name for name in others if re.fullmatch(DATE_NAME, fold(name)))
    return next(telling, table.names[j] if own else f"column {j + 1}")


def is_age(table: Table, j: int) -> bool:
    """Tell whether a column of numbers counts backwards from the present, as in an ice core."""
    name = _words(*table.headings[j])
    if not _AGE.search(name) or re.search(r"(?i)\b(hour|day|week|month)s?\b", name):
        return False
    values = table.sample_numbers(j)  # Models write the past as negative times, which run forwards.
    since_1950 = re.search(_BEFORE_PRESENT, name) and not (values < _LATEST_BP).any()
    return bool(since_1950 or (values < 0).sum() <= (values > 0).sum())


def _words(*headings: str) -> str:
    """Return a column's name and units, with gas_ageBP spelled as gas age BP."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", " ".join(headings))


def _runs_like_age(table: Table, j: int) -> bool:
    """The ages of patients, or of one person from day to day, are no time."""
    if not _AGE.search(_words(*table.headings[j])):
        return False
    values = (sample := table.sample_numbers(j))[np.isfinite(sample)]
    return len(set(values)) > max(min(len(values) / 2, _MANY), 2) and bool(trend(values, ties=True))


def is_part_of_year(cells: list[str]) -> bool:
    """Tell whether cells are words such as Jan, Q1 or M01, which make a date with a year."""
    words = [f"2000 {cell}" for cell in cells if cell[:1].isalpha()]
    return bool(words) and count_dates(words) > 0.9 * len(cells)


def unwrap_years(years: Array) -> Array:
    """Make years of two digits run on where they pass from 99 to 00."""
    wraps = years.min() >= 0 and years.max() < 100 and (abs(np.diff(years)) > 90).any()
    return np.unwrap(years, period=100) if wraps else years


def _is_stamp(table: Table, j: int) -> bool:
    """Tell whether each number of a column is a whole date, such as 20210104 or a Unix time."""
    cells = [cell for cell in table.sample[j] if kind(cell) == "number"]
    run_together = [*filter(CALENDAR.fullmatch, cells)]
    if table.is_named(j, DATE_NAME) or (len(cells) > 2 and len(run_together) > MOST * len(cells)):
        return True
    if not table.is_named(j, _TIME_WORD) or not unix_unit(values := table.sample_numbers(j)):
        return False
    return table.is_named(j, _UNIX_NAME) or bool(trend(values, ties=True))


def unix_unit(values: Array) -> float | None:
    """Return how many make a second, if values may count from 1970 in s, ms, µs or ns."""
    units, latest = (1, 1e3, 1e6, 1e9), np.nanmax(values)
    return next((unit for unit in units if _UNIX_TIMES[0] < latest / unit < _UNIX_TIMES[1]), None)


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
    if YEARS[0] <= values.min() <= values.max() < YEARS[1]:
        steps = abs(np.diff(values[:FIRST_ROWS]))
        even = np.mean(abs(steps - np.median(steps)) < np.median(steps) / 2) > _EVEN_STEPS
        decimal_years = even and len(values) > _LONG_RUN and np.median(steps) < 1
        return bool((steps == 1).all() or decimal_years)
    # A population may be as large and as steady, but is neither so round nor so nearly constant.
    span = values.max() * (_BRIEF_IF_NAMED if any(table.headings[j]) else _BRIEF)
    brief = values.min() > values.max() - span and len(set(values)) >= _MANY
    return bool(unix_unit(values) and (brief or (values % 60 == 0).all()))


def named_parts(table: Table, numeric: list[int], with_year: bool) -> Roles:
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
    return {found[part]: part for part in _PARTS if part in found}


def _unnamed_parts(table: Table, j: int) -> Roles:
    """Return column j, if it is a year, with the neighbours that make the rows run like a clock."""
    years = _whole(table.sample[j], YEARS[1])
    if years is None or len(years) < _SHORTEST_CALENDAR:
        return {}
    short = years.max() < 100 and j == 0 and not any(table.headings[j])
    if years.min() < YEARS[0] and not short:
        return {}
    # Each part, with what it reaches at least before it starts again, and at most.
    month, day, day_of_year = ("month", 12, 12), ("day", 26, 31), ("day", 300, 366)
    clock = [("hour", 12, 2400), ("minute", 30, 59), ("second", 30, 60)]
    after = range(j + 1, len(table.names))
    for places, parts in (
        (after, [month, day, *clock]),
        (after, [day_of_year, *clock]),
        ([j - 2, j - 1, *after], [month, day, *clock]),
        ([j - 1, j - 2, *after], [month, day, *clock]),
    ):
        found, keys = {j: "year"}, [unwrap_years(years)]
        for k, (part, least, most) in zip(places, parts, strict=False):
            key = _whole(table.sample[k], most) if k >= 0 and not trend(*keys) else None
            if key is None or (key.max() < least and not direction(key, ties=True)):
                break
            found[k], keys = part, [*keys, key]
        spare = any(name == "number" and k not in found for k, name in enumerate(table.kinds))
        if len(found) > (2 if short else 1) and spare and trend(*keys):
            return found
    return {}


def _whole(cells: list[str], most: int) -> Array | None:
    """Return cells as numbers if all are names of months, or whole numbers up to `most`."""
    if not 0 <= (month_number(cells[0]) or number(cells[0])) <= most:
        return None
    values = np.array([month_number(cell) or number(cell) for cell in cells], float)
    return values if np.array_equal(values, values.round().clip(0, most)) else None


def _are_hhmmss(cells: list[str]) -> bool:
    return len(set(cells)) > 5 and all(re.fullmatch(r"[0-2]\d([0-5]\d){2}", c) for c in cells)
