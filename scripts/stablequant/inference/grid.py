"""Find the grid to which a series was rounded, from its values alone.

The grid may have any step and any offset. Its values may be a little off it, as after subtraction,
in single precision, or where whole degrees Fahrenheit were converted to tenths of a degree Celsius.
"""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Array
from ..estimation.interface import Mask

# Each of these is a judgement. Together they keep values that were never rounded off any grid.
SAME = 1e-9  # in steps: the gap within which two values count as tied
LEAST_TIED = 1 / 3  # the share of the middle half of the values that must repeat another
RARE = 0.15  # times the usual count: a rarer value, such as one that was filled in, is passed over
SLACK = 0.2  # in steps: how far from a point of the grid a value may lie
LEAST_ON_GRID = 0.9  # the share of the values near the centre that must lie on the grid
REACHES = (1, 2, 4)  # interquartile ranges beyond the quartiles, over which the step is refined


class Grid(NamedTuple):
    """The points origin + k · step, for whole numbers k."""

    origin: float
    step: float

    def places(self, x: Array) -> tuple[Array, Mask]:
        """The k of the point nearest to each value, and whether the value lies on that point."""
        steps = (x - self.origin) / self.step
        places = np.round(steps)
        return places, np.abs(steps - places) <= SLACK


@np.errstate(all="ignore")
def find_grid(x: Array) -> Grid | None:
    """The grid of x, or None if there is none, or it is so fine that few values share a point."""
    ordered = np.sort(x)
    middle = ordered[x.size // 4 : x.size - x.size // 4]
    if (grid := first_guess(middle)) is None:
        return None
    for reach in REACHES:
        margin = reach * (middle[-1] - middle[0] + grid.step / 2)
        near = ordered[(ordered >= middle[0] - margin) & (ordered <= middle[-1] + margin)]
        grid = refined(grid, near)
    return with_fewest_digits(grid, near) if holds(grid, near) else None


def first_guess(middle: Array) -> Grid | None:
    """Where sorted values fill a grid, single steps make up most of their range."""
    common = common_values(middle)
    if common.size < 2:
        return None
    gaps = np.diff(common)
    by_size = np.sort(gaps)
    typical = by_size[by_size.cumsum().searchsorted(gaps.sum() / 2)]
    points = common[np.r_[True, gaps > typical / 2]]  # one of each group that differs by noise
    steps = np.round(np.diff(points) / typical).sum()
    return Grid(float(points[points.size // 2]), float(np.ptp(points) / steps))


def common_values(ordered: Array) -> Array:
    """The values that are often repeated. There are none unless many of the values are tied."""
    gaps = np.diff(ordered)
    is_tie = gaps <= SAME * gaps.max()
    if not np.isfinite(gaps.sum()) or is_tie.all() or is_tie.mean() < LEAST_TIED:
        return np.empty(0)
    starts = np.flatnonzero(np.r_[True, ~is_tie])
    counts = np.diff(starts, append=ordered.size)
    usual = np.sort(counts)[-2]  # the commonest may be a heap
    return ordered[starts[counts >= max(RARE * usual, 2)]]


def refined(grid: Grid, values: Array) -> Grid:
    """The least-squares line through the values that lie on the grid, against their places."""
    places, on_grid = grid.places(values)
    if np.unique(places[on_grid]).size < 2:
        return grid
    offsets = (values[on_grid] - grid.origin) / grid.step
    slope, shift = np.polyfit(places[on_grid], offsets, 1)
    return Grid(float(grid.origin + shift * grid.step), float(slope * grid.step))


def holds(grid: Grid, values: Array) -> bool:
    """Whether nearly all values lie on it. Two clusters lie on some grid, so it takes three."""
    places, on_grid = grid.places(values)
    points, counts = np.unique(places[on_grid], return_counts=True)
    shared = points[counts > 1]
    return bool(on_grid.mean() >= LEAST_ON_GRID and (shared[2:] - shared[:-2] == 2).any())


def with_fewest_digits(grid: Grid, values: Array) -> Grid:
    """The grid with a step such as 0.1, where the values cannot tell that from 0.09999998."""
    places, on_grid = grid.places(values)
    noise = np.abs(values - grid.origin - places * grid.step)[on_grid].max()
    doubt = 2 * noise / np.ptp(places[on_grid]) + 1e-12 * grid.step
    steps = (float(f"{grid.step:.{digits}g}") for digits in range(1, 18))
    return grid._replace(step=next(step for step in steps if abs(step - grid.step) <= doubt))
