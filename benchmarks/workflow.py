"""Whole runs of the workflow on 2 cores: from cold, at larger sizes, and as a dry run."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import PEAK_MB, ROOT, scipy_seconds_per_series  # isort: split

import pandas as pd

# Every Python process of a run writes down its own cost as it ends.
PROBE = f"""
import atexit, os, sys, time

@atexit.register
def report():
    with open("costs.csv", "a") as file:
        print(os.path.basename(sys.argv[0]), time.process_time(), {PEAK_MB}, sep=",", file=file)
"""


def run(folder: Path, *arguments: str) -> tuple[float, pd.DataFrame]:
    """The wall time, and the total CPU time and peak memory of each script."""
    (folder / "sitecustomize.py").write_text(PROBE)
    (folder / "costs.csv").write_text("script,seconds,megabytes\n")
    command = [sys.executable, "-m", "snakemake", "-s", str(ROOT / "Snakefile"), "--cores", "2"]
    environment, start = os.environ | {"PYTHONPATH": str(folder)}, time.perf_counter()
    subprocess.run(
        [*command, *arguments], cwd=folder, env=environment, check=True, capture_output=True
    )
    wall = time.perf_counter() - start
    costs = pd.read_csv(folder / "costs.csv").replace({"__main__.py": "snakemake"})
    return wall, costs.groupby("script").agg({"seconds": "sum", "megabytes": "max"})


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    wall, costs = run(folder)
    scipy = 54_000 * scipy_seconds_per_series()
    print(f"the paper, from cold: {wall:.0f} s, {wall / scipy:.2f} of SciPy's loop ({scipy:.0f} s)")
    print(costs.round(1).to_string())

    for label, replications, n in [
        ("the paper's size", 2000, 720),
        ("10 times the replications", 20_000, 720),
        ("100 times the replications", 200_000, 720),
        ("10 times n", 2000, 7200),
    ]:  # one shard a cell, so that a shard's memory is put to the test
        sizes = [f"replications={replications}", f"shard_size={replications}", f"sample_sizes={n}"]
        wall, costs = run(folder, "--config", f"study=r{replications}n{n}", *sizes)
        shards, summary = costs.loc["simulate_shard.py"], costs.loc["summarise_study.py"]
        print(
            f"{label}: {wall:.0f} s; shards {shards.seconds:.1f} s of CPU and "
            f"{shards.megabytes:.0f} MB each; aggregation {summary.megabytes:.0f} MB"
        )

    wall, _ = run(folder, "--dry-run", "--config", "study=dry", "replications=742000")
    print(f"a dry run of 10,017 shards: {wall:.0f} s (target 60)")
