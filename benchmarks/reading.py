"""Reading a clean dated CSV file: the time beside pandas.read_csv, and the memory."""

from measure import alone, cpu  # isort: split

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from stablequant.reading import read_series


def write(
    path: Path, rows: int, form: str, columns: int, decimals: int, newline: str = "\n"
) -> None:
    """Write a row a minute, with prices of so many decimals."""
    rng = np.random.default_rng(0)
    with path.open("w", newline=newline) as file:
        print("date", *(f"x{k}" for k in range(columns)), sep=",", file=file)
        for minutes in np.arange(rows).reshape(-1, 10_000):
            times = pd.to_datetime(10**9 + 60 * minutes, unit="s").strftime(form).tolist()
            prices = (100 + rng.standard_t(2, (columns, len(times)))).round(decimals).tolist()
            cells = zip(times, *(map(repr, column) for column in prices), strict=True)
            print(*map(",".join, cells), sep="\n", file=file)


ISO, US = "%Y-%m-%d %H:%M:%S", "%m/%d/%Y %H:%M"
FILES = {
    "ISO times, a price": (ISO, 1, 2),
    "ISO times, a price, CR LF": (ISO, 1, 2, "\r\n"),
    "ISO times, 17 digits": (ISO, 1, 14),
    "ISO times, five prices": (ISO, 5, 2),
    "US times, a price": (US, 1, 2),
}
with TemporaryDirectory() as folder:
    path = Path(folder, "series.csv")
    for name, layout in FILES.items():
        write(path, 10**6, *layout)
        calls = partial(read_series, path, "x0"), partial(pd.read_csv, path, parse_dates=["date"])
        ours, theirs = np.median([[cpu(call) for call in calls] for _ in range(5)], axis=0)
        print(f"1 million rows, {name}: {ours:.2f} s, {ours / theirs:.1f} times pandas (target 3)")
    if "--quick" not in sys.argv:
        write(path, 10**7, ISO, 1, 14)
        cost = alone("from stablequant.reading import read_series", f"read_series({str(path)!r})")
        print(f"10 million rows, {path.stat().st_size / 1e6:.0f} MB: {cost} (target 2000 MB)")
