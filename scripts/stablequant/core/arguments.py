"""Checks of users' arguments. Each raises a ValueError that names the argument."""

import math
from collections import deque
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def unwrapped(value: object) -> Any:
    """The number in a 0-d array. Anything else is returned as it is."""
    if isinstance(value, np.ndarray) and value.ndim == 0 and value.dtype.kind in "fiuO":
        return value[()]
    return value


def checked_number(name: str, value: object) -> float:
    """`value` as a finite float."""
    value = unwrapped(value)
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def checked_count(name: str, value: object, least: int = 1) -> int:
    """`value` as an integer of at least `least`."""
    value = unwrapped(value)
    if not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, at least {least}, not {value!r}")
    return int(value)


def chosen(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a `value` that is not one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def real_array(name: str, values: object) -> Array:
    """`values` as floats. Dates, complex numbers and masked values are refused, not converted."""
    try:
        if has_masked(values):
            raise TypeError("some are masked")
        array = np.asarray(values)
        if array.dtype.kind in "cmMSUV":
            raise TypeError(f"their type is {array.dtype}")
        return array.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be real numbers ({error})") from None


def has_masked(values: object) -> bool:
    """NumPy drops the masks of arrays that are inside a list, so each is looked at."""
    array = np.asanyarray(values)
    if array.ndim > 1 and isinstance(values, list | tuple | deque):
        return any(map(has_masked, values))
    return hasattr(array, "mask") and np.ma.is_masked(array)  # np.ma is slow to import
