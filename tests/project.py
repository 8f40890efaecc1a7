"""Throw-away copies of the project, in which tests run the real Snakemake."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest
import yaml

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests/data"
IN_CI = os.environ.get("CI", "").lower() == "true"
SOURCE = ("Snakefile", "environment.yml", "config", "profiles", "scripts", "workflow")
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


def call(command, cwd, check=True, **options):
    result = subprocess.run(
        [str(part) for part in command],
        cwd=cwd,
        env=environment(),
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=800,
        **options,
    )
    assert (result.returncode == 0) == check, result.stdout[-6000:]
    return result.stdout


def products(folder):
    """The bytes of everything in a study's folder that must not depend on how it was run."""
    paths = [*folder.glob("*.csv"), *folder.glob("tables/*"), *folder.glob("figures/*")]
    assert len(paths) >= 14
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def read_csv(path):
    frame = pd.read_csv(path, dtype={"ma": str, "ar": str})
    return frame.fillna({"ma": "", "ar": ""})


class Project:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.results = self.folder / "results/small"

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

    def configure(self, **changes):
        (self.folder / "study.yaml").write_text(yaml.safe_dump(SMALL | changes))

    def command(self, *arguments, study="study.yaml"):
        chosen = ["--configfile", study] if study else []
        return [sys.executable, "-m", "snakemake", *chosen, "--cores", "2", *arguments]

    def output(self, *arguments, check=True, study="study.yaml"):
        return call(self.command(*arguments, study=study), self.folder, check)

    def run(self, *arguments, study="study.yaml"):
        """Run Snakemake, and count the jobs of each rule that it ran or, with -n, would run."""
        output = self.output(*arguments, study=study)
        return Counter(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE))

    def edit(self, name, old=None, new=None):
        """Replace some text in a file or, by default, add a line to it."""
        path = self.folder / name
        text = path.read_text("utf-8")
        assert old is None or old in text
        path.write_text(text + "\n# edited\n" if old is None else text.replace(old, new), "utf-8")

    def shards(self):
        """When each shard was written."""
        return {
            path: path.stat().st_mtime_ns for path in sorted(self.results.glob("shards/*/*.npz"))
        }

    def summary(self):
        return read_csv(self.results / "summary.csv")
