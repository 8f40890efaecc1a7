"""Delete what a study's present settings and code no longer use. Tables and figures stay."""

import re
import shutil
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..core.storage import headers
from ..study.plan import Plan
from .receipts import is_current, makers, read_receipt
from .recipes import read_recipe
from .record import Record, is_locked
from .unused import unused_files, unused_since_summary

ADVICE = (
    "Give prune the same --configfile and --config as the study, and run the study first if the "
    "code has changed. If you are sure, ask for the target prune_anyway."
)


@dataclass
class Pruning:
    plan: Plan
    folder: Path
    record_file: Path  # of this run
    summary_recipe: Path  # the folder that it has with the present settings and code

    @cached_property
    def unused(self) -> list[Path]:
        files = [self.folder / name for name in unused_files(self.plan, self.folder)]
        made = set(makers(self.folder).values())
        return sorted([*files, *self.unused_recipes(made), *self.unused_copies(made)])

    def unused_recipes(self, made: set[Path]) -> list[Path]:
        """All but this run's, the summary's, and those of the jobs that `made` a product."""
        unused = []
        for recipe_folder in set(self.folder.glob("recipes/*")) - {*made, self.summary_recipe}:
            recipe = read_recipe(recipe_folder)
            if not recipe or recipe.written_by != self.record_file.stem:
                unused.append(recipe_folder)
        return unused

    def unused_copies(self, made: set[Path]) -> list[Path]:
        """The frozen copies that made no result which stays."""
        cited: set[str | None] = {Path(Record.read(self.record_file).frozen).name}
        cited |= {read_receipt(recipe_folder).frozen for recipe_folder in made}
        for header in headers(self.folder / name for name in self.plan.files()).values():
            cited |= {header.get("frozen"), header.get("adopted", {}).get("frozen")}
        return [path for path in self.folder.glob(f"code/{'?' * 16}") if path.name not in cited]

    def objection(self) -> str:
        """Why to prune may be a mistake; empty if there is no sign that it is."""
        summary = self.folder / "summary.csv"
        if not is_current(self.summary_recipe):
            return f"the present settings and code did not make {summary}. {ADVICE}"
        if unused_since_summary(self.plan, self.folder, self.summary_recipe):
            return f"an unfinished run with other settings made shards after {summary}. {ADVICE}"
        return ""

    def amount(self) -> str:
        counts = Counter(path.relative_to(self.folder).parts[0] for path in self.unused)
        size = sum(file.stat().st_size for p in self.unused for file in [p, *p.rglob("*")])
        parts = ", ".join(f"{count} in {kind}/" for kind, count in counts.items())
        return f"{size / 1e6:.1f} MB of {self.folder}: {parts or 'nothing is unused'}"

    def forecast(self) -> str:
        """What a dry run says. It names a folder of shards once."""
        paths = [path for path in self.unused if path.parent.name != "recipes"]
        shown = dict.fromkeys(p.parent if re.fullmatch(r"\d+-\d+", p.stem) else p for p in paths)
        lines = [f"This would delete {self.amount()}", *(f"  {path}" for path in shown)]
        if reason := self.objection():
            lines.append(f"Only prune_anyway would go ahead, because {reason}")
        return "\n".join(lines)

    def prune(self, insist: bool = False) -> str:
        records = [p for p in self.record_file.parent.iterdir() if p.suffix in (".json", ".lock")]
        others = [path for path in records if path.stem != self.record_file.stem]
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
