"""Which code a script runs, found by following its imports, and a digest of that code."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .. import _MODULES
from .cell import fingerprint

PACKAGE = Path(__file__).resolve().parents[1]
VERSIONED = ("jinja2", "matplotlib", "numpy", "pandas", "python_calamine", "scipy")


def code_of(*paths: Path) -> dict[str, Any]:
    """The `digest` of these files and of all that they import, with its `files` and `packages`.

    Only names and contents count, so a touch or a move changes nothing.
    """
    files, packages, todo = set(), set(), list(paths)
    while todo:
        if (path := todo.pop()) not in files:
            files.add(path)
            for module in imports(path):
                todo += library_files(module)
                packages |= {module.partition(".")[0]} & set(VERSIONED)
    contents = {label(path): content_digest(path) for path in files}
    versions = {name: installed(name) for name in sorted(packages)}
    return {
        "digest": fingerprint([contents, versions]),
        "files": sorted(contents),
        "packages": versions,
    }


@cache
def content_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def installed(package: str) -> str:
    return version(package)


def label(path: Path) -> str:
    """The same name for a file in a checkout and in an installed package."""
    inside = path.is_relative_to(PACKAGE) and not path.is_relative_to(PACKAGE / "project")
    return path.relative_to(PACKAGE.parent if inside else path.parents[1]).as_posix()


def library_files(module: str) -> list[Path]:
    """The files that importing `module` runs directly; none if it is not part of this library."""
    top, *parts = module.split(".")
    if top != PACKAGE.name:
        return []
    places = [PACKAGE.joinpath(*parts[:depth]) for depth in range(len(parts) + 1)]
    candidates = [place / "__init__.py" for place in places] + [places[-1].with_suffix(".py")]
    return [path for path in candidates if path.is_file()]


@cache
def imports(path: Path) -> list[str]:
    """The dotted names that a file may import, at its top or inside functions."""
    if path.suffix != ".py":
        return []
    names: list[str] = []
    for node in statements(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            names += [alias.name + end for alias in node.names for end in ("", ".*")]
        elif isinstance(node, ast.ImportFrom):
            base = label(path).split("/")[: -node.level] if node.level else []
            module = ".".join(base + ([node.module] if node.module else []))
            names += [module] + [f"{module}.{alias.name}" for alias in node.names]
    # The public names load lazily, and `import stablequant` gives access to all of them.
    for public, module in _MODULES.items():
        if f"{PACKAGE.name}.{public}" in names or f"{PACKAGE.name}.*" in names:
            names.append(f"{PACKAGE.name}.{module}")
    return names


def statements(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement under `node`, except those that only a type checker runs."""
    for child in ast.iter_child_nodes(node):
        typing_only = isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"
        if not typing_only and not isinstance(child, ast.expr):
            yield child
            yield from statements(child)
