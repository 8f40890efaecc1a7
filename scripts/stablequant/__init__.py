"""Quantile estimation of stable laws from dependent series. Parameters are in Nolan's S0 form."""

import importlib
from typing import TYPE_CHECKING

# Names load on first use, so a workflow job imports, and is rerun for, only the code it needs.
if TYPE_CHECKING:
    from .asymptotics import asymptotic_covariance as asymptotic_covariance
    from .asymptotics import quantile_covariance as quantile_covariance
    from .estimators import estimate as estimate
    from .fitting import Fit as Fit
    from .fitting import fit as fit
    from .joint import sample_joint_cdf as sample_joint_cdf
    from .process import LinearProcess as LinearProcess
    from .stable import Stable as Stable

__version__ = "1.0.0"

_MODULES = {
    "Fit": "fitting",
    "LinearProcess": "process",
    "Stable": "stable",
    "asymptotic_covariance": "asymptotics",
    "estimate": "estimators",
    "fit": "fitting",
    "quantile_covariance": "asymptotics",
    "sample_joint_cdf": "joint",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
