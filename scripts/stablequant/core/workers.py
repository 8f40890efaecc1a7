"""Let the worker processes that a user's file starts import that file.

A worker that is not forked, as on macOS and from Python 3.14, begins as a fresh Python with its
parent's `sys.path`. It finds each function by the name of its module, which for a user's file is
the name of no file. So a temporary folder on `sys.path` holds a stub of that name, which loads it.

A `multiprocessing.Pool` waits for ever if its workers cannot import their task. Such a worker
therefore leaves the reason in that folder, and interrupts its parent with a signal.
"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from .storage import write_text
from .user_module import described, load

# This signal is ignored by default, so one that comes late does no harm. Windows has none such.
FAILURE_SIGNAL = getattr(signal, "SIGURG", None)
REASON = "reason.txt"

stub_folders: dict[tuple[str, Path], TemporaryDirectory[str]] = {}  # each is removed at exit


class WorkerFailure(BaseException):
    """Like KeyboardInterrupt, it passes through the `except Exception` of a user's code."""


def offer_to_workers(name: str, path: Path) -> None:
    """Have the workers that start from now on take the module `name` from this file."""
    key = name, path.absolute()
    if key not in stub_folders:
        stub_folders[key] = TemporaryDirectory(prefix="stablequant-", ignore_cleanup_errors=True)
        arguments = f"__name__, {str(path.absolute())!r}, __file__, {os.getpid()}"
        stub = f"from {__name__} import load_in_worker\n\nload_in_worker({arguments})\n"
        Path(stub_folders[key].name, f"{name}.py").write_text(stub, encoding="utf-8")
    folder = stub_folders[key].name
    with suppress(ValueError):
        sys.path.remove(folder)
    sys.path.insert(0, folder)  # ahead of the stub for any earlier file


def load_in_worker(name: str, path: str, stub: str, parent: int) -> None:
    """Replace a stub by the user's module, or else stop the process `parent` with the reason."""
    from multiprocessing import current_process  # slow to import, and only a worker needs it

    # A daemon cannot start processes. Were the import to start any, each would start more.
    worker = current_process()
    was_daemon, worker.daemon = worker.daemon, True
    try:
        load(name, Path(path))
    except (Exception, SystemExit) as error:
        reason = (
            f"a worker process could not import {path}:\n{described(error)}\n"
            "Each worker that is not forked imports the file again. So start workers, and choose "
            "how they start, inside a function, as in multiprocessing.get_context('spawn').Pool()."
        )
        if FAILURE_SIGNAL is None:
            sys.exit(reason)
        write_text(Path(stub).with_name(REASON), reason)
        os.kill(parent, FAILURE_SIGNAL)
        sys.exit(1)
    finally:
        worker.daemon = was_daemon


@contextmanager
def hearing_workers() -> Iterator[None]:
    """End the block with a ValueError if a worker reports that it cannot import a user's file."""
    if FAILURE_SIGNAL is None or threading.current_thread() is not threading.main_thread():
        yield  # only the main thread can take a signal
        return
    previous = signal.signal(FAILURE_SIGNAL, interrupt)
    try:
        yield
    except WorkerFailure as failure:
        raise ValueError(str(failure)) from None
    finally:
        signal.signal(FAILURE_SIGNAL, previous or signal.SIG_DFL)


def interrupt(number: int, _frame: object) -> None:
    """Raise the reason that a worker left. Later signals must not disturb the clean-up."""
    for folder in reversed(stub_folders.values()):
        if (path := Path(folder.name, REASON)).exists():
            signal.signal(number, signal.SIG_IGN)
            raise WorkerFailure(path.read_text("utf-8"))
