"""What a single cell holds."""

from functools import lru_cache
from unicodedata import normalize

from .dates import is_date
from .numbers import is_missing, marks

Row = tuple[str, ...]


@lru_cache(maxsize=4096)
def kind(cell: str) -> str:
    """Return "missing", "number", "date" or "text"."""
    if is_missing(cell):
        return "missing"
    return "number" if marks(cell) else "date" if is_date(cell) else "text"


def is_comment(cell: str) -> bool:
    return cell.startswith(("#", "//")) and not is_missing(cell)


def fold(name: str) -> str:
    """Return a name as it is compared: without letter case or surplus spaces."""
    return " ".join(normalize("NFKC", name).casefold().split())
