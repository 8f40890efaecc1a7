"""What cells hold, and how names are compared and listed."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike

from .dates import SHAPE, count_dates, has_date_shape
from .numbers import is_missing, marks


def kind(cell: str) -> str:
    """Return "missing", "number", "date" or "text". The values of the digits do not matter."""
    return _kind(cell.encode().translate(SHAPE)) if len(cell) < 250 else "text"


@lru_cache(maxsize=4096)
def _kind(shape: bytes) -> str:
    if is_missing(cell := shape.decode()):
        return "missing"
    return "number" if marks(cell) else "date" if has_date_shape(cell) else "text"


def column_kind(cells: Sequence[str], codes: Collection[str]) -> str:
    """Return "date", "number" or "text". A quarter is enough, so strays cannot hide a column."""
    found = [(kind(cell), cell) for cell in cells if cell.casefold() not in codes]
    dates = count_dates([cell for name, cell in found if name == "date"])
    numbers = sum(name == "number" for name, _ in found)
    if not 4 * max(dates, numbers) >= sum(name != "missing" for name, _ in found) > 0:
        return "text"
    return "date" if dates >= numbers else "number"


def trend(*keys: ArrayLike, ties: bool = False) -> int:
    """Return 1 if nine rows in ten rise above the last, -1 if they fall, and otherwise 0.

    Each key decides where those before it are tied. With `ties`, tied rows are left out.
    """
    steps = np.sign(np.diff(np.clip(np.array(keys, float), -1e300, 1e300)))
    steps = steps[(steps != 0).argmax(axis=0), np.arange(steps.shape[1])]
    steps = steps[steps != 0] if ties else steps
    share = {sign: np.count_nonzero(steps == sign) / max(len(steps), 1) for sign in (1, -1)}
    return next((sign for sign in share if share[sign] > 0.9), 0)


def is_comment(cell: str) -> bool:
    return cell.startswith(("#", "//")) and not is_missing(cell)


def fold(name: str) -> str:
    """Return a name as it is compared: without letter case or surplus spaces."""
    return " ".join(normalize("NFKC", name).casefold().split())


def listing(items: Sequence[object], most: int = 5) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
