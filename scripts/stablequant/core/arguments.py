"""Checks of users' arguments. Each raises a ValueError that names the argument."""

from collections.abc import Collection
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def checked_count(name: str, value: object, least: int = 1) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, at least {least}, not {value!r}")
    return int(value)


def chosen(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def real_array(name: str, values: object) -> Array:
    """`values` as floats. Dates, complex numbers and masked values are refused, not converted."""
    try:
        if np.ma.is_masked(values):
            raise TypeError("some are masked")
        array = np.asarray(values)
        if array.dtype.kind in "cmMSUV":
            raise TypeError(f"their type is {array.dtype}")
        return array.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be real numbers ({error})") from None
