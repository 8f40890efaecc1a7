"""The bytes of estimates.csv.gz. Its columns are checked with those of the other files."""

import numpy as np

from stablequant.study import estimates
from study.csv_files import read_rows
from study.series_by_hand import NAMES
from study.tiny_study import COMMON, run_study


def test_every_bit_of_a_long_shard_is_written_and_the_file_has_no_date(tmp_path, monkeypatch):
    monkeypatch.setattr(estimates, "CHUNK", 4)
    run_study(COMMON | {"shard_size": 9, "sample_sizes": [2000]}, tmp_path)
    (shard,), path = tmp_path.glob("shards/*/0-9.npz"), tmp_path / "estimates.csv.gz"
    written = [
        (int(row["replication"]), [float(row[f"{name}_hat"]) for name in NAMES])
        for row in read_rows(path)
    ]
    with np.load(shard) as arrays:
        assert written == list(enumerate(arrays["values"].tolist()))
    assert path.read_bytes()[3:8] == bytes(5)  # gzip's flags, which would announce a name, and time
