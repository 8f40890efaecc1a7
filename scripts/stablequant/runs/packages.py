"""Which modules belong to an installed package, and so are tracked by its version."""

import hashlib
import re
import sys
from functools import cache
from importlib import metadata, util
from pathlib import Path


def locations(top: str) -> list[Path]:
    """The file or folder of a top-level module, as it is imported, with any links left in.

    A namespace package may have several. Python's own modules, ours and absent ones have none.
    """
    is_name = re.fullmatch(r"\w+", top)  # what mypyc compiles may start with a digit
    if not is_name or top in (*sys.stdlib_module_names, "stablequant", "__main__"):
        return []
    try:
        spec = util.find_spec(top)
    except ValueError:  # a module that was made in memory
        return []
    if not spec:
        return []
    paths = spec.submodule_search_locations or [spec.origin or ""]
    return [Path(path).absolute() for path in paths if path]


def location(top: str) -> Path | None:
    """The first of a top-level module's `locations`, if it has any."""
    return next(iter(locations(top)), None)


@cache
def version_of(top: str) -> str | None:
    """None unless an installer put the module where it is, as it does not for an editable one.

    The installer's metadata must lie beside the real files. It does where Homebrew or Nix links a
    package into site-packages, and does not where an author links their working copy there.
    """
    if not (module := location(top)):
        return None
    folder = module.resolve().parent
    # Debian and conda may leave out the list of installed files, RECORD. Only the name of the
    # folder then tells their metadata from the .egg-info that is left in a working copy.
    is_site_packages = any(
        path.name.endswith("-packages") and path.resolve() == folder
        for path in (folder, module.parent)
    )
    named = list(metadata.distributions(name=top, path=[str(folder)]))
    versions = []
    for package in named or providers(folder).get(top, []):
        files = package.read_text("RECORD")
        if files and package.read_text("direct_url.json"):  # built locally, under any version
            versions.append(f"{package.version}+{hashlib.sha256(files.encode()).hexdigest()[:8]}")
        elif files or is_site_packages:
            versions.append(package.version)
    return " ".join(sorted(versions)) or None


@cache
def providers(folder: Path) -> dict[str, list[metadata.Distribution]]:
    """The packages that supply each top-level module in a folder, as PyYAML supplies yaml.

    Python's `packages_distributions` searches only `sys.path`, and can miss a compiled module.
    """
    found: dict[str, list[metadata.Distribution]] = {}
    for package in metadata.distributions(path=[str(folder)]):
        declared = (package.read_text("top_level.txt") or "").split()
        recorded = re.findall(r"(?m)^\w+(?=[/.])", package.read_text("RECORD") or "")
        for top in {*declared, *recorded}:
            found.setdefault(top, []).append(package)
    return found
