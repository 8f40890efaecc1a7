"""Whole runs of the workflow on 2 cores: from cold beside release 1.3.0, larger, and as a dry run.

Run it on a quiet machine. With --cold it stops after the first of these.
"""

import argparse
import io
import os
import resource
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from measure import PEAK_MB, ROOT, scipy_seconds_per_series  # isort: split

import pandas as pd

RELEASE = "275e293"
# Every Python process of a run writes down its own cost as it ends.
PROBE = f"""
import atexit, os, sys, time

def report():
    with open("costs.csv", "a") as file:
        print(os.path.basename(sys.argv[0]), time.process_time(), {PEAK_MB}, sep=",", file=file)

atexit.register(report)
"""


def run(root: Path, folder: Path, *arguments: str) -> tuple[float, float, pd.DataFrame]:
    """The wall time, the CPU time, and each script's total CPU time and peak memory."""
    folder.mkdir(exist_ok=True)
    (folder / "sitecustomize.py").write_text(PROBE)
    (folder / "costs.csv").write_text("script,seconds,megabytes\n")
    command = [sys.executable, "-m", "snakemake", "-s", str(root / "Snakefile"), "--cores", "2"]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    start, used = time.perf_counter(), cpu_of_children()
    subprocess.run(
        [*command, *arguments], cwd=folder, env=environment, check=True, capture_output=True
    )
    wall, cpu = time.perf_counter() - start, cpu_of_children() - used
    costs = pd.read_csv(folder / "costs.csv").replace({"__main__.py": "snakemake"})
    return wall, cpu, costs.groupby("script").agg({"seconds": "sum", "megabytes": "max"})


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cold(scratch: Path, pairs: int) -> None:
    """The paper from an empty folder, with the release and this code taking turns to go first."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(scratch / "release", filter="data")
    roots, ratios = {"1.3.0": scratch / "release", "now": ROOT}, []
    for k in range(pairs):
        order = list(roots)[:: -1 if k % 2 else 1]
        runs = {name: run(roots[name], scratch / f"{name}-{k}") for name in order}
        (old_wall, old_cpu, _), (wall, cpu, _) = runs["1.3.0"], runs["now"]
        ratios.append(wall / old_wall)
        print(
            f"the paper, from cold: {wall:.1f} s beside {old_wall:.1f} s for 1.3.0; "
            f"CPU {cpu:.1f} s beside {old_cpu:.1f} s"
        )
    print(f"median ratio of wall times: {statistics.median(ratios):.2f} (target 1)")
    print(pd.concat({name: runs[name][2] for name in roots}, axis=1).round(1).to_string())
    scipy = 54_000 * scipy_seconds_per_series()
    print(f"the last run took {wall / scipy:.2f} of SciPy's loop over the series ({scipy:.0f} s)")


def larger(folder: Path) -> None:
    for label, replications, n in [
        ("the paper's size", 2000, 720),
        ("10 times the replications", 20_000, 720),
        ("100 times the replications", 200_000, 720),
        ("10 times n", 2000, 7200),
    ]:  # one shard a cell, so that a shard's memory is put to the test
        sizes = [f"replications={replications}", f"shard_size={replications}", f"sample_sizes={n}"]
        settings = ["--config", f"study=r{replications}n{n}", *sizes]
        wall, _, costs = run(ROOT, folder, *settings, "--", "all", "estimates")
        shards, megabytes = costs.loc["simulate_shard.py"], costs["megabytes"]
        print(
            f"{label}: {wall:.0f} s; shards {shards.seconds:.1f} s of CPU and "
            f"{shards.megabytes:.0f} MB each; summary {megabytes['summarise_study.py']:.0f} MB; "
            f"estimates {megabytes['gather_estimates.py']:.0f} MB"
        )
    wall, _, _ = run(ROOT, folder, "--dry-run", "--config", "study=dry", "replications=742000")
    print(f"a dry run of 10,017 shards: {wall:.0f} s (target 60)")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--cold", action="store_true", help="only the comparison with the release")
parser.add_argument("--pairs", type=int, default=3, help="of cold runs (default: 3)")
options = parser.parse_args()
with tempfile.TemporaryDirectory() as name:
    cold(Path(name), options.pairs)
    if not options.cold:
        larger(Path(name) / "larger")
