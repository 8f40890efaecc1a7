"""Functions in a Python file that a user wrote, outside the library."""

import inspect
import sys
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from .arguments import Array
from .user_module import described, load
from .workers import hearing_workers, offer_to_workers


class UserError(ValueError):
    """A fault of a user's file. If its code raised an exception, that is the `__cause__`."""


class UserFile:
    """A file that must define the function `main`. It is run on first use."""

    def __init__(self, path: Path, main: str, settings: Mapping[str, Any] | None = None) -> None:
        self.path, self.main, self.settings = path, main, settings or {}

    @cached_property
    def module(self) -> ModuleType:
        name = f"_user_{self.main}"  # the file's own name could be that of a module in use
        if str(self.path.parent) not in sys.path:  # for the modules beside it
            sys.path.append(str(self.path.parent))
        offer_to_workers(name, self.path)
        with hearing_workers():
            try:
                module = load(name, self.path)
            except (Exception, SystemExit) as error:
                message = f"{self.path} could not be imported:\n{described(error)}"
                raise ValueError(message) from None
        if not callable(getattr(module, self.main, None)):
            raise ValueError(f"{self.path} must define a function {self.main}()")
        if unknown := self.settings.keys() - self._settings_for(getattr(module, self.main)):
            raise ValueError(f"{self.main}() in {self.path} takes no setting {min(unknown)}")
        return module

    def _settings_for(self, function: Any) -> Mapping[str, Any]:
        """Those of the settings that a function takes. The main one must take them all."""
        known = inspect.signature(function).parameters if self.settings else {}
        if any(parameter.kind is parameter.VAR_KEYWORD for parameter in known.values()):
            return self.settings
        return {key: value for key, value in self.settings.items() if key in known}

    def call(self, name: str, *arguments: object) -> Any:
        function = getattr(self.module, name)
        with hearing_workers():
            try:
                return function(*arguments, **self._settings_for(function))
            except (Exception, SystemExit) as error:
                raise UserError(f"{name}() in {self.path} failed:\n{described(error)}") from error

    def array(self, name: str, shape: tuple[int, int], *arguments: object) -> Array:
        """The result of a call, which must be real numbers of this shape. Masked ones are NaN."""
        result, who = self.call(name, *arguments), f"{name}() in {self.path}"
        try:
            values = np.ma.asarray(result)
        except ValueError:  # rows of unequal lengths
            values = np.ma.asarray(None)
        if values.dtype.kind not in "fiu":
            raise UserError(f"{who} must return an array of real numbers, not {result!r:.80}")
        if values.shape != shape:
            raise UserError(f"{who} returned shape {values.shape}, where {shape} is needed")
        return np.array(np.ma.filled(values.astype(float), np.nan))
