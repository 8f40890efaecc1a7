"""Runs on a real, throw-away Slurm."""

import os
import shutil
import sys

import pytest

from project import LIBRARY, ROOT, call, finish, need, products, wait_for

pytestmark = pytest.mark.full
SLURM = ("--profile", "profiles/slurm", "--slurm-init-seconds-before-status-checks", "2")
SUBMITTED = "has been submitted with SLURM jobid"


@pytest.fixture
def cluster(project, tmp_path, monkeypatch):
    tools = ("sbatch", "slurmctld", "slurmd", "munged", "ip", "unshare")
    need(all(map(shutil.which, tools)) and os.geteuid() == 0, "Slurm, munge, iproute2 and root")
    project.__init__(project.folder.rename(project.folder.with_name("on a cluster")))
    (tmp_path / "env").symlink_to(sys.prefix)  # the executor cannot take a space in Python's path
    monkeypatch.setattr(sys, "executable", str(tmp_path / "env/bin/python"))
    return project


def test_edits_while_jobs_are_queued_change_nothing(cluster, finished):
    shutil.rmtree(cluster.results)
    with cluster.running(*SLURM, prefix=[ROOT / ".ci/with-slurm.sh"]) as run:
        wait_for(lambda: SUBMITTED in run.log.read_text(), run)
        assert not cluster.shards()
        for name in (f"{LIBRARY}/distribution/sampler.py", "scripts/simulate_shard.py"):
            (cluster.folder / name).write_text("half (typed")
        cluster.configure(study="next", seed=2)
        assert finish(run).count(SUBMITTED) == 6
    assert products(cluster.results) == products(finished.folder / "results/small")


def test_an_array_that_would_hang_is_refused_and_the_remedy_works(cluster, finished):
    shutil.rmtree(cluster.results / "shards")
    (cluster.results / "summary.csv").unlink()
    array = [*SLURM, "--slurm-array-jobs", "simulate_shard"]

    def run(jobs, check):
        command = cluster.command(*array, "--jobs", jobs, "--", "results/small/summary.csv")
        return call([ROOT / ".ci/with-slurm.sh", *command], cluster.folder, check)

    assert "add --jobs 5" in run("3", check=False)
    run("5", check=True)
    assert cluster.summary().equals(finished.summary())
