"""Read code without running it: what a module does and names."""

import ast
import hashlib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple


class Module(NamedTuple):
    digest: str  # of what it does: comments, docstrings, layout and __version__ are left out
    imports: frozenset[str]  # dotted names; one that starts with a dot is relative
    strings: frozenset[str]


@cache
def analysed(source: bytes, path: Path) -> Module:
    """One pass over the syntax tree, since every start of Snakemake waits for it."""
    try:
        tree = ast.parse(source)
    except SyntaxError as error:
        raise ValueError(f"{path}, line {error.lineno}: {error.msg}") from None
    imports, strings, shape, todo = set[str](), set(), [], list[Any]([tree])
    while todo:
        item = todo.pop()
        if isinstance(item, list):
            kept = [part for part in item if not is_inert(part)]
            shape.append(str(len(kept)))
            todo += kept
        elif isinstance(item, ast.Name):
            shape.append(f"${item.id}")
        elif isinstance(item, ast.AST):
            if isinstance(item, ast.Import | ast.ImportFrom):
                imports.update(imported_by(item))
            shape.append(type(item).__name__)
            for field in item._fields:  # new versions of Python add fields, which are empty
                value = getattr(item, field, None)
                if value or isinstance(item, ast.Constant | ast.MatchSingleton):
                    shape.append(field)
                    todo.append(value)
            if isinstance(item, ast.Constant) and isinstance(item.value, str):
                strings.add(item.value)
        else:
            shape.append(repr(item))
    digest = hashlib.sha256("\n".join(shape).encode()).hexdigest()
    return Module(digest, frozenset(imports), frozenset(strings))


def imported_by(node: ast.Import | ast.ImportFrom) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name + end for alias in node.names for end in ("", ".*")]
    base = "." * node.level + (f"{node.module}." if node.module else "")
    package = base[:-1] if node.module else f"{base}__init__"
    return [package, *(base + alias.name for alias in node.names)]


def is_inert(node: object) -> bool:
    """A docstring, the version, or a block that only a type checker runs."""
    if isinstance(node, ast.Assign):
        return [getattr(target, "id", "") for target in node.targets] == ["__version__"]
    if isinstance(node, ast.If):
        return getattr(node.test, "id", "") == "TYPE_CHECKING" and not node.orelse
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
