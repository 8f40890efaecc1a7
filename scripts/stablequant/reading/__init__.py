"""Turn an analyst's file into a series of floats, oldest first, or say why that is unsafe.

`read_series` calls the stages in turn, and each is a module: decode (with json_text), split (or
split_binary), find_table (with pattern), type_columns, choose (with missing), order (with times and
ranking) and across. They judge the layout from a sample of rows. The grid then checks every row
against that judgement, and has pandas read the columns that are needed. The modules numbers and
dates convert what pandas cannot read without doubt.

The checks on the order are in undated, stacked, repeats and sorting. An option such as --rows turns
checks off, so a message suggests it only after those checks have been made.

No threshold here comes from theory. Unless its comment gives another source, each was set by
judgement so that the files in tests/reading and tests/data are read rightly.
"""

from .series import Series, read_series

__all__ = ["Series", "read_series"]
Series.__module__ = read_series.__module__ = __name__  # pickles name them by their public path
