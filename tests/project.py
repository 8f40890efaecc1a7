"""Throw-away copies of the project, in which tests run the real Snakemake."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import pytest
import yaml

from stablequant.core.frames import read_frame

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests/data"
IN_CI = os.environ.get("CI", "").lower() == "true"
SOURCE = ("Snakefile", "environment.yml", "config", "profiles", "scripts", "workflow")
RELEASES = {"1.0.0": "8512324", "1.1.0": "570142e", "1.2.0": "28a9025", "1.3.0": "275e293"}
LIBRARY = "scripts/stablequant"
SMALL = {
    "study": "small",
    "replications": 60,
    "shard_size": 30,
    "sample_sizes": [200],
    "innovations": {"alpha": [1.5], "beta": [-0.5]},
    "processes": [{"ma": [0.0]}, {"ma": [-0.4]}],
}


def need(available, what):
    """Skip a test for want of a tool, except in CI, which must have them all."""
    if not available:
        (pytest.fail if IN_CI else pytest.skip)(f"needs {what}")


def environment():
    keep = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    return keep | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{keep['PATH']}"}


def call(command, cwd, check=True, variables=None, **options):
    result = subprocess.run(
        [str(part) for part in command],
        cwd=cwd,
        env=environment() | (variables or {}),
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=800,
        **options,
    )
    assert (result.returncode == 0) == check, result.stdout[-6000:]
    return result.stdout


def jobs_in(output):
    """The number of jobs of each rule, from Snakemake's table of them."""
    rows = dict(re.findall(r"^(\w+) +(\d+)$", output, re.MULTILINE))
    return Counter({rule: int(count) for rule, count in rows.items() if rule != "total"})


def wait_for(condition, run):
    while not condition():
        assert run.poll() is None, run.log.read_text()
        time.sleep(0.01)


def finish(run):
    assert run.wait(timeout=800) == 0, run.log.read_text()[-6000:]
    return run.log.read_text()


def products(folder):
    """The bytes of everything in a study's folder that must not depend on how it was run."""
    paths = [*folder.glob("*.csv"), *folder.glob("tables/*"), *folder.glob("figures/*")]
    paths = [path for path in paths if path.name != "changes.csv"]
    assert len(paths) >= 14
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def read_csv(path):
    frame = read_frame(path, dtype={"ma": str, "ar": str, "process": str})
    return frame.fillna({"ma": "", "ar": "", "process": ""})


class Project:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.results = self.folder / "results/small"
        self.variables = {}  # for the environment of its runs

    @classmethod
    def copy_of_source(cls, folder):
        folder.mkdir()
        for name in SOURCE:
            if (ROOT / name).is_dir():
                ignore = shutil.ignore_patterns("__pycache__")
                shutil.copytree(ROOT / name, folder / name, ignore=ignore)
            else:
                shutil.copy(ROOT / name, folder)
        return cls(folder)

    @classmethod
    def copy_of_release(cls, folder, version):
        """A release, from the repository's history."""
        archive = subprocess.run(
            ["git", "archive", RELEASES[version]], cwd=ROOT, capture_output=True
        )
        need(archive.returncode == 0, "the git history")
        folder.mkdir()
        subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
        return cls(folder)

    def configure(self, **changes):
        (self.folder / "study.yaml").write_text(yaml.safe_dump(SMALL | changes))

    def command(self, *arguments, study="study.yaml"):
        chosen = ["--configfile", study] if study else []
        return [sys.executable, "-m", "snakemake", *chosen, "--cores", "2", *arguments]

    def output(self, *arguments, check=True, study="study.yaml"):
        return call(self.command(*arguments, study=study), self.folder, check, self.variables)

    def run(self, *arguments, study="study.yaml"):
        """Run Snakemake, and count the jobs of each rule that it ran or, with -n, would run."""
        return jobs_in(self.output(*arguments, study=study))

    def make(self, name, *arguments):
        """Ask for one file of the small study, and count the jobs."""
        return self.run(*arguments, "--", f"results/small/{name}")

    @contextmanager
    def running(self, *arguments, study="study.yaml", prefix=()):
        """A run in the background, in its own process group. `run.log` is where it prints."""
        log = self.folder / f"{study}.log"
        command = [*map(str, prefix), *self.command(*arguments, study=study)]
        options = {"cwd": self.folder, "env": environment(), "start_new_session": True}
        # A shell's background job ignores Ctrl-C, and would pass that on.
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        with (
            log.open("w") as file,
            subprocess.Popen(command, stdout=file, stderr=file, **options) as run,
        ):
            run.log = log
            try:
                yield run
            finally:
                if run.poll() is None:
                    os.killpg(run.pid, signal.SIGTERM)

    def forget(self):
        """Remove all of Snakemake's own records."""
        shutil.rmtree(self.folder / ".snakemake")

    def edit(self, name, old=None, new=None):
        """Replace some text in a file or, by default, add a statement that changes no result."""
        path = self.folder / name
        text = path.read_text("utf-8")
        assert old is None or old in text
        path.write_text(text + "\nEDITED = 1\n" if old is None else text.replace(old, new), "utf-8")

    def append(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        with path.open("a", encoding="utf-8") as file:
            file.write(text)

    def provenance(self):
        return json.loads((self.results / "provenance.json").read_bytes())

    def shards(self):
        """When each shard was written."""
        return {
            path: path.stat().st_mtime_ns for path in sorted(self.results.glob("shards/*/*.npz"))
        }

    def summary(self):
        return read_csv(self.results / "summary.csv")
