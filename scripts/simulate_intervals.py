"""Compute standard errors and intervals for a span of one cell's replications."""

from pathlib import Path

from stablequant.runs.job import ROOT, Job, run
from stablequant.study.batch import Batch
from stablequant.study.coverage import intervals
from stablequant.study.spec import Spec


def main(
    spec: Spec,
    on_error: str,
    lookup: Path | None,
    estimates: Path,
    span: range,
    shard: Path,
    job: Job,
) -> None:
    batch = Batch(spec, ROOT, lookup, on_error)
    fits = batch.read(estimates)
    job.store(shard, intervals(batch, span, fits), batch.header(span, fits))


run(main)
