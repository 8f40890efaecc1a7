"""The content of provenance.json."""

import os
import platform
from collections.abc import Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from .. import __version__
from ..core.storage import content_digest, headers
from ..study.cell import fingerprint
from ..study.plan import Plan
from .machine import machine
from .receipts import makers
from .recipes import Code


def provenance_of(
    code: Mapping[str, Code], plan: Plan, folder: Path, results: Sequence[Path]
) -> dict[str, Any]:
    """It vouches for those of the results that are just as a job with a recipe wrote them."""
    packages = {"python": platform.python_version(), "stablequant": __version__}
    packages["snakemake"] = metadata.version("snakemake")
    adopted, untracked, processors = {}, set(), set()
    for path, header in headers(folder / name for name in plan.files()).items():
        packages |= header.get("loaded", {})
        untracked.update(header.get("untracked", []))
        if "adopted" in header:
            adopted[path.relative_to(folder).as_posix()] = header["adopted"]
        elif "processor" in header:
            processors.add(header["processor"])
    for script in code.values():
        packages |= script["packages"]
    names, ours = [os.path.relpath(path, folder) for path in results], makers(folder)
    return {
        "packages": packages,
        "machine": machine() | {"shard_processors": sorted(processors)},
        "digest": fingerprint(code),
        "code": code,
        "files": {name: content_digest(folder / name) for name in names if name in ours},
        "unverified": [name for name in names if name not in ours],
        "untracked": sorted(untracked),
        "adopted": adopted,
    }
