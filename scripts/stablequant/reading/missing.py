"""Drop missing values, and notice numbers such as -99.99 that stand for them.

Distance alone is no evidence in a heavy-tailed series. A code gives itself away by being repeated
in a place where honest values are too sparse to coincide.
"""

import math
from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import Array
from .cells import listing
from .grid import Lines
from .numbers import number

_NINES = [round(10**whole - 10.0**-places, places) for whole in range(1, 10) for places in range(7)]
_OTHERS = [666, 777, 888, 998, 6666, 7777, 8888, 9998, 77777, 88888, 999.25, 32767, 32768, 65535]
_LIMITS = [2**31 - 1, 2**31, 1e20, 1e30, 1e35, 1e36, 9.96921e36]
_USUAL = [sign * code for code in _NINES + _OTHERS + _LIMITS for sign in (-1, 1)]

# tests/reading/test_missing.py holds these to few false alarms on nine kinds of honest series.
_LONG_CODE = 90  # A code smaller than this, such as -9, could well be a value.
_FAR, _REMOTE = 3, 100  # In interquartile ranges: beyond the quartiles, and from the median.
_SURPRISE_STOP, _SURPRISE_NOTE_FAR, _SURPRISE_NOTE_NEAR = 5, 3, 6  # See `_surprise`.
_FEW_LEVELS = 5  # With no more different values than this, an extreme is bound to repeat.
_PRICE_LIMITS = range(-5000, 10**6 + 1, 100)  # Markets cap prices at such round numbers.


def present(
    values: Array, lines: Lines, codes: Collection[str], notes: list[str]
) -> NDArray[np.bool_]:
    """Return which values are not missing. Unless `codes` has "none", look for further codes."""
    declared = _in_either_precision([*map(number, codes)])
    with np.errstate(over="ignore"):  # A file in single precision has rounded every code.
        if codes and np.array_equal(values, values.astype(np.float32), equal_nan=True):
            declared = np.union1d(declared, declared.astype(np.float32))
    absent = np.isnan(values) | np.isin(values, declared)
    if count := int(absent.sum()):
        where = (np.unique(lines[absent]) + 1).tolist()
        what = f"{count:,} missing value{'s' * (count > 1)}"
        notes.append(f"Dropped {what} (line{'s' * (len(where) > 1)} {listing(where)}).")
    if "none" not in codes and count < len(values):
        suspects = dict(_suspects(values[~absent]))
        if certain := [value for value in suspects if suspects[value]]:
            doubtful = [value for value in suspects if not suspects[value]]
            raise ValueError(_describe(certain, "looks like", values, lines, doubtful))
        notes += [
            f"Kept all rows, but {_describe([v], 'may be', values, lines)}." for v in suspects
        ]
    return ~absent


def _in_either_precision(codes: list[float]) -> Array:
    """Add the float32 of each code that it keeps. It keeps -99.99, but turns 999.99999 to 1000."""
    with np.errstate(over="ignore"):
        singles = [np.float32(code) for code in codes if float(str(np.float32(code))) == code]
    return np.union1d(codes, singles)


def _describe(
    codes: list[float], verb: str, values: Array, lines: Lines, doubtful: Collection[float] = ()
) -> str:
    """Name every suspect, since --missing none ends the search for all of them."""

    def found(code: float) -> str:
        places = lines[values == code] + 1
        return f"{_written(code)} ({len(places):,} of the values, first on line {places[0]})"

    options = " ".join(f"--missing{'=' if 'e' in t else ' '}{t}" for t in map(_written, codes))
    others = " and ".join(map(found, [*codes[1:], *doubtful]))
    return (
        f"{found(codes[0])} {verb} a code for a missing value"
        + f", and {others} may be too" * bool(others)
        + f"; give {options} to drop {'them' if codes[1:] else 'it'}, or --missing none "
        + ("only if all these are true values" if others else "to keep it")
    )


def _written(code: float) -> str:
    return f"{code:g}" if code in _in_either_precision([float(f"{code:g}")]) else repr(code)


def _suspects(values: Array) -> Iterator[tuple[float, bool]]:
    """Yield the usual codes and the extremes that are suspect, each with whether it is certain."""
    levels, counts = np.unique(values.clip(-1e300, 1e300), return_counts=True)
    codes = _in_either_precision([*_USUAL, -1] if levels[0] == -1 else _USUAL)
    places = np.searchsorted(levels, codes).clip(max=len(levels) - 1)
    usual = places[levels[places] == codes].tolist()
    rest, ties = np.delete(levels, usual), np.delete(counts, usual)
    if not rest.size:
        yield from ((value, True) for value in levels[counts > 1].tolist() if value < -_LONG_CODE)
        return
    low, middle, high = (float(rest[round(p * (len(rest) - 1))]) for p in (0.25, 0.5, 0.75))
    for k in sorted({*usual, 0, len(levels) - 1}):
        value, count, spread = float(levels[k]), int(counts[k]), high - low
        if k not in usual and (count == 1 or len(levels) <= _FEW_LEVELS):
            continue
        margin = max(_FAR * spread, abs(value) / 4)
        far = not low - margin <= value <= high + margin
        reach = max(abs(value - middle) / 2, spread)
        expected, neighbours = _expected_ties(value, reach, rest, ties)
        surprise = _surprise(count, expected) if k in usual and (spread or far) else 0
        # It has no neighbours, or it is a code and no honest value is negative.
        alone = (far and not neighbours) or (k in usual and value < 0 <= rest[0] < rest[-1])
        if k in usual and abs(value) > _LONG_CODE:
            certain = alone or (surprise > _SURPRISE_STOP and (far or value < 0))
        else:  # A short code such as -9, or an unusual one, needs more evidence.
            remote = abs(value - middle) > _REMOTE * spread
            certain = alone and (remote or (far and surprise > _SURPRISE_STOP))
        innocent = value == -1 or (value.is_integer() and int(value) in _PRICE_LIMITS)
        surprising = surprise > (_SURPRISE_NOTE_FAR if far else _SURPRISE_NOTE_NEAR)
        if certain and count > 1 and not innocent:
            yield value, True
        elif surprising or (alone and (count > 1 or not -1 < value < _LONG_CODE)):
            yield value, False


def _expected_ties(value: float, reach: float, levels: Array, counts: Lines) -> tuple[float, int]:
    """Return how often rounding would give this value, and how many others are within reach."""
    start, place, stop = np.searchsorted(levels, [value - reach, value, value + reach])
    others = levels[start:stop] != value
    neighbours = counts[start:stop][others]
    middle_half = levels[len(levels) // 4 :][: len(levels) // 2 + 1]
    gaps = np.diff(middle_half[:1000])  # A thousand are enough to show the step of rounding.
    spacing = float(np.median(gaps)) if gaps.size else 1
    density = (int(neighbours.sum()) + 1) / max(2 * reach, spacing)
    nearest = neighbours[max(place - start - 3, 0) : place - start + 3]  # Values may be heaped.
    return max(density * spacing, nearest.mean() - 1 if nearest.size else 0), len(neighbours)


def _surprise(count: int, expected: float) -> float:
    """Return minus the decimal logarithm of the Poisson chance of so many repeats."""
    if count < 2 or count <= expected:
        return 0
    chance = count * math.log(max(expected, 1e-300)) - expected - math.lgamma(count + 1)
    return -chance / math.log(10)
