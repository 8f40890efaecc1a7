"""A user's file that starts worker processes works, or stops with the reason, however they start.

Each case runs in a Python of its own, which is killed with its workers should it hang.
"""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from project import ROOT, environment

PRELUDE = """import multiprocessing, numpy as np
from concurrent.futures import ProcessPoolExecutor
from helper import FACTOR

context = multiprocessing.get_context(METHOD)
Pool = lambda **options: context.Pool(1, **options)
Executor = lambda: ProcessPoolExecutor(1, context)

def one(row):
    return FACTOR * row[:4]
"""
MAPPING = """
def estimate(x):
    with {} as workers:
        return list(workers.map(one, x))
"""
IN_WORKER = "multiprocessing.current_process().name != 'MainProcess'"
ESTIMATE = """
from pathlib import Path
import numpy as np
from stablequant.estimation.user import UserEstimator
from stablequant.core.user_file import UserError

def estimate(name):
    try:
        return UserEstimator("mine", Path(name)).estimate(np.ones((2, 9))).sum()
    except UserError:
        raise  # which on_error could count as the failure of one replication
    except ValueError as error:
        return error
"""


@pytest.fixture
def scratch():
    """A forkserver's socket goes here, and its path under `tmp_path` would be too long."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture
def printed(tmp_path, scratch):
    """Write users' files, run a program beside them, and give what it printed."""
    (tmp_path / "helper.py").write_text("FACTOR = 3\n")

    def run(program, method, files):
        for name, text in files.items():
            (tmp_path / name).write_text(PRELUDE.replace("METHOD", repr(method)) + text)
        variables = environment() | {"PYTHONPATH": str(ROOT / "scripts"), "TMPDIR": str(scratch)}
        command = [sys.executable, "-P", "-c", ESTIMATE + program]
        options = {"env": variables, "text": True, "start_new_session": True}
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, **options) as child:
            try:
                output = child.communicate(timeout=300)[0]
            except subprocess.TimeoutExpired:
                os.killpg(child.pid, signal.SIGKILL)
                raise
        assert child.returncode == 0
        assert not list(scratch.glob("stablequant-*"))
        return output

    return run


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.full)


@pytest.mark.parametrize(
    ("method", "workers"),
    [
        ("spawn", "Pool()"),
        slow("spawn", "Executor()"),
        slow("forkserver", "Pool()"),
        slow("forkserver", "Executor()"),
        slow("fork", "Pool()"),
    ],
)
def test_workers_find_the_users_functions(method, workers, printed):
    """Even in a file that bears the name of a module in use."""
    files = {"random.py": MAPPING.format(workers)}
    assert printed("print(estimate('random.py'))", method, files) == "24.0\n"


@pytest.mark.full
def test_one_forkserver_serves_several_files(printed):
    text = MAPPING.format("Pool()")
    process = """
def simulate(law, n, count, rng):
    with Pool() as workers:
        return workers.map(one, np.ones((count, n)))
"""
    files = {"a.py": text, "it's b.v2.py": text + "FACTOR = 5", "c.py": process + "FACTOR = 7"}
    program = """from stablequant.processes.user import UserProcess
series = UserProcess(None, Path("c.py")).simulate(4, 1, None)
print(series.sum(), *map(estimate, ["a.py", "it's b.v2.py", "a.py"]))"""
    assert printed(program, "forkserver", files) == "28.0 24.0 40.0 24.0\n"


@pytest.mark.parametrize(
    ("method", "text", "cause"),
    [
        ("spawn", "with Pool() as p: p.map(one, [[1]])", "not allowed to have children"),
        slow("spawn", "with Executor() as p: list(p.map(one, [[1]]))", "to have children"),
        slow(
            "forkserver",
            "POOL = Pool()\nestimate = lambda x: POOL.map(one, x)",
            "not allowed to have children",
        ),
        slow(
            "spawn",
            "multiprocessing.set_start_method('spawn')" + MAPPING.format("Pool()"),
            "context has already been set",
        ),
        slow(
            "forkserver",
            f"assert not {IN_WORKER}, 'one licence'" + MAPPING.format("Pool(initializer=one)"),
            "one licence",
        ),
        slow("spawn", f"if {IN_WORKER}: exit('no')" + MAPPING.format("Executor()"), "Exit: no"),
    ],
)
def test_a_worker_that_cannot_import_the_file_stops_its_parent(method, text, cause, printed):
    output = printed("print(estimate('mine.py'))", method, {"mine.py": text})
    assert output.startswith("a worker process could not import ")
    assert 'mine.py", line' in output
    assert cause in output


@pytest.mark.full
def test_a_study_whose_estimator_spawns_workers(project):
    (project.folder / "helper.py").write_text("FACTOR = 0\n")
    text = PRELUDE.replace("METHOD", "'spawn'") + MAPPING.format("Pool()")
    (project.folder / "mine.py").write_text(text.replace("row[:4]", "row[:4] + 1.25"))
    project.configure(estimators=["mine.py"], processes=[{}], replications=30)
    assert "not tracked" not in project.output("--", "results/small/summary.csv")
    assert set(project.summary()["mean"]) == {1.25}
