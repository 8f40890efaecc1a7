"""The machine that computes a result. Its processor and its BLAS decide the last digits."""

import platform
from contextlib import suppress
from pathlib import Path
from typing import Any


def processor() -> str:
    """Its model where Linux names one, and its architecture."""
    with suppress(OSError), Path("/proc/cpuinfo").open(encoding="utf-8") as lines:
        for line in lines:
            key, _, value = line.partition(":")
            if key.strip() == "model name":
                return f"{value.strip()} ({platform.machine()})"
    return platform.machine()


def machine() -> dict[str, Any]:
    """The system, the processor, and the BLAS that NumPy and SciPy were each built with."""
    import numpy as np
    import scipy

    blas = {}
    for package in (np, scipy):
        built = package.show_config(mode="dicts").get("Build Dependencies", {}).get("blas", {})
        blas[package.__name__] = (
            f"{built.get('name', 'unknown')} {built.get('version', '')}".strip()
        )
    return {"system": platform.platform(), "processor": processor(), "blas": blas}
