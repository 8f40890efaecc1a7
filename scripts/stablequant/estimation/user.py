"""An estimator that a user wrote, in a Python file outside the library."""

import importlib.util
import sys
import traceback
from functools import cached_property
from pathlib import Path
from types import ModuleType

import numpy as np

from ..core.arguments import Array
from .interface import Estimator


class EstimatorError(ValueError):
    """A fault of a user's file, with the `rows` of the batch of series that showed it."""

    def __init__(self, message: str, rows: range = range(1)) -> None:
        super().__init__(message)
        self.rows = rows


class UserEstimator(Estimator):
    """A file that defines `estimate(x)`, and perhaps `influence(x, params)`, as `Estimator` does.

    The file is run on first use. It is given copies, so it may sort or overwrite its arguments.
    """

    lowest_alpha = -np.inf

    def __init__(self, title: str, path: Path) -> None:
        self.title, self.path = title, path

    @cached_property
    def module(self) -> ModuleType:
        name = "_user_estimator"  # its own name could be that of a module in use
        spec = importlib.util.spec_from_file_location(name, self.path)
        assert spec
        assert spec.loader
        sys.path.append(str(self.path.parent))  # for the modules beside it
        sys.modules[name] = module = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(module)
        except (Exception, SystemExit) as error:
            raise ValueError(f"{self.path} could not be imported:\n{described(error)}") from None
        if not callable(getattr(module, "estimate", None)):
            raise ValueError(f"{self.path} must define a function estimate(x)")
        return module

    def estimate(self, x: Array) -> Array:
        try:
            return self._call("estimate", (len(x), 4), x)
        except EstimatorError as error:
            whole = EstimatorError(str(error), range(len(x)))
            if error.__cause__ is None:  # a wrong result, which no one series is to blame for
                raise whole from None
        for row in range(len(x)):
            try:
                self._call("estimate", (1, 4), x[row : row + 1])
            except EstimatorError as error:
                if error.__cause__:
                    raise EstimatorError(str(error), range(row, row + 1)) from None
        raise whole

    def influence(self, x: Array, params: Array) -> Array:
        return self._call("influence", (4, x.size), x, params)

    def _call(self, name: str, shape: tuple[int, int], *arguments: Array) -> Array:
        module, who = self.module, f"{name}() in {self.path}"
        try:
            result = getattr(module, name)(*(argument.copy() for argument in arguments))
        except (Exception, SystemExit) as error:
            raise EstimatorError(f"{who} failed:\n{described(error)}") from error
        try:
            values = np.ma.asarray(result)
        except ValueError:  # rows of unequal lengths
            values = np.ma.asarray(None)
        if values.dtype.kind not in "fiu":
            raise EstimatorError(f"{who} must return an array of real numbers, not {result!r:.80}")
        if values.shape != shape:
            raise EstimatorError(f"{who} returned shape {values.shape}, where {shape} is needed")
        return np.array(np.ma.filled(values.astype(float), np.nan))


def described(error: BaseException) -> str:
    """The traceback from the user's own code downwards, and the message."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    lines = traceback.format_list([f for f in frames if not f.filename.startswith("<frozen")])
    return "".join(lines + traceback.format_exception_only(error)).rstrip()
