"""Turn an analyst's file into a series of floats, oldest first, or say why that is unsafe."""

from .series import Series, read_series

__all__ = ["Series", "read_series"]
