"""Read a CSV file into a frame, with every number exactly as it was written."""

from typing import Any

import pandas as pd

# Before 3.1, the default converter of pandas can be wrong in the last bit. From 3.1 on it is
# exact, and the option is deprecated.
IS_EXACT = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)


def read_frame(source: Any, **options: Any) -> pd.DataFrame:
    """As `pandas.read_csv`, with the same numbers in every version of pandas."""
    if not IS_EXACT:
        options["float_precision"] = "round_trip"
    return pd.read_csv(source, **options)
