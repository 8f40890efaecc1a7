"""What the benchmarks share. Import it first: it keeps the numerical libraries to one thread."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"
ROOT = Path(__file__).resolve().parents[1]
PEAK_MB = "int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024"


def cpu(function: Callable[[], object], repeats: int = 1) -> float:
    """The median CPU time of a call, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return sorted(times)[repeats // 2]


def alone(setup: str, statement: str) -> str:
    """The time of a statement, and the peak memory of a new process that runs it (on Linux)."""
    program = (
        f"import time, numpy as np, stablequant as sq; {setup}; t = time.process_time(); "
        f"{statement}; print(round(time.process_time() - t, 1), 's,', round({PEAK_MB}), 'MB')"
    )
    return subprocess.check_output([sys.executable, "-c", program], text=True).strip()


def scipy_seconds_per_series(count: int = 2000) -> float:
    """Drawing 720 values with SciPy, and its quantile estimate from them."""
    from scipy.stats import levy_stable

    def loop() -> None:
        for _ in range(count):
            levy_stable._fitstart(levy_stable.rvs(1.5, 0.5, size=720))

    return cpu(loop) / count
