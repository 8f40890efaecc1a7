"""The built-in estimators by name."""

import importlib
from typing import Any

from ..core.arguments import chosen
from .interface import Estimator

# Each name is a module in this folder, and the value is its class. A module is imported only when
# it is used, so a job reruns only for edits to its own estimator and to those that it builds on.
METHODS = {"mcculloch": "McCulloch", "efficient": "Efficient"}


def make_estimator(method: str, **options: Any) -> Estimator:
    """The estimator of this name. Its class says which `options` it takes."""
    chosen("method", method, METHODS)
    module = importlib.import_module(f".{method}", __package__)
    return getattr(module, METHODS[method])(**options)
