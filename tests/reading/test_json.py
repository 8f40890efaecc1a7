"""JSON is named as such, and the command that the message gives converts it."""

import gzip
import json
import shlex

import numpy as np
import pandas as pd
import pytest

from stablequant.reading import read_series

X = np.random.default_rng(0).standard_cauchy(40).tolist()
DAYS = pd.date_range("2021-01-04", periods=40)
FRAME = pd.DataFrame({"date": DAYS.astype(str), "close": X})[::-1]
RECORDS = FRAME.to_dict("records")
PAIRS = [[day.value // 10**6, x] for day, x in zip(DAYS, X, strict=True)][::-1]
SHAPES = {
    "list": json.dumps(X),
    "with gaps": json.dumps([None, *X, float("nan")], separators=(",", ":")),
    "whole lines": json.dumps(X).replace(", ", ",\n"),
    "strings": json.dumps([*map(str, X)]),
    "list in a list": json.dumps([X]),
    "pairs": json.dumps(PAIRS),
    "pretty pairs": json.dumps(PAIRS, indent=2),
    "two lists": json.dumps([[*FRAME.date], [*FRAME.close]]),
    "wide records": json.dumps(
        [row | dict.fromkeys(map("k{}".format, range(50)), "u") for row in RECORDS]
    ),
    "records": json.dumps(RECORDS, indent=1),
    "lines": "\n".join(map(json.dumps, RECORDS)) + "\n\n",
    "lines of pairs": "\n".join(map(json.dumps, PAIRS)),
    "columns": json.dumps(FRAME.to_dict("list")),
    "by date": json.dumps(dict(zip(FRAME.date, FRAME.close, strict=True))),
    "by column and date": json.dumps(FRAME.set_index("date").to_dict()),
    "by date and column": json.dumps(
        {"Time Series (Daily)": FRAME.set_index("date").to_dict("index")}
    ),
    "wrapped": json.dumps([{"page": 1}, {"unit": "m", "data": RECORDS}]),
}
WHOLE, PRICES = [7 * k % 11 for k in range(40)], [100.25 + k % 7 for k in range(40)]
LOOK_ALIKES = {  # After a counter and a comma, these would look like the decimals of one number.
    "whole numbers": (json.dumps(WHOLE), WHOLE),
    "hundreds": (json.dumps({"unit": "m", "values": PRICES}), PRICES),
    "by year": (json.dumps(dict(zip(range(1960, 2000), WHOLE, strict=True))), WHOLE),
    "whole pairs": (json.dumps([*zip(range(1960, 2000), WHOLE, strict=True)]), WHOLE),
}


@pytest.mark.parametrize("shape", [*SHAPES, *LOOK_ALIKES])
@pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)
def test_the_command_converts_it(refusal, tmp_path, monkeypatch, shape):
    text, expected = LOOK_ALIKES.get(shape) or (SHAPES[shape], X)
    message = refusal(text)
    assert message.startswith("the input is JSON")
    monkeypatch.chdir(tmp_path)
    python, flag, program = shlex.split(message.splitlines()[-1].replace("FILE", "input"))
    assert (python, flag) == ("python", "-c")
    exec(program, {})
    assert read_series("series.csv").values.tolist() == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("shape", ["list", "records"])
def test_whatever_the_encoding_packing_and_options(refusal, shape, encoding):
    content = gzip.compress(SHAPES[shape].encode(encoding))
    assert "is JSON" in refusal(content, missing=[f"{X[-1]}]"], rows="oldest-first")


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"prices": PAIRS, "volumes": PAIRS}),
        json.dumps({"$(x) 'a'": RECORDS, "page": 1}),
        SHAPES["records"][:500],
        SHAPES["list"][:500],
        str([*X, None]),
        str(np.array(X)),
        "[" * 10**5,
        "{}",
    ],
    ids=range(8),
)
def test_no_command_is_given_where_it_might_not_work(refusal, text):
    message = refusal(text)
    assert "JSON" in message
    assert "python" not in message
    assert "--" not in message


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(X, indent=2),
        "[ " + " ".join(map(str, X)) + " ]",
        "[2021]\n" + "\n".join(map(str, X)),
        "\n".join(f"[{k}, {k + 1});{x}" for k, x in enumerate(X)),
        "[Data]\n" + FRAME.to_csv(index=False),
    ],
    ids=range(5),
)
def test_a_table_with_brackets_is_read(read, text):
    assert read(text).values.tolist() == X


@pytest.mark.parametrize("values", [WHOLE, PRICES])
def test_what_pandas_saves_of_a_list_by_default(read, values):
    assert read(pd.Series(values).to_csv()).values.tolist() == values
