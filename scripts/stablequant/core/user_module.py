"""Import a user's file as a module, and describe an exception from its code."""

import importlib.util
import sys
import traceback
from itertools import dropwhile
from pathlib import Path
from types import ModuleType


def load(name: str, path: Path) -> ModuleType:
    """Execute a file as the module of this name, in place of any earlier one."""
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec
    assert spec.loader
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def described(error: BaseException) -> str:
    """The traceback from the user's own code downwards, and the message."""
    below_caller = traceback.extract_tb(error.__traceback__)[1:]
    frames = dropwhile(lambda frame: frame.filename == __file__, below_caller)
    lines = traceback.format_list([f for f in frames if not f.filename.startswith("<frozen")])
    text = "".join(lines + traceback.format_exception_only(error)).rstrip()
    if isinstance(error, ImportError | FileNotFoundError):
        text += "\nA study copies only what the file names in full, and what `uses` lists."
    return text
