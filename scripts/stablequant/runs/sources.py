"""The code as it was when a run began: what each job uses, its digest, and a frozen copy."""

import fnmatch
import glob
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path, PurePosixPath

from .. import _MODULES
from ..core.storage import atomic, content_digest
from ..estimation.methods import METHODS
from ..study.cell import fingerprint
from .packages import version_of
from .recipes import Code
from .syntax import Module, analysed

PACKAGE = Path(__file__).resolve().parents[1]
LIBRARY = f"scripts/{PACKAGE.name}"
WORKFLOW = (
    *("Snakefile", "environment.yml", "config/config.yaml", "config/published.csv"),
    *("requirements.txt", "pyproject.toml", "README.md", ".ci/wheel_hook.py"),  # to install it
    *("profiles/default/*", "scripts/*.*", "workflow/*/*"),
)
LOADS_BY_NAME = f"{LIBRARY}/estimation/methods.py"  # whose imports its text does not show
SHIPPED_TABLE = (
    f"{LIBRARY}/estimation/quantile/lookup.npz"  # a result of build_lookup, not a source
)


class Sources:
    """The workflow, the library and `users` files, read once so that later edits cannot count.

    Files are known by their paths in the frozen copy, which is laid out like a checkout.
    """

    def __init__(self, root: Path, users: Mapping[str, Path]) -> None:
        found = {path.relative_to(root): path for part in WORKFLOW for path in root.glob(part)}
        found |= {LIBRARY / path.relative_to(PACKAGE): path for path in library_files()}
        self.origins = {name.as_posix(): path for name, path in found.items() if is_source(path)}
        self.origins |= users
        self.files = {name: path.read_bytes() for name, path in self.origins.items()}
        self.root, self.uses = root, cache(self._uses)

    def code(self, script: str, uses: Iterable[str], methods: Iterable[str]) -> Code:
        """The `digest` of a script, with the `files` and `packages` in it.

        `uses` are patterns for other files that it needs. `methods` are the built-in estimators
        that it may load by name.
        """
        todo = [f"scripts/{script}.py"]
        if todo[0] not in self.files:
            raise ValueError(f"there is no script {self.root / todo[0]}")
        digests: dict[str, str] = {}
        packages: set[str] = set()
        for pattern in uses:
            todo += (frozen := fnmatch.filter(self.files, pattern))
            found = matching(pattern, [Path(), self.root])
            if not frozen and not found:
                raise ValueError(f"{todo[0]} uses {pattern}, which matches no file")
            digests |= {k: content_digest(path) for k, path in found.items() if k not in frozen}
        while todo:
            name = todo.pop()
            if name in digests or (name, script) == (SHIPPED_TABLE, "build_lookup"):
                continue
            if not name.endswith(".py"):
                digests[name] = hashlib.sha256(self.files[name]).hexdigest()
                continue
            module = analysed(self.files[name], self.origins[name])
            digests[name] = module.digest
            files, others = self.uses(name, module)
            todo += files
            packages |= others
            if name == LOADS_BY_NAME:
                for method in methods:
                    todo += self._imported(f".{METHODS[method].rpartition('.')[0]}", name)
        versions = {name: version for name in sorted(packages) if (version := version_of(name))}
        digest = fingerprint([digests, versions])
        return {"digest": digest, "files": sorted(digests), "packages": versions}

    def _uses(self, name: str, module: Module) -> tuple[set[str], set[str]]:
        """The files, and the other packages, that a module uses directly."""
        found = {dotted: self._imported(dotted, name) for dotted in module.imports}
        data = self.files.keys() & {f"{name.rpartition('/')[0]}/{text}" for text in module.strings}
        others = {dotted.partition(".")[0] for dotted, files in found.items() if not files}
        return data.union(*found.values()), others

    def _imported(self, dotted: str, by: str) -> set[str]:
        """The files that importing `dotted` runs directly; none if it is another package's."""
        name = dotted.lstrip(".")
        level = len(dotted) - len(name)
        start = PurePosixPath(by).parents[level - 1].parts if level else ["scripts"]
        parts, found = [*start, *name.split(".")], set()
        if parts[1] == PACKAGE.name and len(parts) == 3:  # public names load on first use
            for public, module in _MODULES.items():
                if parts[2] in (public, "*"):
                    found |= self._imported(f"{PACKAGE.name}.{module}", by)
        stems = ["/".join(parts[: k + 1]) for k in range(1, len(parts))]
        candidates = {f"{stems[-1]}.py", *(f"{stem}/__init__.py" for stem in stems)}
        return found | (self.files.keys() & candidates)

    def freeze(self, parent: Path) -> Path:
        """Write the files in a folder named after their contents, and return that folder."""
        contents = {name: hashlib.sha256(data).hexdigest() for name, data in self.files.items()}
        folder = parent / fingerprint(contents)
        for name, data in self.files.items():
            path = folder / name
            if not path.exists() or path.read_bytes() != data:
                with atomic(path, durable=False) as partial:
                    partial.write_bytes(data)
        return folder


def matching(pattern: str, folders: Iterable[Path]) -> dict[str, Path]:
    """The files that a path or pattern stands for, in the first of these folders that has any."""
    pattern = str(Path(pattern).expanduser())
    for folder in folders:
        forms = glob.escape(pattern), pattern, f"{pattern}/**"
        names = [n for form in forms for n in glob.glob(form, root_dir=folder, recursive=True)]  # noqa: PTH207 (a pattern may be absolute)
        if found := {name: folder / name for name in sorted(names) if is_source(folder / name)}:
            return found
    return {}


def library_files() -> Iterator[Path]:
    """An installed library also holds the workflow, under project/."""
    for part in PACKAGE.iterdir():
        if part.name not in ("project", "__pycache__"):
            yield from part.rglob("*") if part.is_dir() else [part]


def is_source(path: Path) -> bool:
    """Not a cache, nor what an editor leaves beside a file."""
    scratch = path.name.startswith((".", "#")) or path.name.endswith(("~", ".pyc"))
    return not scratch and path.is_file()
