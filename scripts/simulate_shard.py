"""Simulate and estimate a span of one cell's replications."""

from pathlib import Path

from stablequant.runs.job import ROOT, Job, run
from stablequant.study.batch import Batch
from stablequant.study.spec import Spec


def main(
    spec: Spec, on_error: str, lookup: Path | None, span: range, shard: Path, job: Job
) -> None:
    batch = Batch(spec, ROOT, lookup, on_error)
    job.store(shard, batch.estimates(span), batch.header(span))


run(main)
