"""Keep those of a batch's earlier shards that the present code agrees with."""

from pathlib import Path

from stablequant.core.storage import write_json
from stablequant.runs.adopt_batch import adopt_batch
from stablequant.runs.job import ROOT, Job, run
from stablequant.study.batch import Batch
from stablequant.study.spec import Spec


def main(
    spec: Spec, rule: str, spans: list[list[int]], lookup: Path | None, tally: Path, job: Job
) -> None:
    batch = Batch(spec, ROOT, lookup, on_error="count")
    write_json(tally, adopt_batch(batch, rule, spans, job))


run(main)
