"""Find, from its text, all that a user's file may load."""

# ruff: noqa: PTH110, PTH112, PTH113 (unlike Path, os.path takes any string without raising)

import os
import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from .packages import location, version_of
from .syntax import analysed

FOLDER_LIMIT = 50e6  # bytes; a larger folder is not copied whole
WRITTEN = re.compile(r"""["']([^"'\n]+)["'](?:, *|\)\.open\()(?:mode *= *)?["'][wax]""")


def files_of(main: Path, texts: Iterable[str] = (), uses: Iterable[Path] = ()) -> dict[str, Path]:
    """The file, the modules and data that it names, and `uses`, by path in the frozen copy.

    `texts` are the strings in its settings, any of which may name a file.
    What lies beside it goes in own/, and what lies in the folder above goes beside that, so that
    paths from `__file__` still work. The rest is loaded where it is, and only checked.
    """
    home = (main := Path(os.path.normpath(main.absolute()))).parent
    found, todo = set(), [main, *(Path(os.path.normpath(path.absolute())) for path in uses)]
    while todo:
        if (path := todo.pop()) not in found:
            found.add(path)
            todo += named_by(path, home, texts) if path.suffix == ".py" else []

    frozen_as = (home, "own"), (home.parent, ""), (Path.cwd(), "working"), (home.anchor, "outside")

    def frozen_name(path: Path) -> str:
        folder, name = next(pair for pair in frozen_as if path.is_relative_to(pair[0]))
        return (name / path.relative_to(folder)).as_posix()

    return {frozen_name(path): path for path in sorted(found)}


def named_by(path: Path, home: Path, texts: Iterable[str]) -> Iterator[Path]:
    """The files that a module's imports and strings may stand for. One too many does no harm."""
    module, text = analysed(path.read_bytes(), path), path.read_text("utf-8", "replace")
    strings = {s for s in [*module.strings, *texts] if s.isprintable() and 0 < len(s) < 250}
    strings -= set(WRITTEN.findall(text))  # as in open("log.txt", "a")
    absolute = [Path(s).expanduser() for s in strings if s.startswith(("/", "~/"))]
    parts = {part for s in strings for part in s.split("/") if len(part.encode()) < 250}
    parts -= {"", ".", "..", "results"}
    from_file = "__file__" in text
    starts = [path.parent, path.parent.parent] if from_file else [path.parent]
    named = [entry for start in starts for entry in named_below(start, parts)]
    yield from (entry for entry in named if entry.is_file())
    yield from (entry for entry in absolute if entry.suffix == ".py" and os.path.isfile(entry))
    for folder in named if from_file else []:  # whose files' names may be computed
        if folder.parent == path.parent and not any(entry.parent == folder for entry in named):
            data = [file for file in folder.rglob("[!.]*") if file.is_file()]
            if sum(file.stat().st_size for file in data) < FOLDER_LIMIT:
                yield from (file for file in data if file.suffix != ".pyc")

    imports = module.imports | (strings if re.search("import_module|__import__", text) else set())
    folders = [home, *starts, *named, *absolute] if "sys.path" in text else [home]
    for top in {dotted.partition(".")[0] for dotted in imports}:
        if top.isidentifier() and top != "stablequant":
            for folder in folders:
                yield from modules_in(folder / top, folder / f"{top}.py")
            if (module_path := location(top)) and not version_of(top):
                yield from modules_in(module_path)


def named_below(folder: Path, parts: Collection[str]) -> Iterator[Path]:
    for part in parts:
        if os.path.exists(entry := folder / part):
            yield entry
            yield from named_below(entry, set(parts) - {part})


def modules_in(*paths: Path) -> Iterator[Path]:
    for path in paths:
        files = path.rglob("*") if os.path.isdir(path) else [path]
        yield from (f for f in files if f.suffix in (".py", ".so") and os.path.isfile(f))
