"""Make this Python on Linux refuse what Windows refuses, as far as files and imports go."""

import errno
import fcntl
import os
import signal
import sys
import warnings
from contextlib import suppress
from pathlib import Path

UNIX_MODULES = ("fcntl", "grp", "pty", "pwd", "resource", "termios", "tty")
UNIX_NAMES = {
    os: ("fork", "killpg", "geteuid", "getuid", "sched_getaffinity", "sysconf", "O_DIRECTORY"),
    signal: ("SIGALRM", "SIGHUP", "SIGKILL", "SIGPIPE", "SIGURG", "SIGUSR1"),
}


def fsync(descriptor, sync=os.fsync):
    if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
        raise OSError(errno.EBADF, "Bad file descriptor")
    sync(descriptor)


def refuse_open_files(event, arguments):
    """An open file can be neither renamed, replaced nor deleted."""
    paths = {"os.rename": arguments[:2], "os.remove": arguments[:1]}.get(event, ())
    for path in paths:
        for descriptor in Path("/proc/self/fd").iterdir():
            with suppress(FileNotFoundError):
                if descriptor.samefile(path):
                    raise PermissionError(errno.EACCES, "Access is denied", path)


def imitate():
    """Python must run with `-X warn_default_encoding`, since the default there is not UTF-8."""
    assert sys.flags.warn_default_encoding
    warnings.filterwarnings("error", category=EncodingWarning, module="stablequant")
    sys.modules.update(dict.fromkeys(UNIX_MODULES))
    for module, names in UNIX_NAMES.items():
        for name in names:
            delattr(module, name)
    os.fsync = fsync
    sys.addaudithook(refuse_open_files)
