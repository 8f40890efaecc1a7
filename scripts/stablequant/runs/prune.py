"""Delete what a study's present settings and code no longer use. Tables and figures stay."""

import fcntl
import json
import re
import shutil
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..core.storage import headers
from ..study.plan import FOLDERS, Plan
from .receipts import is_finished, makers, receipt_in

OURS = re.compile(r"\.[0-9a-f]{16}(/\d+-\d+)?\.npz$|\.partial$")  # users' own files stay
ADVICE = (
    "Give prune the same --configfile and --config as the study, and run the study first if the "
    "code has changed. If you are sure, ask for the target prune_anyway."
)


@dataclass
class Pruning:
    plan: Plan
    folder: Path
    record: Path  # of this run
    summary: str  # the name of its place, with the present settings and code

    @cached_property
    def unused(self) -> list[Path]:
        folder, plan = self.folder, self.plan
        wanted = {folder / name for name in [*plan.paths(), f"lookup/{plan.table}.npz"]}
        places = [*FOLDERS.values(), "lookup"]
        files = {path for place in places for path in folder.glob(f"{place}/**/*")}
        files = {path for path in files if OURS.search(path.as_posix())}
        made = set(makers(folder).values())
        began = self.record.stat().st_mtime  # each run writes the recipes that it needs
        recipes = {p for p in folder.glob("recipes/*") if p.stat().st_mtime < began}
        recipes -= {*made, folder / "recipes" / self.summary}
        cited: set[str | None] = {Path(json.loads(self.record.read_bytes())["frozen"]).name}
        cited |= {receipt_in(place)["frozen"] for place in made}
        for header in headers(wanted).values():
            cited |= {header.get("frozen"), header.get("adopted", {}).get("frozen")}
        copies = {path for path in folder.glob(f"code/{'?' * 16}") if path.name not in cited}
        return sorted(files - wanted | copies | recipes)

    def objection(self) -> str:
        """Why to prune may be a mistake; empty if there is no sign that it is."""
        summary = self.folder / "summary.csv"
        if not is_finished(self.folder / "recipes" / self.summary):
            return f"the present settings and code did not make {summary}. {ADVICE}"
        shards = [path for path in self.unused if path.suffix == ".npz"]
        if any(path.stat().st_mtime > summary.stat().st_mtime for path in shards):
            return f"an unfinished run with other settings made shards after {summary}. {ADVICE}"
        return ""

    def amount(self) -> str:
        counts = Counter(path.relative_to(self.folder).parts[0] for path in self.unused)
        size = sum(file.stat().st_size for p in self.unused for file in [p, *p.rglob("*")])
        parts = ", ".join(f"{count} in {place}/" for place, count in counts.items())
        return f"{size / 1e6:.1f} MB of {self.folder}: {parts or 'nothing is unused'}"

    def forecast(self) -> str:
        """What a dry run says."""
        paths = [path for path in self.unused if path.parent.name != "recipes"]
        batches = Counter(p.parent if re.fullmatch(r"\d+-\d+", p.stem) else p for p in paths)
        lines = [f"This would delete {self.amount()}", *(f"  {path}" for path in batches)]
        if reason := self.objection():
            lines.append(f"Only prune_anyway would go ahead, because {reason}")
        return "\n".join(lines)

    def prune(self, insist: bool = False) -> str:
        others = [path for path in self.record.parent.glob("*.json") if path != self.record]
        if any(map(is_locked, others)):
            raise ValueError(f"Another run is using {self.folder}. Wait for it to end.")
        if not insist and (reason := self.objection()):
            raise ValueError(f"Nothing was pruned, because {reason}")
        text = f"Pruned {self.amount()}"
        names = [path.relative_to(self.folder).with_suffix(".log") for path in self.unused]
        for path in [*self.unused, *(self.folder / "logs" / name for name in names), *others]:
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
            with suppress(OSError):  # unless it is empty
                path.parent.rmdir()
        return text


def is_locked(record: Path) -> bool:
    with record.open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # any other error means a file system without locks
            return isinstance(error, BlockingIOError)
    return False
