"""Stable laws, and their estimation from dependent series. Parameters are in Nolan's S0 form."""

import importlib
import sys
from typing import TYPE_CHECKING

# Names load on first use, so a workflow job imports, and is rerun for, only the code it needs.
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec

    from . import reading as reading
    from .arma_fit.fitting import ProcessFit as ProcessFit
    from .arma_fit.fitting import fit_process as fit_process
    from .arma_fit.portmanteau import Dependence as Dependence
    from .distribution.parameters import Parameters as Parameters
    from .distribution.stable import Stable as Stable
    from .estimation.estimate import estimate as estimate
    from .inference.drift import Drift as Drift
    from .inference.fitting import Fit as Fit
    from .inference.fitting import fit as fit
    from .inference.goodness import GoodnessOfFit as GoodnessOfFit
    from .inference.sample_joint import sample_joint_cdf as sample_joint_cdf
    from .processes.linear import LinearProcess as LinearProcess
    from .processes.marginal import to_stable as to_stable
    from .scipy_api import levy_stable as levy_stable
    from .theory.asymptotics import asymptotic_covariance as asymptotic_covariance
    from .theory.asymptotics import quantile_covariance as quantile_covariance

__version__ = "1.4.0"

_MODULES = {
    "Dependence": "arma_fit.portmanteau",
    "Drift": "inference.drift",
    "Fit": "inference.fitting",
    "GoodnessOfFit": "inference.goodness",
    "LinearProcess": "processes.linear",
    "Parameters": "distribution.parameters",
    "ProcessFit": "arma_fit.fitting",
    "Stable": "distribution.stable",
    "asymptotic_covariance": "theory.asymptotics",
    "estimate": "estimation.estimate",
    "fit": "inference.fitting",
    "fit_process": "arma_fit.fitting",
    "levy_stable": "scipy_api",
    "quantile_covariance": "theory.asymptotics",
    "sample_joint_cdf": "inference.sample_joint",
    "to_stable": "processes.marginal",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> object:
    if name == "reading":
        return importlib.import_module(".reading", __name__)
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "reading"]


class _FormerModules:
    """Python's last resort for a module that does not exist, which an old pickle may name."""

    @staticmethod
    def find_spec(name: str, *_: object) -> "ModuleSpec | None":
        if not name.startswith(f"{__name__}."):
            return None
        return importlib.import_module(".core.old_pickles", __name__).former_module(name)


sys.meta_path.append(_FormerModules())
