"""Compute the tests' p-values for a span of one cell's replications."""

from pathlib import Path

from stablequant.runs.job import ROOT, Job, run
from stablequant.study.batch import Batch
from stablequant.study.rejection import p_values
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
    job.store(shard, p_values(batch, span, fits), batch.header(span, fits))


run(main)
