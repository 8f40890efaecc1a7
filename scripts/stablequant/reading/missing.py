"""Drop missing values, and notice numbers such as -99.99 that stand for them.

Distance alone is no evidence in a heavy-tailed series. A code gives itself away by being repeated
in a place where honest values are too sparse to coincide.
"""

import math
from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import NDArray

from .cells import listing
from .grid import Lines
from .numbers import number

_Floats = NDArray[np.float64]
_NINES = [round(10**whole - 10.0**-places, places) for whole in range(1, 10) for places in range(7)]
_OTHERS = [666, 777, 888, 998, 6666, 7777, 8888, 9998, 77777, 88888, 999.25, 32767, 32768, 65535]
_LIMITS = [2**31 - 1, 2**31, 1e20, 1e30, 1e35, 1e36, 9.96921e36]
_USUAL = [sign * code for code in _NINES + _OTHERS + _LIMITS for sign in (-1, 1)]


def present(
    values: _Floats, lines: Lines, codes: Collection[str], notes: list[str]
) -> NDArray[np.bool_]:
    """Return which values are not missing. Unless `codes` has "none", look for further codes."""
    absent = np.isnan(values) | np.isin(values, _in_either_precision([*map(number, codes)]))
    if count := int(absent.sum()):
        s, where = "s" * (count > 1), listing((lines[absent] + 1).tolist())
        notes.append(f"Dropped {count:,} missing value{s} (line{s} {where}).")
    if "none" not in codes and count < len(values):
        suspects = dict(_suspects(values[~absent]))
        if certain := [value for value in suspects if suspects[value]]:
            raise ValueError(_describe(certain, "looks like", values, lines))
        notes += [
            f"Kept all rows, but {_describe([v], 'may be', values, lines)}." for v in suspects
        ]
    return ~absent


def _in_either_precision(codes: list[float]) -> _Floats:
    with np.errstate(over="ignore"):
        return np.union1d(codes, np.array(codes, np.float32))


def _describe(codes: list[float], verb: str, values: _Floats, lines: Lines) -> str:
    texts = [f"{c:g}" if c in _in_either_precision([float(f"{c:g}")]) else repr(c) for c in codes]
    options = " ".join(f"--missing{'=' if 'e' in text else ' '}{text}" for text in texts)
    places = lines[values == codes[0]] + 1
    return (
        f"{texts[0]} ({len(places):,} of the values, first on line {places[0]}) {verb} a code for "
        f"a missing value; give {options} to drop it, or --missing none to keep it"
    )


def _suspects(values: _Floats) -> Iterator[tuple[float, bool]]:
    """Yield the usual codes and the extremes that are suspect, each with whether it is certain."""
    levels, counts = np.unique(values.clip(-1e300, 1e300), return_counts=True)
    codes = _in_either_precision([*_USUAL, -1] if levels[0] == -1 else _USUAL)
    places = np.searchsorted(levels, codes).clip(max=len(levels) - 1)
    usual = places[levels[places] == codes].tolist()
    rest, ties = np.delete(levels, usual), np.delete(counts, usual)
    if not rest.size:
        yield from ((value, True) for value in levels[counts > 1].tolist() if value < -90)
        return
    low, middle, high = (float(rest[round(p * (len(rest) - 1))]) for p in (0.25, 0.5, 0.75))
    for k in sorted({*usual, 0, len(levels) - 1}):
        value, count, spread = float(levels[k]), int(counts[k]), high - low
        if k not in usual and (count == 1 or len(levels) <= 5):
            continue
        reach = max(abs(value - middle) / 2, spread)
        expected, neighbours = _expected_ties(value, reach, rest, ties)
        surprise = _surprise(count, expected) if k in usual else 0
        margin = max(3 * spread, abs(value) / 4)
        far = not low - margin <= value <= high + margin
        # It has no neighbours, or it is a code and no honest value is negative.
        alone = (far and not neighbours) or (k in usual and value < 0 <= rest[0] < rest[-1])
        if k in usual and abs(value) > 90:
            certain = alone or (surprise > 5 and (far or value < 0))
        else:  # A short code such as -9, or an unusual one, needs more evidence.
            certain = alone and (abs(value - middle) > 100 * spread or (far and surprise > 5))
        if certain and count > 1 and value not in (-1, 0):
            yield value, True
        elif surprise > (3 if far else 6) or (alone and (count > 1 or not -1 < value < 90)):
            yield value, False


def _expected_ties(value: float, reach: float, levels: _Floats, counts: Lines) -> tuple[float, int]:
    """Return how often rounding would give this value, and how many others are within reach."""
    start, place, stop = np.searchsorted(levels, [value - reach, value, value + reach])
    others = levels[start:stop] != value
    neighbours = counts[start:stop][others]
    gaps = np.diff(levels[len(levels) // 4 :][: min(len(levels) // 2 + 1, 1000)])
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
