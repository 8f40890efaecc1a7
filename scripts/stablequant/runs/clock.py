"""Files that are dated in the future, as after a copy from a machine whose clock is ahead."""

import os
from contextlib import suppress
from pathlib import Path

from .study_files import study_files

GRACE, STEP = 500_000_000, 1000  # in nanoseconds


def redate_future_files(folder: Path, now: int) -> None:
    """Date a study's future files at `now`, in nanoseconds, and keep their order.

    Snakemake fails a job whose input is newer than its output, and then deletes that output. Files
    within GRACE are left, since a run that is under way may just have written them.
    """
    future = {}
    for path in study_files(folder, "*.*"):  # no job reads the rest, or each run writes it anew
        with suppress(OSError):
            if (time := path.stat().st_mtime_ns) > now + GRACE:
                future[path] = time
    ranks = {time: rank for rank, time in enumerate(sorted(set(future.values())))}
    for path, time in future.items():
        try:
            os.utime(path, ns=(now, now + STEP * ranks[time]))
        except OSError:  # only its owner may choose a file's time
            with suppress(OSError):
                os.utime(path)
