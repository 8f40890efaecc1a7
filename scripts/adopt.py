"""Say how many shards were adopted."""

import json
from pathlib import Path

from stablequant.runs.job import run


def main(tallies: list[Path]) -> None:
    counts = [json.loads(path.read_bytes()) for path in tallies]
    adopted, refused = (sum(count[key] for count in counts) for key in ("adopted", "refused"))
    if counts:
        print(f"Adopted {adopted} shards, and left {refused} that came out otherwise to be redone.")
    else:
        print("Nothing to adopt: other code has made none of the shards that this study lacks.")


run(main)
