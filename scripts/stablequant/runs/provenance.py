"""The content of provenance.json."""

import platform
from importlib import metadata
from pathlib import Path
from typing import Any

from .. import __version__
from ..core.storage import content_digest, headers
from ..study.cell import Settings, fingerprint
from ..study.plan import Plan
from .receipts import makers


def provenance_of(code: Settings, plan: Plan, folder: Path, names: list[str]) -> dict[str, Any]:
    """It vouches for those of the named results that are just as a job with a recipe wrote them."""
    packages = {"python": platform.python_version(), "stablequant": __version__}
    packages["snakemake"] = metadata.version("snakemake")
    adopted, untracked = {}, set()
    for path, header in headers(folder / name for name in plan.paths()).items():
        packages |= header.get("loaded", {})
        untracked.update(header.get("untracked", []))
        if "adopted" in header:
            adopted[path.relative_to(folder).as_posix()] = header["adopted"]
    for script in code.values():
        packages |= script["packages"]
    ours = makers(folder)
    return {
        "packages": packages,
        "digest": fingerprint(code),
        "code": code,
        "files": {name: content_digest(folder / name) for name in names if name in ours},
        "unverified": [name for name in names if name not in ours],
        "untracked": sorted(untracked),
        "adopted": adopted,
    }
