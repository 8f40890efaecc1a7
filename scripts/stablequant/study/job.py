"""How a rule calls a script: paths as arguments, and settings as JSON on standard input."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


@contextmanager
def job() -> Iterator[tuple[dict[str, Any], list[Path]]]:
    """Yield the settings and the paths. A ValueError ends the script with its message alone."""
    try:
        yield json.load(sys.stdin), [Path(argument) for argument in sys.argv[1:]]
    except ValueError as error:
        sys.exit(f"Error: {error}")
