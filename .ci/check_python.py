"""Usage: check_python.py OLDEST NEWEST. Say at once if the pins cannot be installed here.

Pythons from 3.6 on must be able to run this, in order to be refused.
"""

import os
import shutil
import sys
import sysconfig

NEEDS_COMPILER = (3, 14)  # Snakemake uses immutables, which has no wheels from this Python on


def version(text):
    return tuple(int(part) for part in text.split("."))


oldest, newest = sys.argv[1:]
present = sys.version_info[:2]
name = f"{sys.executable} is Python {present[0]}.{present[1]}"

if not version(oldest) <= present <= version(newest):
    message = (
        f"{name}, and the pinned packages serve Python {oldest} to {newest}.\n"
        "Choose one of those, as in `make PYTHON=python3.13`, or use conda with environment.yml."
    )
    if present > version(newest):
        message += "\nOr do without the pins: `pip install .` and then `stablequant run --cores 2`."
    sys.exit(message)

compiler = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc").split()[0]
if present >= NEEDS_COMPILER and not shutil.which(compiler):
    sys.exit(
        f"{name}, for which the package immutables must be compiled, but there is no {compiler}.\n"
        "Install that C compiler, or try `make PYTHON=python3.13`, or conda with environment.yml."
    )
